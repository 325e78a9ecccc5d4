/* Where results go. A file appears under its name whole or not at all. */
#pragma once

#include "core/buffer.h"
#include "core/diagnostics.h"

struct output {
    const struct diagnostics *diagnostics;
    char *path; /* NULL for standard output */
    int descriptor;
    bool is_open;
    bool is_pending;      /* it is a file that has yet to get its name */
    char *temporary_path; /* where the file system cannot make a file without one */
    bool is_closed_pipe;
};

/* NULL or `-` is standard output. */
bool output_open(struct output *output, const char *path, const struct diagnostics *diagnostics);

/* Gives a pending file another name in the same folder. */
bool output_rename(struct output *output, const char *path);

bool output_write(void *output, const void *data, size_t length);

static inline struct sink output_as_sink(struct output *output)
{
    return (struct sink){output_write, output};
}

/* Gives the file its name if `keep` is true, and else drops it. True if it was kept. */
bool output_close(struct output *output, bool keep);

/* Makes a folder and those above it, as far as they are missing. */
bool make_folder(const char *path, const struct diagnostics *diagnostics);
