/* `zpcie compare`: a table like any other, or with charts as a page or a workbook. */
#include "cli/job.h"

#include "cli/assets.h"
#include "cli/page.h"
#include "core/number.h"
#include "reports/document/platforms.h"
#include "writers/workbook_pages.h"

struct comparing {
    struct job *job;
    struct grid grid;
    struct comparison comparison; /* as the options ask for it */
    struct ports ports;           /* for the link speeds, and to tell who is missing */
    struct roster roster;
    bool has_charts;
    struct platforms platforms;
    struct table tables[PLATFORM_TABLE_COUNT], summary, messages;
};

static bool take_sample(void *context, const struct sample *sample)
{
    struct comparing *comparing = context;
    struct spread spread;
    return grid_spread(&comparing->grid, sample, &spread) &&
           comparison_add(&comparing->comparison, &spread) &&
           ports_add(&comparing->ports, sample) &&
           (!comparing->has_charts || platforms_add(&comparing->platforms, sample));
}

static bool take_gap(void *context, const struct sample *sample)
{
    struct comparing *comparing = context;
    comparison_add_gap(&comparing->comparison, sample);
    if (comparing->has_charts)
        platforms_add_gap(&comparing->platforms, sample);
    return ports_add_gap(&comparing->ports, sample);
}

/* Such a row still shows that its system supplied data. */
static bool take_unwanted(void *context, const struct sample *sample)
{
    return ports_add_presence(&((struct comparing *)context)->ports, sample);
}

static struct comparing *comparing_create(struct job *job, bool has_charts)
{
    struct comparing *comparing = allocate(1, sizeof *comparing);
    comparing->job = job;
    comparing->grid.settings = &job->settings;
    comparing->has_charts = has_charts;

    comparison_init(&comparing->comparison, &comparing->grid, job->compare);
    ports_init(&comparing->ports, &job->settings);
    comparing->ports.drops_load = !has_charts && job->compare.by != BY(ADAPTER);
    platforms_init(&comparing->platforms, &job->settings);
    platforms_declare(comparing->tables);
    summary_table(&comparing->summary);
    messages_table(&comparing->messages);
    return comparing;
}

static void comparing_free(struct comparing *comparing)
{
    comparison_free(&comparing->comparison);
    grid_free(&comparing->grid);
    roster_free(&comparing->roster);
    ports_free(&comparing->ports);
    platforms_free(&comparing->platforms);
    for (size_t i = 0; i < PLATFORM_TABLE_COUNT; i++)
        table_free(&comparing->tables[i]);
    table_free(&comparing->summary);
    table_free(&comparing->messages);
    free(comparing);
}

static bool compare(struct comparing *comparing)
{
    struct job *job = comparing->job;
    if (!dataset_visit(job->dataset,
                       (struct sample_visitor){take_sample, take_gap, take_unwanted, comparing}))
        return false;
    ports_finish(&comparing->ports);
    roster_make(&comparing->roster, &comparing->ports);
    if (!comparison_finish(&comparing->comparison, &comparing->roster) ||
        !compare_fill(&job->table, &comparing->comparison, &comparing->ports) ||
        (comparing->has_charts &&
         !platforms_finish(&comparing->platforms, &comparing->roster, comparing->tables)))
        return false;
    grid_give_notes(&comparing->grid);
    comparison_give_notes(&comparing->comparison);
    roster_note_systems(&comparing->roster);
    if (job->writer.format == &text_format && grouping_count(&comparing->comparison.groups) > 0)
        diagnose_note(&job->diagnostics, COMPARE_TERMS);
    return true;
}

bool fill_compare(struct job *job)
{
    struct comparing *comparing = comparing_create(job, false);
    bool is_filled = compare(comparing);
    comparing_free(comparing);
    return is_filled;
}

static void fill_text(const void *context, const char *name, struct buffer *text)
{
    const struct comparing *comparing = context;
    const struct settings *settings = &comparing->job->settings;
    const struct zone *zone = &settings->zone;
    const struct window *window = &comparing->platforms.by[COMPARE_BY_TYPE].window;
    if (strcmp(name, "period") != 0)
        return;
    struct time_span extent = comparison_extent(&comparing->comparison);
    if (extent.start > extent.end) {
        buffer_append_text(text, "No PCIe measurements were found");
        return;
    }

    buffer_format(text, "%s to %s · ", date_title(zone_local(zone, extent.start)).text,
                  date_title(zone_local(zone, MAXIMUM(extent.end - MINUTE, extent.start))).text);
    if (window->common_periods > 0)
        buffer_format(text, "%s hour%s in common · ",
                      real_text(window->hours, window->hours < 10).text,
                      window->hours == 1 ? "" : "s");
    if (settings->shift.days)
        buffer_format(text, "figures for %s · ", settings->shift.text);
    buffer_format(text, "times in %s", zone_name(zone));
    if (filter_has_lists(&settings->shown)) {
        buffer_append_text(text, " · only ");
        filter_describe(&settings->shown, text);
    }
}

static bool write_page(struct comparing *comparing)
{
    struct job *job = comparing->job;
    struct json_builder builder = {0};
    json_object *document = json_object_new_object();
    json_add_table(&builder, document, &comparing->tables[COMPARE_BY_NETWORK]);
    platform_charts_add(&comparing->platforms, &builder,
                        json_add_object(&builder, document, "charts"));
    /* The page has its own tables of the usual groups and metrics, over the whole of the data. */
    unsigned by = job->compare.by;
    bool is_on_page = (by == BY(TYPE) || by == BY(ADAPTER) || by == BY(NETWORK)) &&
                      job->compare.period.every == 0 && job->compare.metrics.count == 0;
    job->table.name = is_on_page ? "none" : "chosen";
    const struct table *tables[PLATFORM_TABLE_COUNT + 4] = {&comparing->summary,
                                                            &comparing->messages, &job->table};
    for (size_t i = 0; i < PLATFORM_TABLE_COUNT; i++)
        tables[3 + i] = &comparing->tables[i];
    struct buffer text = {0};
    page_write(&text, (struct page){job, asset_comparison_page, asset_comparison_script, tables,
                                    document, fill_text, comparing});
    bool is_written = !builder.failed && buffer_flush(&text, &job->writer.sink);
    buffer_free(&text);
    json_object_put(document);
    return is_written;
}

/* The table stays the first sheet, as it is in every other command's workbook. */
static bool write_workbook(struct comparing *comparing)
{
    static const char *const captions[] = {"Mean by day", "Share", "Mean by hour of the day"};
    struct job *job = comparing->job;
    struct workbook *workbook =
        workbook_open(job->table.name, &job->settings.zone, &job->diagnostics);
    if (!workbook)
        return false;
    if (job->writer.selection.count == 0)
        select_all(&job->writer.selection, &job->table);
    workbook_begin_table(workbook, &job->table, &job->writer.selection);
    for (size_t row = 0; row < job->table.row_count; row++)
        workbook_add_row(workbook, table_row(&job->table, row));
    struct table charts[PLATFORM_CHART_COUNT];
    platform_chart_tables(&comparing->platforms, charts);
    workbook_add_charts(workbook, charts, captions, PLATFORM_CHART_COUNT);
    workbook_add_table(workbook, &comparing->tables[PLATFORM_OBSERVATIONS]);
    for (size_t i = 0; i < PLATFORM_CHART_COUNT; i++)
        workbook_add_table(workbook, &charts[i]);
    bool is_written = workbook_write(workbook, &job->writer.sink);
    workbook_free(workbook);
    for (size_t i = 0; i < PLATFORM_CHART_COUNT; i++)
        table_free(&charts[i]);
    return is_written;
}

static bool write_with_charts(struct job *job)
{
    struct comparing *comparing = comparing_create(job, true);
    job->table.sink = (struct row_sink){0};
    job->console.record = &comparing->messages;
    bool is_written =
        output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) &&
        job_read(job) && dataset_finish(job->dataset, compare(comparing));
    job->console.record = NULL;
    is_written = is_written && summary_fill(&comparing->summary, job->dataset) &&
                 (job->writer.format == &html_format ? write_page : write_workbook)(comparing);
    comparing_free(comparing);
    return is_written;
}

/* A page with chosen columns is just their table. */
bool write_comparison(struct job *job)
{
    const struct format *format = job->writer.format;
    bool has_charts =
        format == &xlsx_format || (format == &html_format && !job_option(job, OPTION_COLUMNS));
    return has_charts ? write_with_charts(job) : write_table(job);
}
