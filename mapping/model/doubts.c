#include "mapping/model/doubts.h"

#include "core/clock.h"
#include "mapping/model/figures.h"

#define MOST_BYTES_PER_SECOND 50e9
#define MOST_TIMES_BUSY 10

static bool is_impossible(const struct sample *sample, double seconds, bool is_drive)
{
    static const enum count traffic[] = {COUNT_BYTES_IN, COUNT_BYTES_OUT, COUNT_LINK_BYTES_IN,
                                         COUNT_LINK_BYTES_OUT, COUNT_ACCELERATOR_BYTES};
    for (size_t i = 0; i < LENGTH_OF(traffic); i++)
        if (sample_real(sample, traffic[i]) > MOST_BYTES_PER_SECOND * seconds)
            return true;
    /* A drive counts whole minutes. */
    double most_busy = MOST_TIMES_BUSY * seconds + (is_drive ? 60 : 0);
    return sample_work_seconds(sample) > most_busy ||
           sample_real(sample, COUNT_BUSY_US) > 1e6 * most_busy ||
           sample_real(sample, COUNT_LINK_BUSY_US) > 1e6 * most_busy;
}

/*
 * Stored z/OS rows may lack the time in error. Then the flag on a row that counted nothing tells.
 * On the other platforms, a function that stands still in error has no counts at all.
 */
static bool is_flagged_and_still(const struct sample *sample, const struct description *description)
{
    if (description->platform != PLATFORM_ZOS)
        return status_is_error(description->status) && !sample->present;
    if (description->status != STATUS_ERROR || sample->present & COUNT_BIT(COUNT_ERROR_MS))
        return false;
    for (enum count count = COUNT_LOADS; count <= COUNT_WORK_UNITS; count++)
        if (sample_real(sample, count) > 0)
            return false;
    return true;
}

enum doubt sample_doubt(const struct sample *sample, const struct description *description)
{
    double length = (double)(sample->end - sample->start) / SECOND,
           measured = sample_real(sample, COUNT_MICROSECONDS) / 1e6,
           seconds = measured > 0 && measured < length ? measured : length,
           in_error = sample_real(sample, COUNT_ERROR_MS) / SECOND;
    if (is_impossible(sample, MAXIMUM(seconds, 1), description->data_format == DATA_FORMAT_NVME))
        return DOUBT_IMPOSSIBLE;
    if (in_error > 0)
        return in_error >= 0.99 * seconds ? DOUBT_ALL_ERROR : DOUBT_SOME_ERROR;
    return is_flagged_and_still(sample, description) ? DOUBT_ALL_ERROR : DOUBT_NONE;
}
