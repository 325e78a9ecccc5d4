/*
 * What a history offers to other tools: `samples`, `timeline` and `events`. They are made from the
 * kept records by the ordinary pipeline, and no report is ever made from them.
 */
#pragma once

#include "mapping/archiving/changes.h"

/*
 * Writes the affected days again. `renews` is for the first run of a release, and for a rebuild.
 * The site is that of the options.
 */
bool public_tables_write(struct changes *changes, bool renews);
