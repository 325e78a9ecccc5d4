#include "reports/measured/compare_shares.h"

#include "core/number.h"
#include "reports/limits.h"

void platform_loads_add(struct platform_loads *loads, const struct compared_group *group)
{
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        compared_load(group, platform, &loads->of[platform]);
}

void platform_loads_free(struct platform_loads *loads)
{
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        series_free(&loads->of[platform]);
}

static struct platform_shares no_shares(int64_t start)
{
    return (struct platform_shares){start, {NAN, NAN, NAN}};
}

static struct platform_shares shares_in(const struct window *window, size_t index,
                                        const struct platform_loads *loads)
{
    const struct compared_period *period = &window->periods.items[index];
    struct platform_shares shares = no_shares(period->start);
    long double totals[PLATFORM_COUNT], all = 0;
    bool has_data[PLATFORM_COUNT];
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        has_data[platform] = coverage_overlap(&loads->of[platform].covered, &period->used) > 0;
        all += totals[platform] = window_total(window, &loads->of[platform], index);
    }
    bool is_known = period->is_common && all > 0 && !series_is_empty(&loads->of[PLATFORM_ZOS]) &&
                    !series_is_empty(&loads->of[PLATFORM_ZVM]);
    for (size_t platform = 0; is_known && platform < PLATFORM_COUNT; platform++)
        if (has_data[platform] || platform != PLATFORM_LINUX)
            shares.pct[platform] = (double)(100 * totals[platform] / all);
    return shares;
}

struct platform_shares platform_shares_find(const struct comparison *comparison,
                                            const struct platform_loads *loads)
{
    return comparison->window.periods.count == 1 ? shares_in(&comparison->window, 0, loads)
                                                 : no_shares(0);
}

static size_t slots_used(const struct window *window, struct compared_period period)
{
    size_t count = 0;
    for (size_t slot = period.first; period.is_common && slot < period.end; slot++)
        count += window->has_slot[slot];
    return count;
}

/*
 * An hour at the end of the data must not stand for a week, so a period needs a quarter of the
 * slots of the fullest.
 */
static void add_periods(struct share_history *history, const struct window *window,
                        const struct platform_loads *loads)
{
    size_t most = 0;
    for (size_t i = 0; i < window->periods.count; i++)
        most = MAXIMUM(most, slots_used(window, window->periods.items[i]));
    for (size_t i = 0; i < window->periods.count; i++) {
        struct platform_shares shares = shares_in(window, i, loads);
        if (4 * slots_used(window, window->periods.items[i]) < most)
            shares = no_shares(shares.start);
        if (history->periods.count > 0 || !isnan(shares.pct[PLATFORM_ZVM]))
            APPEND(history->periods, shares);
    }
    while (history->periods.count > 0 &&
           isnan(history->periods.items[history->periods.count - 1].pct[PLATFORM_ZVM]))
        history->periods.count--;
}

/* The unit gives from a few to some thirty periods, for up to three years. */
struct share_history share_history_find(const struct comparison *comparison,
                                        const struct platform_loads *loads)
{
    const struct grid *grid = comparison->grid;
    int64_t length = grid->slots.items[grid->slots.count - 1].end - grid->slots.items[0].start;
    struct period_length period = length > 26 * WEEK
                                      ? (struct period_length){MONTH, 1}
                                      : (struct period_length){length > 3 * WEEK ? WEEK : DAY, 0};
    struct share_history history = {.unit = period.months          ? "month"
                                            : period.every == WEEK ? "week"
                                                                   : "day"};
    struct window window = window_find(grid, comparison->platforms, period);
    add_periods(&history, &window, loads);
    window_free(&window);
    return history;
}

void append_shares(struct buffer *text, struct platform_shares shares)
{
    bool has_linux = !isnan(shares.pct[PLATFORM_LINUX]);
    buffer_format(text, "z/OS has %s%%%s z/VM %s%%", real_text(shares.pct[PLATFORM_ZOS], 1).text,
                  has_linux ? "," : " and", real_text(shares.pct[PLATFORM_ZVM], 1).text);
    if (has_linux)
        buffer_format(text, " and Linux %s%%", real_text(shares.pct[PLATFORM_LINUX], 1).text);
}

static double mean_share(const struct share_history *history, size_t first, size_t end)
{
    double sum = 0, count = 0;
    for (size_t i = first; i < end; i++) {
        double pct = history->periods.items[i].pct[PLATFORM_ZVM];
        sum += isnan(pct) ? 0 : pct;
        count += !isnan(pct);
    }
    return sum / count;
}

/*
 * One odd period at an end is no trend, so the two halves must differ in the same way. Days differ
 * by their weekday.
 */
static void append_trend(struct buffer *text, const struct share_history *history)
{
    size_t count = history->periods.count;
    if (count < FEWEST_WEEKS || *history->unit == 'd') {
        buffer_append_text(text, "; the data is too short to show a trend");
        return;
    }
    double first = mean_share(history, 0, 1), last = mean_share(history, count - 1, count),
           halves = mean_share(history, count / 2, count) - mean_share(history, 0, count / 2);
    if (fabs(last - first) < NOTABLE_SHARE_CHANGE || halves / (last - first) < 1.0 / 3)
        buffer_append_text(text, "; z/VM's share shows no clear trend");
    else
        buffer_format(text, "; z/VM's share is %s, from %s%% in the first %s to %s%% in the last",
                      last > first ? "rising" : "falling", real_text(first, 1).text, history->unit,
                      real_text(last, 1).text);
}

/* Why no conclusion can be drawn from the window, if that is so. */
static bool append_obstacle(struct buffer *text, const struct comparison *comparison)
{
    const struct settings *settings = comparison->grid->settings;
    const struct window *window = &comparison->window;
    struct name_list present = {0};
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        if (comparison->platforms[platform].count > 0)
            name_list_add(&present, platform_titles[platform]);
    if (present.count == 0)
        buffer_append_text(text, filter_has_lists(&settings->shown)
                                     ? "no data matches the filter"
                                     : "there are no PCIe measurements");
    else if (comparison->platforms[PLATFORM_ZOS].count == 0 ||
             comparison->platforms[PLATFORM_ZVM].count == 0)
        buffer_format(text, "there is data only from %s, and a comparison needs both z/OS and z/VM",
                      name_list_text(&present));
    else if (window->common_periods == 0)
        window_describe(window, settings, text);
    else if (!window_allows_conclusions(window))
        buffer_format(text,
                      "z/OS and z/VM have only %s hour%s of data in common, which is too little "
                      "for a conclusion",
                      real_text(window->hours, 2).text, window->hours == 1 ? "" : "s");
    buffer_free(&present.names);
    return !window_allows_conclusions(window);
}

static bool lacks_data(const struct comparison *comparison)
{
    bool lacks = comparison->lacking.count > 0;
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        lacks |= comparison->shortfalls[platform].pct >= NOTABLE_UNMEASURED_PCT;
    return lacks;
}

/* RoCE stands for all Ethernet. Appends nothing, and returns NaN, if the shares are unknown. */
static double append_lead_on(struct buffer *text, const struct comparison *comparison, int64_t type)
{
    struct platform_loads loads = {0};
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        if ((type_is_ethernet(group->type) ? FUNCTION_ROCE : group->type) == type)
            platform_loads_add(&loads, group);
    }
    struct platform_shares shares = platform_shares_find(comparison, &loads);
    double lead = shares.pct[PLATFORM_ZVM] - shares.pct[PLATFORM_ZOS];
    if (!isnan(lead)) {
        struct share_history history = share_history_find(comparison, &loads);
        bool is_even = fabs(lead) < NOTABLE_SHARE_CHANGE, is_work = type == FUNCTION_ZEDC;
        buffer_format(text, "%s %s %s %s %s %s %s%s: ", lead > 0 ? "z/VM" : "z/OS",
                      is_work ? "does" : "moves", is_even ? "about as much" : "more",
                      type == FUNCTION_ROCE ? "Ethernet" : function_type_titles[type],
                      is_work ? "work" : "data", is_even ? "as" : "than",
                      lead > 0 ? "z/OS" : "z/VM",
                      lacks_data(comparison) ? ", as far as the incomplete data shows" : "");
        append_shares(text, shares);
        append_trend(text, &history);
        free(history.periods.items);
    }
    platform_loads_free(&loads);
    return shares.pct[PLATFORM_ZVM];
}

double append_lead(struct buffer *text, const struct comparison *comparison)
{
    if (append_obstacle(text, comparison))
        return NAN;
    for (int64_t type = FUNCTION_ROCE; type <= FUNCTION_OTHER; type++) {
        double share = append_lead_on(text, comparison, type);
        if (!isnan(share))
            return share;
    }
    buffer_append_text(text,
                       "there is no type of adapter on which both z/OS and z/VM measured any data");
    return NAN;
}
