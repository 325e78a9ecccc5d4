/* How z/VM differs from z/OS. */
#include "reports/document/answers.h"

#include "reports/document/observations.h"

/* z/VM's part of a type's data in the common window; NaN unless both platforms measure it. */
static double zvm_share(const struct comparison *comparison, const struct compared_group *group)
{
    struct side_figures sides[2];
    for (size_t platform = PLATFORM_ZOS; platform <= PLATFORM_ZVM; platform++) {
        struct series load = {0};
        compared_load(group, platform, &load);
        sides[platform] = comparison_figures(comparison, &load);
        series_free(&load);
        if (sides[platform].rate.slots == 0)
            return NAN;
    }
    return (double)(100 * sides[PLATFORM_ZVM].total /
                    (sides[PLATFORM_ZOS].total + sides[PLATFORM_ZVM].total));
}

static void tell_shares(struct answer *answer, const struct comparison *comparison)
{
    size_t count = 0;
    for (size_t i = 0; comparison->has_common_window && i < grouping_count(&comparison->groups);
         i++) {
        const struct compared_group *group = grouping_at(&comparison->groups, i);
        double share = zvm_share(comparison, group);
        if (isnan(share))
            continue;
        if (answer->headline.length == 0)
            buffer_format(&answer->headline, "%s%% of %s", real_text(share, 0).text,
                          function_type_titles[group->type]);
        buffer_join(&answer->detail, count > 0 ? ", " : ". ", count > 0 ? "" : "z/VM has ");
        buffer_format(&answer->detail, "%s%% of %s %s", real_text(share, 0).text,
                      function_type_titles[group->type],
                      group->type == FUNCTION_ZEDC ? "work" : "data");
        count++;
    }
}

void answer_platforms(struct answer *answer, const struct comparison *comparison)
{
    struct contrast largest;

    if (contrasts_find(comparison, &largest, 1) > 0) {
        buffer_format(&answer->headline, "%s× the %s per MB%s",
                      real_text(largest.factor, largest.factor < 10).text, contrast_noun(&largest),
                      largest.zos > largest.zvm ? " on z/OS" : "");
        append_contrast(&answer->detail, &largest);
    }
    tell_shares(answer, comparison);
    if (answer->headline.length == 0) {
        buffer_append_text(&answer->headline, "No common figures");
        buffer_append_text(
            &answer->detail,
            "z/OS and z/VM were not measured on the same type of adapter at the same time");
    }
    end_sentence(&answer->detail, 0);
}
