/*
 * The tz database's files (TZif, RFC 8536). Windows has no reader for them, and C libraries differ.
 */
#pragma once

#include "core/zone.h"

/*
 * Fills the offsets of a zone from 1970 to 2100. Returns false if the file is not a zone file, or
 * if memory runs out.
 */
bool zone_take_rules(struct zone *zone, struct bytes file);
