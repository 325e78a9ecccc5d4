/* Whether the site survives losing an Ethernet or zEDC card: as an answer, and pool by pool. */
#pragma once

#include "reports/document/answer.h"

void answer_failover(struct answer *answer, const struct capacity *capacity);

void pools_table(struct table *table);
void pools_fill(struct table *table, const struct capacity *capacity);
