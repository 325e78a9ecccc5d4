/* What is said of a dataset at the end. */
#include "mapping/dataset/dataset_state.h"

#include <inttypes.h>

#include "core/text.h"

static uint64_t duplicates_of(const struct dataset *dataset)
{
    return dataset->deltas.duplicates + dataset->ordering.duplicates + dataset->ordering.overlaps;
}

/* RMF's usual interval, which can be a little off its round length. */
#define LONGEST_USUAL_ROW (16 * MINUTE)

/* The advice must fit the cause: the measurements may be in what could not be read. */
static void explain_no_measurements(const struct reading_summary *read,
                                    const struct diagnostics *diagnostics)
{
    bool is_whole = read->damaged + read->unreadable == 0;
    diagnose_note(diagnostics, "%s has no PCIe measurements%s%s%s",
                  is_whole ? "the input" : "what could be read",
                  is_whole && read->families & 1U << FAMILY_SMF
                      ? "; on z/OS, dump SMF 74.9 and 70.1, and if there is no 74.9, turn on the "
                        "PCIE option of RMF Monitor III"
                      : "",
                  is_whole && read->families & 1U << FAMILY_MONITOR
                      ? "; on z/VM, enable the monitor's I/O domain, which writes D6R39"
                      : "",
                  is_whole && read->families & 1U << FAMILY_LINUX
                      ? "; on Linux, a function is measured only while a driver uses it"
                      : "");
}

static void explain_no_rows(const struct dataset *dataset, const struct diagnostics *diagnostics)
{
    /* Of a history, only the time of the filter was read. */
    bool is_all_read = !dataset->files->has_histories || !filter_is_set(&dataset->options.filter);
    if (dataset->pcie_records == 0 && is_all_read)
        explain_no_measurements(&dataset->files->summary, diagnostics);
    else if (filter_is_set(&dataset->options.filter))
        diagnose_note(diagnostics,
                      "no sample passes the filters; `zpcie inventory` shows what there is");
    else
        diagnose_note(diagnostics,
                      "no function was measured over an interval; a z/VM or Linux row needs "
                      "two fresh samples, so give a longer file");
}

static void note_clock_change(struct observation first, const struct diagnostics *diagnostics)
{
    if (first.function)
        diagnose_note(diagnostics,
                      "a Linux clock was put back or forward, first that of %s at about %s UTC; "
                      "rates come from the measurement blocks and are not affected, but of a time "
                      "that the clock showed twice only one pass counts",
                      first.function->system,
                      zone_text(&(struct zone){0}, first.time / SECOND / 1000 * SECOND).text);
}

static void give_sample_notes(const struct dataset *dataset, const struct diagnostics *diagnostics)
{
    const struct {
        uint64_t count;
        const char *before, *thing, *after;
    } notes[] = {
        {dataset->deltas.duplicates + dataset->ordering.duplicates, "", "duplicate sample",
         " from overlapping input counted once"},
        {dataset->ordering.overlaps, "", "z/OS row",
         " overlapped others of the same function, as when RMF and CMF both run, a copy has "
         "another GMT offset, or an archive has joined them; that time counts once"},
        {dataset->ordering.trimmed, "", "row",
         " began inside another of the same function, or held others that do not fit its counts; "
         "only the rest counts, with its share of the counts by time"},
        {dataset->ordering.repeats, "", "z/OS row",
         " repeated a function within its record; all were kept and add up"},
        {dataset->deltas.wrong_clocks, "in ", "row",
         " the measurement block's clock disagreed with the times of the samples, so seconds comes "
         "from those"},
        {dataset->deltas.unexplained_restarts,
         "counters started again with no event to explain it, which gave ", "new baseline",
         " and no row across; on z/VM, enable the monitor's I/O events"},
        {dataset->rows_without_configuration, "no D1R27 configuration record was found for ",
         "z/VM row",
         ", so the PCHID is unknown and the type comes from the data format; add the file in which "
         "the "
         "monitor started"},
    };
    for (size_t i = 0; i < LENGTH_OF(notes); i++)
        if (notes[i].count > 0)
            diagnose_note(diagnostics, "%s%" PRIu64 " %s%s%s", notes[i].before, notes[i].count,
                          notes[i].thing, plural(notes[i].count), notes[i].after);
    if (dataset->options.is_for_report && dataset->longest_across > LONGEST_USUAL_ROW)
        diagnose_note(diagnostics,
                      "rows of up to %s are longer than --from or --to can tell apart; each counts "
                      "whole on the side on which it starts",
                      duration_text((dataset->longest_across + SECOND / 2) / SECOND * SECOND).text);
    note_clock_change(dataset->deltas.first_clock_change, diagnostics);
    guests_give_notes(&dataset->guests, diagnostics);
    troubles_give_notes(&dataset->troubles, dataset->options.is_for_report, diagnostics);
    if (dataset->rows == 0)
        explain_no_rows(dataset, diagnostics);
}

bool dataset_finish(struct dataset *dataset, bool was_all_taken)
{
    const struct diagnostics *diagnostics = &dataset->options.files.diagnostics;
    if (!dataset_check_sorters(dataset) || dataset->failed || !was_all_taken)
        return false;
    if (purpose_is_samples(&dataset->options.purpose))
        give_sample_notes(dataset, diagnostics);
    const struct map *identities = &dataset->resolver.identities;
    filter_note_unmatched(&dataset->options.filter, identities->entries.items,
                          identities->entries.count, diagnostics);
    if (dataset->options.site && !dataset->options.purpose.lists_contents)
        site_note_unused_systems(dataset->options.site, diagnostics);
    return true;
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
