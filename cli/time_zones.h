/* Loading a time zone from the system's database. */
#pragma once

#include "core/zone.h"

/* By a name such as Europe/Berlin, or an offset such as +05:30. Call before any thread starts. */
bool zone_load(struct zone *zone, const char *name);
