#include "reports/measured/compare_figures.h"

#include "reports/measured/port_load.h"

struct point *compared_profile(const struct comparison *comparison, const struct series *series)
{
    struct point *profile = profile_create(comparison->grid);
    profile_from_series(profile, comparison->grid, series);
    for (size_t i = 0; i < comparison->grid->slots.count; i++)
        if (!comparison->window.has_slot[i])
            profile[i].seconds = 0;
    return profile;
}

static struct time_span span_of(const struct comparison *comparison, size_t period)
{
    struct compared_period own = comparison->window.periods.items[period];
    const struct slot *slots = comparison->grid->slots.items;
    return (struct time_span){slots[own.first].start, slots[own.end - 1].end};
}

/* Returns whether the member measured the metric in the window. */
static bool add_member_time(struct side_figures *side, const struct compared_member *member,
                            enum count metric, size_t period)
{
    bool has_measured = false;
    for (size_t i = 0; i < member->times.count; i++) {
        const struct measured_time *time = &member->times.items[i];
        double seconds = time->seconds[period];
        side->seconds += seconds;
        if (time->counts & COUNT_BIT(metric))
            has_measured |= seconds > 0;
        else
            *(time->counts ? &side->uncounted_seconds : &side->invalid_seconds) += seconds;
    }
    return has_measured;
}

/* A function can be several members of one group, as when it had no port for a while. */
static void count_functions(struct compared_figures *figures, const struct compared_group *group,
                            enum count metric, size_t period)
{
    struct description counted = blank_description;
    for (size_t i = 0; i < group->members.count; i++) {
        const struct compared_member *member = group->members.items[i];
        if (!add_member_time(&figures->sides[member->key.platform], member, metric, period))
            continue;
        struct description function = description_key(&member->key, PARTS_OF_FUNCTION);
        figures->sides[member->key.platform].functions +=
            description_compare(&function, &counted) != 0;
        counted = function;
    }
}

static bool is_traffic(enum count metric)
{
    return metric == COUNT_BYTES_IN || metric == COUNT_BYTES_OUT;
}

static double quotient(struct ratio ratio, double factor)
{
    return ratio.below > 0 ? (double)(factor * ratio.above / ratio.below) : NAN;
}

static struct side_figures find_side(const struct comparison *comparison,
                                     const struct compared_group *group, size_t platform,
                                     enum count metric, const struct point *profile, size_t period)
{
    const struct ratios *ratios = &group->ratios[period][platform];
    bool is_bytes = is_traffic(metric);
    return (struct side_figures){
        .rate = profile_statistics(profile, comparison->grid, span_of(comparison, period)),
        .total = window_total(&comparison->window, &group->series[platform][metric], period),
        .per_mb = is_bytes ? NAN : quotient(ratios->per_byte[metric], 1e6),
        .packet_bytes = is_bytes ? quotient(ratios->packet_size[metric - COUNT_BYTES_IN], 1) : NAN,
        .link_pct = NAN};
}

/* `both` is the sum of the two sides' profiles. */
static void set_sides_against(struct compared_figures *figures, const struct comparison *comparison,
                              const struct point *both, size_t period)
{
    const struct side_figures *zos = &figures->sides[PLATFORM_ZOS],
                              *zvm = &figures->sides[PLATFORM_ZVM];
    figures->zvm_share_pct = figures->combined_peak = figures->coincidence_pct = NAN;
    figures->combined_peak_time = UNKNOWN;
    if (!comparison->window.periods.items[period].is_common || zos->rate.slots == 0 ||
        zvm->rate.slots == 0)
        return;
    struct statistics combined =
        profile_statistics(both, comparison->grid, span_of(comparison, period));
    figures->zvm_share_pct = (double)(100 * zvm->total / (zos->total + zvm->total));
    figures->combined_peak = combined.peak;
    figures->combined_peak_time = combined.peak_time;
    figures->coincidence_pct = 100 * combined.peak / (zos->rate.peak + zvm->rate.peak);
}

/* Turns rates into shares of the link, each at the speed then in force. */
static void divide_by_speed(struct point *profile, const struct grid *grid,
                            const link_speeds *speeds, const struct ports *ports)
{
    for (size_t i = 0; i < grid->slots.count; i++) {
        double gbps =
            profile[i].seconds > 0
                ? link_speed_at(speeds, grid_find(&ports->grid, grid->slots.items[i].start))
                : NAN;
        profile[i] = isnan(gbps)
                         ? (struct point){0}
                         : (struct point){link_percent(profile[i].value, gbps), profile[i].seconds};
    }
}

static void find_link_shares(struct compared_figures *figures, const struct comparison *comparison,
                             const struct port *port, struct point *const *profiles,
                             const struct ports *ports)
{
    struct port_load load;
    port_load_make(&load, port, &ports->grid);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        divide_by_speed(profiles[platform], comparison->grid, &load.speeds, ports);
        for (size_t period = 0; period < comparison->window.periods.count; period++)
            figures[period].sides[platform].link_pct =
                profile_statistics(profiles[platform], comparison->grid,
                                   span_of(comparison, period))
                    .p95;
    }
    port_load_free(&load);
}

static struct point *add_profiles(const struct grid *grid, const struct point *left,
                                  const struct point *right)
{
    struct point *sum = profile_create(grid);
    for (size_t i = 0; i < grid->slots.count; i++)
        sum[i] =
            (struct point){left[i].value + right[i].value, fmax(left[i].seconds, right[i].seconds)};
    return sum;
}

struct compared_figures *compared_figures_find(const struct comparison *comparison,
                                               const struct compared_group *group,
                                               enum count metric, const struct ports *ports)
{
    struct compared_figures *figures = allocate(comparison->window.periods.count, sizeof *figures);
    struct point *profiles[PLATFORM_COUNT];
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        profiles[platform] = compared_profile(comparison, &group->series[platform][metric]);
    struct point *both =
        add_profiles(comparison->grid, profiles[PLATFORM_ZOS], profiles[PLATFORM_ZVM]);
    for (size_t period = 0; period < comparison->window.periods.count; period++) {
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
            figures[period].sides[platform] =
                find_side(comparison, group, platform, metric, profiles[platform], period);
        count_functions(&figures[period], group, metric, period);
        set_sides_against(&figures[period], comparison, both, period);
    }
    const struct port *port = ports && is_traffic(metric)
                                  ? ports_find(ports, group->members.items[0]->description)
                                  : NULL;
    if (port && type_is_ethernet(port->type))
        find_link_shares(figures, comparison, port, profiles, ports);
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++)
        free(profiles[platform]);
    free(both);
    return figures;
}
