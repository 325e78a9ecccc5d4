/* `zpcie compare`: a table like any other, or with charts as a page or a workbook. */
#include "cli/job.h"

#include "cli/assets.h"
#include "cli/publication.h"
#include "core/number.h"
#include "reports/document/observations.h"
#include "reports/document/platform_tables.h"
#include "reports/document/sentences.h"
#include "reports/measured/compare_shares.h"

struct comparing {
    struct job *job;
    struct grid grid;
    struct comparison comparison; /* as the options ask for it */
    struct ports ports;           /* for the link speeds, and to tell who is missing */
    struct roster roster;
    bool has_charts;
    struct platforms platforms;
    struct table tables[PLATFORM_TABLE_COUNT];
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
    platform_tables_declare(comparing->tables);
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
    free(comparing);
}

/* The terminal says what the page opens with. */
static void note_lead(const struct comparison *comparison, const struct diagnostics *diagnostics)
{
    struct buffer text = {0};
    if (comparison_keeps_groups_open(comparison) && comparison->choice.period.every == 0 &&
        !isnan(append_lead(&text, comparison)))
        diagnose_note(diagnostics, "%s", whole_text(&text));
    buffer_free(&text);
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
         !platform_tables_fill(comparing->tables, &comparing->platforms, &comparing->roster)))
        return false;
    grid_give_notes(&comparing->grid);
    comparison_give_notes(&comparing->comparison);
    roster_note_systems(&comparing->roster);
    if (job->writer.format == &text_format && grouping_count(&comparing->comparison.groups) > 0) {
        note_lead(&comparing->comparison, &job->diagnostics);
        diagnose_note(&job->diagnostics, COMPARE_TERMS);
    }
    return true;
}

bool fill_compare(struct job *job)
{
    struct comparing *comparing = comparing_create(job, false);
    bool is_filled = compare(comparing);
    comparing_free(comparing);
    return is_filled;
}

static void append_period(struct buffer *text, const struct comparing *comparing)
{
    const struct settings *settings = &comparing->job->settings;
    const struct window *window = &comparing->platforms.by[COMPARE_BY_TYPE].window;
    struct time_span extent = comparison_extent(&comparing->comparison);
    buffer_append_text(text, extent.start > extent.end ? no_data_title(settings)
                                                       : span_title(extent, &settings->zone).text);
    if (window->common_periods > 0)
        buffer_format(text, " · %s in common", length_title((int64_t)(window->hours * HOUR)).text);
    if (settings->shift.days)
        buffer_format(text, " · figures for %s", settings->shift.text);
    buffer_format(text, " · times in %s", zone_name(&settings->zone));
    if (filter_has_lists(&settings->shown)) {
        buffer_append_text(text, " · only ");
        filter_describe(&settings->shown, text);
    }
}

static void describe(struct publication *publication, const struct comparing *comparing)
{
    struct json_builder *builder = &publication->builder;
    json_add_table(builder, publication->document, &comparing->tables[COMPARE_BY_NETWORK]);
    platform_charts_add(&comparing->platforms, builder,
                        json_add_object(builder, publication->document, "charts"));
    append_period(&publication->period, comparing);
    append_missing_data(&publication->missing, &comparing->platforms);
}

/* The page has its own tables of the usual groups and metrics, over the whole of the data. */
static bool write_page(struct publication *publication)
{
    struct job *job = publication->job;
    unsigned by = job->compare.by;
    job->table.name = "chosen";
    if ((by != BY(TYPE) && by != BY(ADAPTER) && by != BY(NETWORK)) ||
        job->compare.period.every > 0 || job->compare.metrics.count > 0)
        APPEND(publication->tables, &job->table);
    return publish_page(publication);
}

/* The table stays the first sheet, as it is in every other command's workbook. */
static bool write_workbook(struct publication *publication)
{
    struct job *job = publication->job;
    struct workbook *workbook =
        workbook_open(job->table.name, &job->settings.zone, &job->diagnostics);
    if (!workbook)
        return false;
    if (job->writer.selection.count == 0)
        select_all(&job->writer.selection, &job->table);
    workbook_begin_table(workbook, &job->table, &job->writer.selection);
    for (size_t row = 0; row < job->table.row_count; row++)
        workbook_add_row(workbook, table_row(&job->table, row));
    return publish_workbook(publication, workbook, CHARTS_OF_PLATFORMS,
                            publication->tables.items + PLATFORM_OBSERVATIONS,
                            PLATFORM_TABLE_COUNT - PLATFORM_OBSERVATIONS);
}

static bool compare_all(void *context)
{
    struct comparing *comparing = context;
    return dataset_finish(comparing->job->dataset, compare(comparing));
}

static bool write_with_charts(struct job *job)
{
    struct comparing *comparing = comparing_create(job, true);
    struct publication publication = {.title = "PCIe use: z/OS beside z/VM",
                                      .body = asset_comparison_page,
                                      .script = asset_comparison_script};
    publication_init(&publication, job, comparing->tables, PLATFORM_TABLE_COUNT);
    job->table.sink = (struct row_sink){0};
    bool is_written =
        output_open(&job->output, job_option(job, OPTION_OUTPUT), &job->diagnostics) &&
        publication_read(&publication, compare_all, comparing);
    if (is_written) {
        describe(&publication, comparing);
        is_written =
            (job->writer.format == &html_format ? write_page : write_workbook)(&publication);
    }
    publication_free(&publication);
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
