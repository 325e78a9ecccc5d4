#include "reports/planning/forecast.h"

#define HORIZON (5 * YEAR + DAY)

/* The basis of the seven days that end `back` weeks before the data does; NaN if they have none. */
static bool measure_week(const struct point *utilization, const struct grid *grid, int64_t data_end,
                         int64_t back, struct week *week)
{
    int64_t end = data_end - back * WEEK;
    struct statistics statistics;
    if (!profile_statistics(utilization, grid,
                            (struct time_span){end - WEEK, back ? end : INT64_MAX}, &statistics))
        return false;
    *week = (struct week){end - WEEK / 2, statistics_basis(&statistics, grid->settings->basis)};
    return true;
}

static bool gather_weeks(struct forecast *forecast, const struct point *utilization,
                         const struct grid *grid, const coverage *covered)
{
    struct time_span extent = coverage_extent(covered);
    for (int64_t back = (extent.end - extent.start) / WEEK; back >= 0; back--) {
        struct slot block = {.start = extent.end - (back + 1) * WEEK,
                             .end = extent.end - back * WEEK};
        struct week week;
        if (!slot_is_half_covered(&block, coverage_seconds(covered, block.start, block.end)))
            continue;
        if (!measure_week(utilization, grid, extent.end, back, &week) ||
            (!isnan(week.basis_pct) && !ARRAY_PUSH(forecast->weeks, week)))
            return false;
    }
    return true;
}

/* Theil-Sen: the median of the slopes between all pairs, which one odd week cannot bend. */
static bool fit_line(struct forecast *forecast, int64_t data_end)
{
    const struct week *weeks = forecast->weeks.items;
    size_t count = forecast->weeks.count, pairs = 0;
    double *values = malloc(count * count / 2 * sizeof *values);
    if (!values)
        return false;
    for (size_t later = 1; later < count; later++)
        for (size_t earlier = 0; earlier < later; earlier++)
            values[pairs++] = (weeks[later].basis_pct - weeks[earlier].basis_pct) /
                              (double)(weeks[later].middle - weeks[earlier].middle);
    forecast->slope = median_of(values, pairs);
    for (size_t i = 0; i < count; i++)
        values[i] = weeks[i].basis_pct + forecast->slope * (double)(data_end - weeks[i].middle);
    forecast->anchor = (struct week){data_end, median_of(values, count)};
    free(values);
    return true;
}

double forecast_at(const struct forecast *forecast, int64_t instant)
{
    double later = (double)(instant - forecast->anchor.middle);
    if (isnan(forecast->yearly_factor))
        return forecast->anchor.basis_pct + forecast->slope * later;
    return forecast->anchor.basis_pct * pow(forecast->yearly_factor, later / YEAR);
}

static int64_t find_crossing(const struct forecast *forecast, double threshold, int64_t data_end)
{
    if (forecast_at(forecast, data_end) >= threshold)
        return data_end - 1;
    if (forecast_at(forecast, data_end + HORIZON) < threshold)
        return UNKNOWN;
    double level = forecast->anchor.basis_pct;
    double later = isnan(forecast->yearly_factor)
                       ? (threshold - level) / forecast->slope
                       : YEAR * log(threshold / level) / log(forecast->yearly_factor);
    return forecast->anchor.middle + (int64_t)later;
}

bool forecast_make(struct forecast *forecast, const struct point *utilization,
                   const struct grid *grid, const coverage *covered)
{
    const struct settings *settings = grid->settings;
    struct time_span extent = coverage_extent(covered);
    *forecast = (struct forecast){.anchor.basis_pct = NAN,
                                  .yearly_factor = 1 + settings->growth_pct / 100,
                                  .points_per_month = NAN,
                                  .reaches = UNKNOWN};
    if (!gather_weeks(forecast, utilization, grid, covered))
        return false;
    if (!isnan(settings->growth_pct)) {
        if (!measure_week(utilization, grid, extent.end, 0, &forecast->anchor))
            return false;
        forecast->anchor.middle =
            MAXIMUM(forecast->anchor.middle, extent.start + (extent.end - extent.start) / 2);
    } else if (forecast->weeks.count >= FEWEST_WEEKS && !fit_line(forecast, extent.end)) {
        return false;
    }
    forecast->is_known = !isnan(forecast->anchor.basis_pct);
    if (forecast->is_known) {
        forecast->points_per_month =
            forecast_at(forecast, forecast->anchor.middle + MONTH) - forecast->anchor.basis_pct;
        forecast->reaches = find_crossing(forecast, settings->threshold_pct, extent.end);
    }
    return true;
}
