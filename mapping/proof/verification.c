#include "mapping/proof/verification.h"

#include <inttypes.h>

#include "core/clock.h"
#include "core/text.h"

enum { MOST_NAMED = 5 };

static void name_row(const struct verification *verification, struct buffer *list, uint64_t count,
                     struct interval_key interval, int64_t pfid)
{
    const struct zone as_written = {0};
    if (count > MOST_NAMED) {
        buffer_append_text(list, count == MOST_NAMED + 1 ? ", ..." : "");
        return;
    }
    buffer_format(list, "%s0x%08X%s%s at %s", count > 1 ? ", " : "", (unsigned)pfid,
                  verification->names_systems ? " of " : "",
                  verification->names_systems ? interval.system : "",
                  zone_text(&as_written, interval.local_second * SECOND).text);
}

/*
 * A sample's offset from UTC is rounded to the minute, and the true one may be a second off that.
 */
static const struct interval_key *find_interval(const struct rmf_report *report,
                                                const struct sample *sample)
{
    static const int64_t slips[] = {0, 1, -1};
    const struct description *function = sample->description;
    int64_t offset = function->utc_offset_minutes == UNKNOWN
                         ? 0
                         : function->utc_offset_minutes % (DAY / MINUTE + 1),
            second = floor_quotient(sample->start + offset * MINUTE, SECOND);
    const struct interval_key *found = NULL;
    for (size_t i = 0; !found && i < 2 * LENGTH_OF(slips); i++) {
        struct interval_key key =
            interval_key_of(i % 2 ? function->system : function->smf_id, second + slips[i / 2]);
        found = map_find(&report->intervals, &key);
    }
    return found;
}

static bool judge_cells(struct verification *verification, const struct report_function *function,
                        const struct sample *sample)
{
    struct rmf_report *report = &verification->report;
    for (uint32_t number = function->first_cell; number;
         number = report->cells.items[number - 1].next) {
        const struct report_cell *cell = &report->cells.items[number - 1];
        const struct report_column *column = report->columns.entries.items[cell->column];
        struct own_text own;
        enum verdict verdict =
            rmf_judge(&column->meaning, rmf_report_text(report, cell->text), sample, &own);
        verification->verdicts[cell->column][verdict]++;
        verification->figures_compared +=
            verdict != VERDICT_UNCHECKED && column->meaning.kind != CELL_FUNCTION_ID;
        if (verdict == VERDICT_DIFFERS &&
            !ARRAY_PUSH(verification->differences,
                        ((struct difference){sample->description, sample->start, number - 1,
                                             rmf_report_keep(report, own.text)})))
            return false;
    }
    return !report->texts.failed;
}

static bool take_sample(void *context, const struct sample *sample)
{
    struct verification *verification = context;
    const struct rmf_report *report = &verification->report;
    if (sample->description->platform != PLATFORM_ZOS)
        return true;
    const struct interval_key *interval = find_interval(report, sample);
    verification->rows_outside += !interval;
    if (!interval)
        return true;
    uint32_t number = rmf_report_find(report, *interval, sample->description->pfid);
    while (number && verification->is_paired[number - 1])
        number = report->functions.items[number - 1].namesake;
    if (!number) {
        name_row(verification, &verification->unpaired, ++verification->rows_without_report,
                 *interval, sample->description->pfid);
        return true;
    }
    verification->is_paired[number - 1] = true;
    return judge_cells(verification, &report->functions.items[number - 1], sample);
}

static void note_one_sided(struct verification *verification, const struct diagnostics *diagnostics)
{
    const struct rmf_report *report = &verification->report;
    struct buffer list = {0};
    uint64_t count = 0;
    for (size_t i = 0; i < report->functions.count; i++)
        if (!verification->is_paired[i])
            name_row(verification, &list, ++count, report->functions.items[i].interval,
                     report->functions.items[i].pfid);
    if (count > 0)
        diagnose_note(diagnostics, "%" PRIu64 " row%s only in RMF's report, and so unchecked: %s",
                      count, plural(count), buffer_text(&list));
    buffer_free(&list);
    if ((count = verification->rows_without_report) > 0)
        diagnose_note(diagnostics,
                      "%" PRIu64
                      " row%s only in the records, though the report has the interval: %s",
                      count, plural(count), buffer_text(&verification->unpaired));
    if ((count = verification->rows_outside) > 0)
        diagnose_note(diagnostics,
                      "%" PRIu64
                      " row%s only in the records, of systems or intervals that the report lacks",
                      count, plural(count));
}

bool verification_run(struct verification *verification, struct dataset *dataset,
                      const struct diagnostics *diagnostics)
{
    struct rmf_report *report = &verification->report;
    if (report->others.length > 0)
        diagnose_note(diagnostics, "reports of other kinds are passed over: %s",
                      buffer_text(&report->others));
    if (report->functions.count == 0 && report->is_damaged)
        return diagnose_error(
            diagnostics, NULL,
            "no PCIe function comes before the place where the XML could not be read further");
    if (report->functions.count == 0)
        return diagnose_error(
            diagnostics, NULL,
            "the XML has no function of a Postprocessor PCIE interval report; run "
            "the Postprocessor with REPORTS(PCIE), and without DINTV");
    verification->is_paired = calloc(report->functions.count, sizeof *verification->is_paired);
    verification->verdicts = calloc(report->columns.entries.count, sizeof *verification->verdicts);
    if (!verification->is_paired || !verification->verdicts ||
        !dataset_each_sample(dataset, take_sample, verification))
        return false;
    note_one_sided(verification, diagnostics);
    return verification->figures_compared > 0 ||
           diagnose_error(diagnostics, NULL,
                          "nothing could be compared; give the very SMF records that the "
                          "Postprocessor read");
}

void verification_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("section", TEXT, NONE, "The section of RMF's report"),
        COLUMN("column", TEXT, NONE, "The header of its column"),
        COLUMN("compared", COUNT, NONE, "Cells that were compared: agree, close and differ"),
        COLUMN("agree", COUNT, NONE, "Equal to within half a unit of RMF's last digit"),
        COLUMN("close", COUNT, NONE,
               "Within a whole unit, or empty on one side and 0 on the other"),
        COLUMN("differ", COUNT, NONE, "Further apart"),
        COLUMN("unchecked", COUNT, NONE, "Cells of an unknown column, or of a row without records"),
        COLUMN("empty_for_zero", COUNT, NONE,
               "Those of close that are empty on one side and 0 on the other"),
    };
    table_init(table, "verification", "!column,!agree,!close,!differ,!unchecked,section,compared");
    TABLE_ADD_COLUMNS(table, columns);
}

bool verification_fill(struct table *table, const struct verification *verification)
{
    const struct rmf_report *report = &verification->report;
    for (size_t i = 0; i < report->columns.entries.count; i++) {
        const struct report_column *column = report->columns.entries.items[i];
        const uint64_t *verdicts = verification->verdicts[i];
        uint64_t close = verdicts[VERDICT_CLOSE] + verdicts[VERDICT_EMPTY_FOR_ZERO],
                 compared = verdicts[VERDICT_AGREES] + close + verdicts[VERDICT_DIFFERS];
        table_set(table, "section", value_text(rmf_report_text(report, column->section)));
        table_set(table, "column", value_text(rmf_report_text(report, column->header)));
        table_set(table, "compared", value_count(compared));
        table_set(table, "agree", value_count(verdicts[VERDICT_AGREES]));
        table_set(table, "close", value_count(close));
        table_set(table, "differ", value_count(verdicts[VERDICT_DIFFERS]));
        table_set(table, "unchecked", value_count(column->cell_count - compared));
        table_set(table, "empty_for_zero", value_count(verdicts[VERDICT_EMPTY_FOR_ZERO]));
        table_end_row(table);
    }
    return !table->failed;
}

void differences_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("section", TEXT, NONE, "The section of RMF's report"),
        COLUMN("column", TEXT, NONE, "The header of its column"),
        COLUMN("rmf", TEXT, NONE, "The cell, as RMF printed it"),
        COLUMN("zpcie", TEXT, NONE, "zpcie's figure"),
    };
    table_init(table, "differences", "!system,!start,!pfid,!column,!rmf,!zpcie,section");
    model_add_columns(table, "system,start,pfid");
    TABLE_ADD_COLUMNS(table, columns);
}

bool differences_fill(struct table *table, const struct verification *verification)
{
    const struct rmf_report *report = &verification->report;
    for (size_t i = 0; i < verification->differences.count; i++) {
        const struct difference *difference = &verification->differences.items[i];
        const struct report_cell *cell = &report->cells.items[difference->cell];
        const struct report_column *column = report->columns.entries.items[cell->column];
        model_set_description(table, difference->function);
        table_set(table, "start", value_instant(difference->start));
        table_set(table, "section", value_text(rmf_report_text(report, column->section)));
        table_set(table, "column", value_text(rmf_report_text(report, column->header)));
        table_set(table, "rmf", value_text(rmf_report_text(report, cell->text)));
        table_set(table, "zpcie", value_text(rmf_report_text(report, difference->own_text)));
        table_end_row(table);
    }
    return !table->failed;
}

void verification_free(struct verification *verification)
{
    rmf_report_free(&verification->report);
    free(verification->is_paired);
    free(verification->verdicts);
    free(verification->differences.items);
    buffer_free(&verification->unpaired);
}
