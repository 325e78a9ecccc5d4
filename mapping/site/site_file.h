/* Opening a small text file that the user wrote, in any encoding or compression. */
#pragma once

#include "readers/input.h"

/* `read` gets the text, in UTF-8 or Windows-1252, and says why if it fails. */
bool site_file_read(const char *path, bool (*read)(void *context, struct stream *text),
                    void *context, const struct diagnostics *diagnostics);
