#include "cli/output.h"

#include <errno.h>
#include <stdlib.h>

static bool report_failure(struct output *output, int error)
{
    const char *remedy =
        error == EACCES || error == EPERM || error == ENOENT || error == ENOTDIR || error == EISDIR
            ? "check the folder and its permissions"
        : error == EBUSY          ? "close it there, or write elsewhere with -o"
        : remedy_for_limit(error) ? remedy_for_limit(error)
                                  : "make room, or write elsewhere with -o";
    output->is_closed_pipe = error == EPIPE;
    return !output->is_closed_pipe &&
           diagnose_error(output->diagnostics, output->name ? output->name : "standard output",
                          "cannot be written: %s; %s", system_error(error).text, remedy);
}

static bool write_plainly(void *context, const void *data, size_t length)
{
    struct output *output = context;
    return system_write(output->file.descriptor, data, length) || report_failure(output, errno);
}

bool output_open(struct output *output, const char *path, const struct diagnostics *diagnostics)
{
    return output_open_as(output, path, path, diagnostics);
}

bool output_open_as(struct output *output, const char *path, const char *name,
                    const struct diagnostics *diagnostics)
{
    *output = (struct output){
        .diagnostics = diagnostics, .file.descriptor = STANDARD_OUTPUT, .is_open = true};
    if (is_standard_stream(path))
        return true;
    if (!(output->name = strdup(name)))
        return false;
    if (!system_create(&output->file, path))
        return report_failure(output, errno);
    if (output->file.changes_owner)
        diagnose(diagnostics, SEVERITY_NOTE, path, NO_OFFSET,
                 "the new file cannot keep the owner or group of the one that it replaces");
    output->compressor.compression = compression_for_path(path);
    compressor_begin_file(&output->compressor);
    return true;
}

bool output_rename(struct output *output, const char *path)
{
    char *copy = strdup(path);
    if (copy) {
        free(output->file.path);
        output->file.path = copy;
    }
    return copy != NULL;
}

static bool write_members(struct output *output, struct compressor *compressor)
{
    compressor_number(compressor, &output->member_count);
    return buffer_flush(&compressor->members, &(struct sink){write_plainly, output});
}

/*
 * The length of the first line, or 0 if nothing follows it. That line gets a member of its own, so
 * that damage to the first rows of a CSV file does not cost the header, which all rows need.
 */
static size_t header_length(struct bytes text)
{
    const uint8_t *end = text.length > 0 ? memchr(text.data, '\n', text.length - 1) : NULL;
    return end ? (size_t)(end + 1 - text.data) : 0;
}

static bool compress_first(struct output *output, size_t length)
{
    struct buffer *text = &output->uncompressed;
    struct bytes part = bytes_first(buffer_bytes(text), length);
    size_t header = output->member_count > 0 ? 0 : header_length(part);
    if (header > 0)
        compressor_add(&output->compressor, bytes_first(part, header));
    compressor_add(&output->compressor, bytes_after(part, header));
    text->length -= length;
    if (text->length > 0)
        memmove(text->data, text->data + length, text->length);
    return write_members(output, &output->compressor);
}

/* Members end with a line, so that damage to one costs no row of the next. */
static bool compress_whole_lines(struct output *output)
{
    struct bytes text = buffer_bytes(&output->uncompressed), lines = bytes_whole_lines(text);
    return compress_first(output, lines.length > 0 ? lines.length : text.length);
}

bool output_write(void *context, const void *data, size_t length)
{
    struct output *output = context;
    if (!output->compressor.compression)
        return write_plainly(output, data, length);
    if (output->uncompressed.length >= 4 * MEBIBYTE && !compress_whole_lines(output))
        return false;
    buffer_append(&output->uncompressed, data, length);
    return !output->uncompressed.failed;
}

bool output_write_members(struct output *output, struct compressor *compressor)
{
    return compress_first(output, output->uncompressed.length) && write_members(output, compressor);
}

static bool end_members(struct output *output)
{
    if (!compress_first(output, output->uncompressed.length))
        return false;
    compressor_end_file(&output->compressor);
    return write_members(output, &output->compressor);
}

bool output_close(struct output *output, bool keep)
{
    if (!output->is_open)
        return keep;
    if (output->compressor.compression)
        keep = keep && end_members(output);
    if (!system_finish(&output->file, keep) && keep)
        keep = report_failure(output, errno);
    if (output->file.temporary_path)
        keep = diagnose_error(output->diagnostics, output->name,
                              "the older file is gone, and the new one is whole in %s; rename that",
                              output->file.temporary_path);
    free(output->file.temporary_path);
    compressor_free(&output->compressor);
    buffer_free(&output->uncompressed);
    free(output->name);
    *output = (struct output){.is_closed_pipe = output->is_closed_pipe};
    return keep;
}

bool make_folder(const char *path, const struct diagnostics *diagnostics)
{
    char *parent = strdup(path);
    for (size_t length = 1; parent && parent[length]; length++) {
        parent[length] = '\0';
        if (!*system_file_name(parent))
            system_make_folder(parent);
        parent[length] = path[length];
    }
    free(parent);
    return system_make_folder(path) ||
           diagnose_error(diagnostics, path, "cannot make this folder: %s; name another with -o",
                          system_error(errno).text);
}
