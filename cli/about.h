/* What a JSON document or a Data Package says of itself: what it is, and what made it from what. */
#pragma once

#include "cli/job.h"
#include "core/json.h"

/*
 * Fills the object `about`. It holds no time and no folder, so the same run gives the same bytes.
 */
void about_fill(struct json_builder *builder, json_object *about, const struct job *job,
                const char *table);
