/* The site files that a history keeps. */
#pragma once

#include "history/history.h"
#include "mapping/site/site.h"

/* Reads those of them that the site has none of its own for. */
bool site_take_kept(struct site *site, struct history *history,
                    const struct diagnostics *diagnostics);
/* Stores the site's files, and tells whether that changed any. */
bool site_keep(const struct site *site, struct history *history, bool *has_changed);
