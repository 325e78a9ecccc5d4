#include "mapping/dataset/troubles.h"

#include <inttypes.h>

#include "core/number.h"
#include "core/text.h"
#include "core/zone.h"
#include "mapping/sources/standstill.h"

void troubles_init(struct troubles *troubles)
{
    *troubles =
        (struct troubles){.functions = grouping_make(PARTS_OF_FUNCTION, sizeof(struct trouble))};
}

static struct trouble *find(struct troubles *troubles, const struct description *function)
{
    struct trouble *trouble = grouping_obtain(&troubles->functions, function);
    troubles->failed |= !trouble;
    return trouble;
}

enum error_state { ERROR_NONE, ERROR_PASSING, ERROR_LASTING };

static void take_state(struct troubles *troubles, const struct description *function, int64_t start,
                       int64_t end, enum error_state state)
{
    int64_t time = function->platform == PLATFORM_ZOS ? start : end;
    struct trouble *trouble = state != ERROR_NONE || grouping_count(&troubles->functions) > 0
                                  ? find(troubles, function)
                                  : NULL;
    if (!trouble)
        return;
    /* A record can list a function twice. */
    if (state != ERROR_NONE && (trouble->errors == 0 || time > trouble->last_error)) {
        trouble->errors++;
        trouble->last_error = time;
        trouble->function = function;
    }
    if (time >= trouble->last_heard) {
        if (!trouble->is_in_error)
            trouble->in_error_since = start;
        trouble->is_in_error = state == ERROR_LASTING;
        trouble->last_heard = time;
    }
}

/* z/OS flags an error at any time in the interval; z/VM flags the state at its end. */
static enum error_state state_of(const struct description *function, enum doubt doubt)
{
    bool is_flagged = status_is_error(function->status),
         is_over = function->status == STATUS_DEALLOCATED || function->status == STATUS_REALLOCATED;
    if (function->platform == PLATFORM_ZOS ? doubt == DOUBT_ALL_ERROR && !is_over : is_flagged)
        return ERROR_LASTING;
    return is_flagged || function->error_seen != UNKNOWN || doubt == DOUBT_SOME_ERROR ||
                   doubt == DOUBT_ALL_ERROR
               ? ERROR_PASSING
               : ERROR_NONE;
}

static void take_unmeasured_time(struct troubles *troubles, const struct description *function,
                                 int64_t start, int64_t end)
{
    struct trouble *trouble = find(troubles, function);
    if (!trouble)
        return;
    if (trouble->unmeasured_time == 0)
        trouble->first_unmeasured = start;
    trouble->unmeasured_time += end - start;
    trouble->last_unmeasured = end;
    trouble->function = function;
}

void troubles_take_row(struct troubles *troubles, const struct description *function, int64_t start,
                       int64_t end, enum doubt doubt)
{
    if (function->status == STATUS_UNMEASURED)
        take_unmeasured_time(troubles, function, start, end);
    take_state(troubles, function, start, end, state_of(function, doubt));
    troubles->rows_in_error += doubt == DOUBT_ALL_ERROR;
    struct trouble *trouble = doubt == DOUBT_IMPOSSIBLE ? find(troubles, function) : NULL;
    if (trouble && trouble->impossible_rows++ == 0) {
        trouble->first_impossible = start;
        trouble->function = function;
    }
}

bool trouble_was_unmeasured(const struct trouble *trouble)
{
    return trouble->unmeasured_time > LONGEST_STANDSTILL;
}

enum { MOST_LISTED = 10 };

static void note_impossible_figures(const struct troubles *troubles, bool are_left_out,
                                    const struct diagnostics *diagnostics)
{
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&troubles->functions); i++) {
        const struct trouble *trouble = grouping_at(&troubles->functions, i);
        if (trouble->impossible_rows > 0 && ++count <= MOST_LISTED)
            diagnose_note(diagnostics,
                          "function 0x%08X of %s has %" PRIu64
                          " row%s with a figure that no hardware can reach, "
                          "first at %s UTC; %s; check the record with `zpcie dump`",
                          (unsigned)trouble->key.pfid, trouble->key.system,
                          trouble->impossible_rows, plural(trouble->impossible_rows),
                          zone_text(&(struct zone){0}, trouble->first_impossible).text,
                          are_left_out ? "that is left out as a gap"
                                       : "it is kept here, but every report leaves it out");
    }
    if (count > MOST_LISTED)
        diagnose_note(diagnostics, "%zu more functions have impossible figures",
                      count - MOST_LISTED);
}

static void note_unmeasured_time(const struct troubles *troubles,
                                 const struct diagnostics *diagnostics)
{
    const struct zone utc = {0};
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&troubles->functions); i++) {
        const struct trouble *trouble = grouping_at(&troubles->functions, i);
        if (trouble_was_unmeasured(trouble) && ++count <= MOST_LISTED)
            diagnose_note(
                diagnostics,
                "function 0x%08X of %s was unmeasured for %s hours between %s and %s UTC: its "
                "measurement block stood still, so its load then is unknown, not zero",
                (unsigned)trouble->key.pfid, trouble->key.system,
                real_text((double)trouble->unmeasured_time / HOUR, 1).text,
                zone_text(&utc, trouble->first_unmeasured).text,
                zone_text(&utc, trouble->last_unmeasured).text);
    }
    if (count > MOST_LISTED)
        diagnose_note(diagnostics, "%zu more functions were unmeasured", count - MOST_LISTED);
}

void troubles_give_notes(const struct troubles *troubles, bool are_left_out,
                         const struct diagnostics *diagnostics)
{
    note_impossible_figures(troubles, are_left_out, diagnostics);
    note_unmeasured_time(troubles, diagnostics);
    if (are_left_out && troubles->rows_in_error > 0)
        diagnose_note(diagnostics,
                      "%" PRIu64 " row%s of functions that were in error for their whole interval "
                      "count%s as a gap, not as zero load",
                      troubles->rows_in_error, plural(troubles->rows_in_error),
                      troubles->rows_in_error == 1 ? "s" : "");
}
