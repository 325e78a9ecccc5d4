/* One table as a workbook. */
#include "writers/workbook.h"
#include "writers/writer.h"

static void begin_xlsx(struct writer *writer, struct buffer *output)
{
    writer->workbook = workbook_open(writer->table->name, writer->zone, writer->diagnostics);
    output->failed |= !writer->workbook;
    if (writer->workbook)
        workbook_begin_table(writer->workbook, writer->table, &writer->selection);
}

static void write_xlsx_row(struct writer *writer, const struct value *values, struct buffer *output)
{
    workbook_add_row(writer->workbook, values);
    output->failed |= writer->workbook->failed;
}

/* It goes straight to the sink, since it may be larger than memory. */
static void end_xlsx(struct writer *writer, const struct table *summary, struct buffer *output)
{
    (void)summary;
    output->failed |= !workbook_write(writer->workbook, &writer->sink);
}

static void release_xlsx(struct writer *writer)
{
    workbook_free(writer->workbook);
    writer->workbook = NULL;
}

const struct format xlsx_format = {.name = "xlsx",
                                   .endings = "xlsx",
                                   .begin = begin_xlsx,
                                   .row = write_xlsx_row,
                                   .end = end_xlsx,
                                   .release = release_xlsx};
