/* How z/VM differs from z/OS. */
#include "reports/document/answers.h"

/* z/VM's part of a type's data in the common window; NaN unless both platforms measure it. */
static double zvm_share(const struct comparison *comparison, const struct compared_group *group)
{
    enum metric first = group->type == FUNCTION_ZEDC ? METRIC_WORK_UNITS : METRIC_BYTES_IN;
    enum metric last = group->type == FUNCTION_ZEDC ? METRIC_WORK_UNITS : METRIC_BYTES_OUT;
    long double totals[PLATFORM_COUNT] = {0};
    for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
        size_t slots = 0;
        for (enum metric metric = first; metric <= last; metric++) {
            struct side_figures figures;
            if (!comparison_figures(comparison, &group->series[platform][metric], &figures))
                return NAN;
            totals[platform] += figures.total;
            slots += figures.rate.slots;
        }
        if (slots == 0)
            return NAN;
    }
    return (double)(100 * totals[PLATFORM_ZVM] / (totals[PLATFORM_ZOS] + totals[PLATFORM_ZVM]));
}

static void add_one_sided(struct answer *answer, const struct comparison *comparison,
                          enum platform platform)
{
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        size_t own = 0;
        while (own < group->systems.count && group->systems.items[own]->platform == platform)
            own++;
        if (own < group->systems.count)
            continue;
        if (count++ == 0)
            buffer_format(&answer->detail, "%sonly %s uses ", answer->detail.length ? "; " : "",
                          platform_titles[platform]);
        buffer_format(&answer->detail, "%s%s", count > 1 ? ", " : "",
                      group->type == FUNCTION_OTHER ? "other adapters"
                                                    : function_type_titles[group->type]);
    }
}

void answer_platforms(struct answer *answer, const struct comparison *comparison)
{
    answer->gravity = GRAVITY_INFO;
    for (size_t i = 0; comparison->has_common_window && i < grouping_count(&comparison->groups);
         i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        double share = zvm_share(comparison, group);
        if (isnan(share))
            continue;
        if (answer->headline.length == 0)
            buffer_format(&answer->headline, "%s%% of %s", real_text(share, 0).text,
                          function_type_titles[group->type]);
        buffer_format(&answer->detail, "%s%s%% of %s %s",
                      answer->detail.length ? ", " : "z/VM has ", real_text(share, 0).text,
                      function_type_titles[group->type],
                      group->type == FUNCTION_ZEDC ? "work" : "data");
    }
    if (answer->headline.length == 0)
        answer_say(answer, GRAVITY_INFO, "No common figures",
                   "z/OS and z/VM were not measured on the same type of adapter at the same time");
    for (enum platform platform = 0; comparison->has_common_window && platform < PLATFORM_COUNT;
         platform++)
        add_one_sided(answer, comparison, platform);
}
