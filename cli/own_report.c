#include "cli/own_report.h"

#include "readers/files.h"
#include "reports/document/report.h"

struct inspection {
    const struct table *table;
    bool (*test)(struct bytes head); /* if there is no table */
    bool is_own;
};

/* Releases add columns at the end, so either list may be the longer. */
static bool has_header_of(const struct table *table, struct bytes line)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const char *name = table->columns[i].name;
        if (!bytes_match(line, 0, name, strlen(name)))
            return false;
        line = bytes_after(line, strlen(name));
        if (!BYTES_HAVE(line, 0, ","))
            return BYTES_HAVE(line, 0, "\n") && (i > 0 || table->column_count == 1);
        line = bytes_after(line, 1);
    }
    return true;
}

static bool starts_report(struct bytes head)
{
    bool is_page = BYTES_HAVE(head, 0, "<!DOCTYPE html>") &&
                   bytes_contain(head, "<meta name=\"generator\" content=\"zpcie\">");
    bool is_workbook = bytes_contain(head, "<dc:title>" REPORT_TITLE "</dc:title>");
    bool is_document = BYTES_HAVE(head, 0, "{\"schema_version\":") &&
                       bytes_contain(bytes_first(head, 64), ",\"settings\":{");
    return is_page || is_workbook || is_document;
}

static bool starts_package(struct bytes head)
{
    return bytes_contain(bytes_first(head, 64), "\"name\": \"" PACKAGE_NAME "\"");
}

static void inspect(struct stream *stream)
{
    struct inspection *inspection = stream->input->reading->context;
    struct bytes head = bytes_first(stream_peek(stream, 4 * KIBIBYTE), 4 * KIBIBYTE);
    inspection->is_own |=
        inspection->table ? has_header_of(inspection->table, head) : inspection->test(head);
}

/* An archive can hold a report beside dumps; only a workbook is one as a whole. */
static bool skip_archives(void *context, struct stream *stream, const struct layer *layer)
{
    (void)context;
    enum { FIRST_NAME = 30 };
    struct bytes head = stream_peek(stream, KIBIBYTE);
    return layer == &tar_layer ||
           (layer == &zip_layer && !BYTES_HAVE(head, FIRST_NAME, "[Content_Types].xml") &&
            !BYTES_HAVE(head, FIRST_NAME, "xl/"));
}

static bool is_own(const char *path, struct inspection inspection)
{
    static const struct layer layer = {.role = LAYER_ROWS, .read = inspect};
    static const struct handler handler = {.intercept = skip_archives};

    struct file_set set = {0};
    if (file_set_add_path(&set, path))
        file_set_read(&set, &(struct file_options){.forced_layer = &layer, .jobs = 1},
                      &(struct file_visitor){.handler = &handler, .context = &inspection});
    file_set_free(&set);
    return inspection.is_own;
}

bool is_own_report(const char *path, const struct table *table)
{
    return is_own(path, (struct inspection){table, starts_report, false});
}

bool is_own_package(const char *description_path)
{
    return is_own(description_path, (struct inspection){NULL, starts_package, false});
}
