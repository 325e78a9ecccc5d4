/* Where results go. A file appears under its name whole or not at all. */
#pragma once

#include "core/diagnostics.h"
#include "writers/compression.h"

struct output {
    const struct diagnostics *diagnostics;
    char *name; /* NULL for standard output */
    struct output_file file;
    struct compressor compressor;
    struct buffer uncompressed; /* waits until there is enough for a member */
    uint32_t member_count;
    bool is_open, is_closed_pipe;
};

/* NULL or `-` is standard output. The ending of a path may ask for compression. */
bool output_open(struct output *output, const char *path, const struct diagnostics *diagnostics);

/* The same, but messages call the file `name`. */
bool output_open_as(struct output *output, const char *path, const char *name,
                    const struct diagnostics *diagnostics);

/* Gives a file that is not yet whole another name on the same disk. */
bool output_rename(struct output *output, const char *path);

bool output_write(void *output, const void *data, size_t length);

/*
 * For a caller that compresses on its own threads, with the method of the output's `compressor`.
 * Writes that compressor's members, and takes them out of it.
 */
bool output_write_members(struct output *output, struct compressor *compressor);

static inline struct sink output_as_sink(struct output *output)
{
    return (struct sink){output_write, output};
}

static inline bool output_is_terminal(const struct output *output)
{
    return output->is_open && system_is_terminal(output->file.descriptor);
}

/*
 * Gives the file its final name if `keep` is true, and otherwise deletes it. Returns true if the
 * file was kept.
 */
bool output_close(struct output *output, bool keep);

/* Makes a folder and those above it, as far as they are missing. */
bool make_folder(const char *path, const struct diagnostics *diagnostics);

static inline bool is_standard_stream(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}
