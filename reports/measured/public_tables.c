#include "reports/measured/public_tables.h"

#include "history/public_table.h"
#include "mapping/archiving/presence.h"
#include "mapping/listings/listings.h"
#include "mapping/model/model.h"
#include "reports/measured/daily_timeline.h"
#include "reports/measured/timeline.h"
#include "reports/memory.h"

struct export
{
    struct changes *changes;
    struct settings settings;
    struct table sample_columns, timeline_rows, event_rows;
    struct public_table samples, timeline, events;
    uint64_t rows_without_configuration;

    /* The days being written */
    struct time_span span;
    struct dataset *dataset;
    struct map descriptions; /* by address */
    struct presence presence;
    struct daily_timeline days;
    struct event_lister *lister;
};

struct known_description {
    const struct description *description;
    int64_t number;
    bool is_stored;
};

static bool is_of_description(const struct column *column)
{
    return binding_of(column)->kind < BOUND_TO_START;
}

static bool is_in_span(const struct export *export, int64_t time)
{
    return time >= export->span.start && time < export->span.end;
}

static bool write_timeline_row(void *context, const struct value *row)
{
    return public_table_add(&((struct export *)context)->timeline, row, 0);
}

static bool write_event(void *context, const struct value *row)
{
    struct export *export = context;
    return !is_in_span(export, row[export->events.time_column].integer) ||
           public_table_add(&export->events, row, 0);
}

/*
 * Rates are left out, since a query must divide sums. A day cannot tell which systems are missing.
 */
static bool open_tables(struct export *export, bool renews)
{
    struct history *history = export->changes->history;
    struct table *samples = &export->sample_columns, *timeline = &export->timeline_rows,
                 *events = &export->event_rows;
    table_init(samples, "samples", NULL);
    for (const struct column *column = model_columns; column < model_columns + model_column_count;
         column++)
        if (binding_of(column)->kind < BOUND_TO_RATE &&
            binding_of(column)->kind != BOUND_TO_VERSION)
            table_add_columns(samples, column, 1);
    timeline_table(timeline, (struct timeline_choice){0});
    events_table(events);
    timeline->sink = (struct row_sink){write_timeline_row, export};
    events->sink = (struct row_sink){write_event, export};
    export->samples = (struct public_table){history, "samples", samples->columns,
                                            samples->column_count, .is_shared = is_of_description};
    export->timeline =
        (struct public_table){history, "timeline", timeline->columns,
                              .column_count = table_find(timeline, "missing_systems")};
    export->events = (struct public_table){history, "events", events->columns,
                                           .column_count = events->column_count};
    return public_table_open(&export->samples, renews) &&
           public_table_open(&export->timeline, renews) &&
           public_table_open(&export->events, renews);
}

static bool write_sample(struct export *export, const struct sample *sample)
{
    const struct description *function = sample->description;
    struct model_texts texts;
    struct value row[MOST_COLUMNS];
    model_values(export->samples.columns, export->samples.column_count, sample, NULL, &texts, row);
    export->rows_without_configuration +=
        function->platform == PLATFORM_ZVM ? function->pchid == UNKNOWN : !function->machine[0];
    struct known_description *known = map_entry(&export->descriptions, &function);
    if (!known->is_stored && !public_table_describe(&export->samples, row, &known->number))
        return false;
    known->is_stored = true;
    return public_table_add(&export->samples, row, known->number);
}

/* The counts of a gap are impossible or mean nothing. One without counts still tells its status. */
static bool take(struct export *export, const struct sample *sample, bool is_gap)
{
    bool is_wanted = is_in_span(export, sample->start) && !(is_gap && sample->present);
    return (!is_wanted || write_sample(export, sample)) &&
           presence_add(&export->presence, sample) &&
           daily_timeline_add(&export->days, sample, is_gap);
}

static bool take_sample(void *context, const struct sample *sample)
{
    return take(context, sample, false);
}

static bool take_gap(void *context, const struct sample *sample)
{
    return take(context, sample, true);
}

static bool take_samples(void *context)
{
    struct export *export = context;
    return dataset_visit(export->dataset,
                         (struct sample_visitor){take_sample, take_gap, NULL, export});
}

static bool take_record(void *context, const struct kept_record *kept)
{
    return events_take(((struct export *)context)->lister, kept);
}

static bool fill_tables(struct export *export)
{
    export->descriptions = MAP_OF(void *, struct known_description);
    export->lister = events_begin(&export->event_rows);
    daily_timeline_begin(&export->days, &export->timeline_rows, &export->settings, export->span);
    bool is_filled =
        presence_begin(&export->presence, export->changes->history, export->span) &&
        export->lister && public_table_clear(&export->samples, export->span) &&
        public_table_clear(&export->timeline, export->span) &&
        public_table_clear(&export->events, export->span) &&
        dataset_each_kept_record_during(export->dataset, take_record, take_samples, export);
    is_filled = events_end(export->lister, is_filled);
    is_filled = daily_timeline_end(&export->days, is_filled);
    is_filled = presence_end(&export->presence, is_filled);
    map_clear(&export->descriptions, NULL);
    return dataset_finish(export->dataset, is_filled);
}

/* No filter leaves out the rows before the span, since they may reach into it. */
static bool write_days(struct export *export, struct time_span span)
{
    struct dataset_options options = {{.keeps = events_purpose.keeps, .keeps_samples = true},
                                      export->changes->options->files,
                                      FILTER_NONE,
                                      .is_for_report = true,
                                      .site = export->settings.site,
                                      .joined_length = USUAL_SLOT};
    options.files.diagnostics = export->settings.diagnostics;
    struct file_set files = {0};
    export->span = span;
    export->dataset = file_set_add_history(&files, export->changes->history, span)
                          ? dataset_read(&files, &options)
                          : NULL;
    bool is_written = export->dataset && fill_tables(export);
    dataset_free(export->dataset);
    file_set_free(&files);
    return is_written;
}

static void note_lost_configuration(const struct export *export)
{
    const struct changes *changes = export->changes;
    bool has_none = changes->has_lost_facts && export->rows_without_configuration > 0;
    if (has_none || changes->has_exposed_facts)
        diagnose_note(&changes->options->files.diagnostics,
                      "the removed file had the configuration (D1R27 or 70.1) that other rows "
                      "depend on, so they %s; add a file that has it",
                      has_none ? "now lack their PCHID or machine"
                               : "may now show the PCHID or machine of another time");
}

bool public_tables_write(struct changes *changes, bool renews)
{
    struct export *export = allocate(1, sizeof *export);
    time_span_list days = {0};
    export->changes = changes;
    export->settings = USUAL_SETTINGS;
    export->settings.site = changes->options->site;
    export->settings.diagnostics = diagnostics_without_notes(&changes->options->files.diagnostics);
    bool is_written = open_tables(export, renews) && changes_affected_days(changes, &days);
    for (size_t i = 0; is_written && i < days.count; i++)
        is_written = write_days(export, days.items[i]);
    if (is_written && (renews || changes->has_forgotten))
        is_written = public_table_forget_unused(&export->samples);
    if (is_written)
        note_lost_configuration(export);
    table_free(&export->timeline_rows);
    table_free(&export->event_rows);
    free(days.items);
    free(export);
    return is_written;
}
