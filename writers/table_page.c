/* One table as a plain web page. */
#include "writers/html.h"
#include "writers/writer.h"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'; img-src data:\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n<style>\n"
    "body { margin: 24px; color: #17212f; font: 14px/1.4 system-ui, sans-serif; }\n"
    "table { border-collapse: collapse; }\n"
    "th, td { padding: 5px 10px; border-bottom: 1px solid #dfe4ea; text-align: left; }\n"
    "th { position: sticky; top: 0; background: #f4f6f9; }\n"
    ".number { text-align: right; white-space: nowrap; }\n"
    "p, .missing { color: #5b6878; }\n</style>\n";

static void begin_page(struct writer *writer, struct buffer *output)
{
    const struct table *table = writer->table;
    if (!writer->is_chosen_by_user) {
        select_brief(&writer->selection, table);
        selection_put_in_order(&writer->selection, table);
    }
    buffer_append_text(output, head);
    buffer_format(output,
                  "<title>zpcie: %s</title>\n</head>\n<body>\n<h1>%s</h1>\n<p>Times are in ",
                  table->name, table->name);
    html_text(output, zone_name(writer->zone));
    if (writer->selection.count < table->column_count)
        buffer_format(output, ". These are %zu of the %zu columns; --columns chooses others",
                      writer->selection.count, table->column_count);
    buffer_append_text(output, ".</p>\n");
    html_begin_table(output, table, &writer->selection, &(struct html_style){.zone = writer->zone});
}

static void write_page_row(struct writer *writer, const struct value *values, struct buffer *output)
{
    html_row(output, writer->table, values, &writer->selection,
             &(struct html_style){.zone = writer->zone});
}

static void end_page(struct writer *writer, const struct table *summary, struct buffer *output)
{
    (void)writer;
    (void)summary;
    buffer_append_text(output, HTML_TABLE_END "\n</body>\n</html>\n");
}

const struct format html_format = {.name = "html",
                                   .endings = "html,htm",
                                   .begin = begin_page,
                                   .row = write_page_row,
                                   .end = end_page};
