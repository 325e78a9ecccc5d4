#include "mapping/site/site_file.h"

#include <errno.h>

#include "readers/files.h"

#define LARGEST_FILE (16 * MEBIBYTE)
#define TOO_LARGE "a site or scenario file is limited to 16 MiB; check that this is the right one"

struct text_reader {
    bool (*read)(void *context, struct stream *text);
    void *context;
};

/* The limit is for the text, since a small compressed file can hold any amount. */
static void read_text(struct stream *stream)
{
    struct input *input = stream->input;
    const struct text_reader *reader = input->reading->context;
    input->state = INPUT_USABLE;
    input_stop_unless(stream_peek(stream, LARGEST_FILE + 1).length > LARGEST_FILE
                          ? diagnose_error(input->reading->diagnostics, input->name, TOO_LARGE)
                          : reader->read(reader->context, stream),
                      input);
}

static bool refuse_archive(void *context, struct stream *stream, const struct layer *layer)
{
    (void)context;
    if (layer == &zip_layer || layer == &tar_layer)
        input_unreadable(stream->input, "this is a workbook or an archive; save the sheet as CSV, "
                                        "or unpack the file");
    return layer == &zip_layer || layer == &tar_layer;
}

bool site_file_read(const char *path, struct bytes contents,
                    bool (*read)(void *context, struct stream *text), void *context,
                    const struct diagnostics *diagnostics)
{
    static const struct layer layer = {.role = LAYER_ROWS, .read = read_text};
    static const struct handler handler = {.intercept = refuse_archive};
    struct file_set set = {0};
    bool is_read = contents.length > 0 ? file_set_add_memory(&set, path, contents)
                                       : file_set_add_path(&set, path);
    const struct file *file = set.files.items;
    if (is_read && (strcmp(file->path, path) != 0 || file->error == EISDIR))
        is_read = diagnose_error(diagnostics, path, "this is a folder; name a file");
    else if (is_read && file->inode && file->size == 0)
        is_read =
            diagnose_error(diagnostics, path, "this file is empty; check that it is the right one");
    struct file_options options = {
        .forced_layer = &layer, .strict = true, .jobs = 1, .diagnostics = *diagnostics};
    struct text_reader reader = {read, context};
    is_read =
        is_read && file_set_read(&set, &options,
                                 &(struct file_visitor){.handler = &handler, .context = &reader});
    file_set_free(&set);
    return is_read;
}
