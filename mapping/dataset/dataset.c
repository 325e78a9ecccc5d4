/* Reading the inputs into a dataset, and what is said of them afterwards. */
#include "mapping/dataset/dataset_state.h"

#include <inttypes.h>

#include "core/text.h"
#include "core/workers.h"
#include "mapping/dataset/pieces.h"

#define USUAL_SORT_BUDGET (64 * MEBIBYTE)

static void *begin_file(void *context, size_t worker, size_t file)
{
    struct collector *collector = &((struct dataset *)context)->collectors[worker];
    collector->intake.file = file;
    return collector;
}

static bool make_collectors(struct dataset *dataset)
{
    const struct dataset_options *options = &dataset->options;
    size_t budget = options->sort_budget ? options->sort_budget : USUAL_SORT_BUDGET;
    size_t lanes = MAXIMUM(MINIMUM(options->files.jobs, dataset->files->files.count), 1);
    dataset->facts = sorter_create(lanes, budget / 8);
    dataset->measurements = sorter_create(lanes, budget);
    dataset->collectors = calloc(options->files.jobs, sizeof *dataset->collectors);
    for (size_t i = 0; dataset->collectors && i < options->files.jobs; i++) {
        dataset->collectors[i] =
            (struct collector){.purpose = options->purpose,
                               .intake.assumed_system = options->assumed_system,
                               .facts = dataset->facts,
                               .measurements = dataset->measurements,
                               .lane = i};
        if (!collector_init(&dataset->collectors[i]))
            return false;
    }
    return dataset->facts && dataset->measurements && dataset->collectors;
}

static bool collect(struct dataset *dataset)
{
    struct file_visitor visitor = {collector_handler(&dataset->options.purpose), begin_file,
                                   collector_end_file, dataset};
    if (!file_set_read(dataset->files, &dataset->options.files, &visitor))
        return false;
    for (size_t i = 0; i < dataset->options.files.jobs; i++) {
        struct collector *collector = &dataset->collectors[i];
        dataset->records_used += collector->records_used;
        dataset->pcie_records += collector->pcie_records;
        dataset->entry_count += collector->entry_count;
        if (!survey_merge(&dataset->survey, &collector->survey))
            return false;
    }
    return sorter_finish(dataset->facts) && sorter_finish(dataset->measurements);
}

static bool learn_facts(struct dataset *dataset)
{
    struct pieces pieces;
    pieces_init(&pieces);
    bool learnt = true;
    for (struct entry entry; learnt && entry_next(dataset->facts, &entry);)
        learnt = entry.kind == ENTRY_PIECE ? pieces_take(&pieces, &entry)
                                           : resolver_learn(&dataset->resolver, &entry);
    pieces_settle(&pieces);
    dataset->files->summary.damaged += pieces.incomplete;
    return learnt && !dataset->files->progress.stopped;
}

static bool check_sorters(const struct dataset *dataset)
{
    const struct diagnostics *diagnostics = &dataset->options.files.diagnostics;
    return sorter_check(dataset->facts, diagnostics) &&
           sorter_check(dataset->measurements, diagnostics);
}

struct dataset *dataset_read(struct file_set *files, const struct dataset_options *options)
{
    struct dataset *dataset = calloc(1, sizeof *dataset);
    if (!dataset)
        return NULL;
    dataset->options = *options;
    dataset->options.files.jobs = MINIMUM(MAXIMUM(options->files.jobs, 1), MOST_JOBS);
    dataset->files = files;
    dataset->complete_until = INT64_MIN;
    survey_init(&dataset->survey);
    resolver_init(&dataset->resolver, options->site, &dataset->options.filter,
                  &dataset->options.files.diagnostics);
    deltas_init(&dataset->deltas);
    ordering_init(&dataset->ordering);
    if (make_collectors(dataset)) {
        bool is_read = collect(dataset) && learn_facts(dataset);
        if (check_sorters(dataset) && is_read)
            return dataset;
    }
    dataset_free(dataset);
    return NULL;
}

static uint64_t duplicates_of(const struct dataset *dataset)
{
    return dataset->deltas.duplicates + dataset->ordering.duplicates;
}

static void explain_no_rows(const struct dataset *dataset, const struct diagnostics *diagnostics)
{
    if (dataset->pcie_records == 0)
        diagnose_note(
            diagnostics,
            "the input has no PCIe measurements; on z/OS, turn on the PCIE option of RMF Monitor "
            "III and "
            "dump SMF 74.9 and 70.1; on z/VM, enable the monitor's I/O domain, which writes D6R39");
    else if (filter_is_set(&dataset->options.filter))
        diagnose_note(diagnostics,
                      "no sample passes the filters; `zpcie inventory` shows what there is");
    else
        diagnose_note(diagnostics, "no function was measured over an interval; a z/VM row needs "
                                   "two fresh samples, so give a longer file");
}

static void give_sample_notes(const struct dataset *dataset, const struct diagnostics *diagnostics)
{
    uint64_t duplicates = duplicates_of(dataset), conflicts = dataset->ordering.conflicts,
             unconfigured = dataset->rows_without_configuration;
    if (duplicates)
        diagnose_note(diagnostics,
                      "%" PRIu64 " duplicate sample%s from overlapping input counted once",
                      duplicates, plural(duplicates));
    if (conflicts)
        diagnose_note(diagnostics,
                      "%" PRIu64 " z/OS row%s repeated a function and interval with other figures; "
                      "all were kept and add up",
                      conflicts, plural(conflicts));
    if (unconfigured)
        diagnose_note(diagnostics,
                      "no D1R27 configuration record was found for %" PRIu64
                      " z/VM row%s, so pchid is null and the type comes "
                      "from the data format; add the file in which the monitor started",
                      unconfigured, plural(unconfigured));
    if (dataset->rows == 0)
        explain_no_rows(dataset, diagnostics);
}

bool dataset_finish(struct dataset *dataset, bool was_all_taken)
{
    const struct diagnostics *diagnostics = &dataset->options.files.diagnostics;
    if (!check_sorters(dataset) || dataset->failed || !was_all_taken)
        return false;
    if (purpose_is_samples(&dataset->options.purpose))
        give_sample_notes(dataset, diagnostics);
    const struct map *identities = &dataset->resolver.identities;
    filter_note_unmatched(&dataset->options.filter, identities->entries.items,
                          identities->entries.count, diagnostics);
    if (dataset->options.site && !dataset->options.purpose.surveys)
        site_note_unused_systems(dataset->options.site, diagnostics);
    return true;
}

double dataset_progress(const struct dataset *dataset)
{
    return dataset->entry_count ? (double)dataset->entries_reported / (double)dataset->entry_count
                                : 1;
}

void summary_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("inputs", COUNT, NONE, "Files and members that were read"),
        COLUMN("unreadable_inputs", COUNT, NONE, "Those that could not be"),
        COLUMN("records", COUNT, NONE, "Records and rows of every kind"),
        COLUMN("pcie_records", COUNT, NONE, "Those with PCIe measurements"),
        COLUMN("skipped_records", COUNT, NONE, "Those of other types, and bad ones"),
        COLUMN("damaged", COUNT, NONE, "Damaged places"),
        COLUMN("bytes_lost", COUNT, BYTES, "Bytes given up at them"),
        COLUMN("duplicates", COUNT, NONE, "Samples that came more than once"),
    };
    table_init(table, "summary", NULL);
    TABLE_ADD_COLUMNS(table, columns);
}

bool summary_fill(struct table *table, const struct dataset *dataset)
{
    const struct reading_summary *read = &dataset->files->summary;
    const uint64_t counts[] = {read->inputs,
                               read->unreadable,
                               read->records,
                               dataset->pcie_records,
                               read->records - MINIMUM(dataset->records_used, read->records),
                               read->damaged,
                               read->bytes_lost,
                               duplicates_of(dataset)};
    for (size_t i = 0; i < LENGTH_OF(counts); i++)
        table_set_at(table, i, value_count(counts[i]));
    return table_end_row(table);
}

void dataset_free(struct dataset *dataset)
{
    if (!dataset)
        return;
    for (size_t i = 0; dataset->collectors && i < dataset->options.files.jobs; i++)
        collector_free(&dataset->collectors[i]);
    free(dataset->collectors);
    sorter_free(dataset->facts);
    sorter_free(dataset->measurements);
    survey_free(&dataset->survey);
    resolver_free(&dataset->resolver);
    deltas_free(&dataset->deltas);
    ordering_free(&dataset->ordering);
    free(dataset);
}
