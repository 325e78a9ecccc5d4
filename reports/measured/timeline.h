/* Each port's load slot by slot, as it was measured, and who caused it. */
#pragma once

#include "core/table.h"
#include "reports/measured/ports.h"
#include "reports/measured/roster.h"

struct timeline_choice {
    bool by_user, gives_notes;
    size_t peaks; /* unless 0, only so many of each port's highest slots */
};

void timeline_table(struct table *table, struct timeline_choice choice);
void timeline_fill(struct table *table, const struct roster *roster, struct timeline_choice choice);
