/* Whether the site survives losing an Ethernet or zEDC card. */
#pragma once

#include "reports/document/answer.h"

void answer_failover(struct answer *answer, const struct capacity *capacity);
