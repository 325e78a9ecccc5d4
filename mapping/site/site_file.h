/* Opening a small text file that the user wrote, in any encoding or compression. */
#pragma once

#include "readers/input.h"

/*
 * `read` gets the text, in UTF-8 or Windows-1252 and all in sight, and says why if it fails. If
 * there are `contents`, `path` is only their name.
 */
bool site_file_read(const char *path, struct bytes contents,
                    bool (*read)(void *context, struct stream *text), void *context,
                    const struct diagnostics *diagnostics);
