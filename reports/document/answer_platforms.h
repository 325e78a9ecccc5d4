/* How z/VM differs from z/OS. */
#pragma once

#include "reports/document/answer.h"
#include "reports/document/platforms.h"

void answer_platforms(struct answer *answer, const struct platforms *platforms);
