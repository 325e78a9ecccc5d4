/*
 * Networks that got a new name when their users moved to another machine, or that had none before.
 * A port that only changes its name needs nothing of this, since it keeps its own history.
 */
#pragma once

#include "reports/measured/roster.h"

/* Sets `later_network` on the ports that such a network had. */
void networks_follow(struct ports *ports, const struct roster *roster);
