#include "cli/publication.h"

#include "cli/assets.h"
#include "core/text.h"
#include "include/zpcie.h"
#include "reports/document/titles.h"
#include "reports/planning/tables/wording.h"
#include "writers/html.h"
#include "writers/workbook_pages.h"

void publication_init(struct publication *publication, struct job *job, const struct table *tables,
                      size_t count)
{
    publication->job = job;
    publication->document = allocated(json_object_new_object());
    summary_table(&publication->summary);
    messages_table(&publication->messages);
    for (size_t i = 0; i < count; i++)
        APPEND(publication->tables, &tables[i]);
    APPEND(publication->tables, &publication->summary);
    APPEND(publication->tables, &publication->messages);
}

bool publication_read(struct publication *publication, bool (*work)(void *context), void *context)
{
    struct job *job = publication->job;
    job->console.record = &publication->messages;
    job->reading.most_functions = MOST_FUNCTIONS_IN_PAGE;
    bool is_done = job_read(job) && work(context);
    job->console.record = NULL;
    return is_done && summary_fill(&publication->summary, job->dataset) &&
           !publication->messages.failed;
}

static const char *find_text(struct publication *publication, const char *name)
{
    const struct {
        const char *name, *text;
    } texts[] = {
        {"title", publication->title},
        {"period", whole_text(&publication->period)},
        {"missing", whole_text(&publication->missing)},
        {"caveats", whole_text(&publication->caveats)},
        {"version", ZPCIE_VERSION},
        {"licence", (const char *)asset_dygraphs_licence},
        {"missing charts",
         asset_dygraphs[0]
             ? ""
             : "The charts are missing, because this zpcie was built without dygraphs."},
    };
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        if (strcmp(name, texts[i].name) == 0)
            return texts[i].text;
    return "";
}

static void fill_page(void *context, const char *name, struct buffer *output)
{
    struct publication *publication = context;
    const struct html_style style = {&publication->job->settings.zone, append_column_title,
                                     append_cell_title};
    const char *table_name = strchr(name, ' ');
    for (size_t i = 0; table_name && i < publication->tables.count; i++)
        if (strcmp(table_name + 1, publication->tables.items[i]->name) == 0)
            (text_starts_with(name, "list") ? html_list : html_table)(
                output, publication->tables.items[i], &style);

    if (strcmp(name, "document") == 0)
        html_json(output, publication->document);
    else if (text_list_has("body,platforms", name))
        html_template(output, (const char *)(*name == 'b' ? publication->body : asset_platforms),
                      fill_page, context);
    else if (strcmp(name, "script") == 0)
        buffer_append_text(output, (const char *)publication->script);
    else if (text_list_has("style,dygraphs", name))
        buffer_append_text(output, (const char *)(*name == 's' ? asset_style : asset_dygraphs));
    else
        html_text(output, find_text(publication, name));
}

bool publish_page(struct publication *publication)
{
    const struct reading_summary *read = &publication->job->files.summary;
    if (read->damaged + read->unreadable > 0)
        add_sentence(&publication->missing, "Some input was damaged or unreadable, so load may be "
                                            "missing; the details are at the end.");

    struct buffer text = {0};
    struct sink sink = output_as_sink(&publication->job->output);
    html_template(&text, (const char *)asset_frame, fill_page, publication);
    bool is_written = !publication->builder.failed && buffer_flush(&text, &sink);
    buffer_free(&text);
    return is_written;
}

bool publish_workbook(struct publication *publication, struct workbook *workbook,
                      enum chart_subject charts, const struct table *const *tables, size_t count)
{
    struct job *job = publication->job;
    bool is_written = workbook && !publication->builder.failed;
    if (is_written) {
        struct chart_tables *made = allocate(1, sizeof *made);
        struct sink sink = output_as_sink(&job->output);
        chart_tables_make(made, json_object_object_get(publication->document, "charts"), charts,
                          job->settings.threshold_pct);
        workbook_add_charts(workbook, made->tables, made->captions, CHART_TABLE_COUNT);
        for (size_t i = 0; i < count + CHART_TABLE_COUNT; i++)
            workbook_add_table(workbook, i < count ? tables[i] : &made->tables[i - count]);
        is_written = workbook_write(workbook, &sink);
        chart_tables_free(made);
        free(made);
    }
    workbook_free(workbook);
    return is_written;
}

void publication_free(struct publication *publication)
{
    json_object_put(publication->document);
    table_free(&publication->summary);
    table_free(&publication->messages);
    free(publication->tables.items);
    buffer_free(&publication->period);
    buffer_free(&publication->missing);
    buffer_free(&publication->caveats);
}
