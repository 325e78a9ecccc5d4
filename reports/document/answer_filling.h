/* Which card fills first, when, and who drives it. */
#pragma once

#include "reports/document/answer.h"

void answer_when(struct answer *answer, const struct capacity *capacity);
void answer_who(struct answer *answer, const struct capacity *capacity);
