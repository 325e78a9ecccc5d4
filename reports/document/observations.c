#include "reports/document/observations.h"

#include "mapping/model/model.h"
#include "reports/document/sentences.h"

#define NOTABLE_FACTOR 1.25

/* Of one kind of operation only the largest is kept, since types of adapter tend to repeat it. */
static void keep_if_large(struct contrast *contrasts, size_t *count, size_t most,
                          struct contrast found)
{
    for (size_t i = 0; i < *count; i++) {
        if (contrasts[i].metric != found.metric)
            continue;
        if (contrasts[i].factor >= found.factor * (1 - 1e-3))
            return;
        memmove(&contrasts[i], &contrasts[i + 1], (--*count - i) * sizeof found);
        break;
    }
    size_t place = *count;
    for (; place > 0 && contrasts[place - 1].factor < found.factor * (1 - 1e-3); place--)
        if (place < most)
            contrasts[place] = contrasts[place - 1];
    if (place < most)
        contrasts[place] = found;
    *count = MINIMUM(*count + 1, most);
}

size_t contrasts_find(const struct comparison *comparison, struct contrast *contrasts, size_t most)
{
    size_t count = 0;
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++) {
        for (enum metric metric = METRIC_LOADS; metric <= METRIC_REFRESHES; metric++) {
            const struct compared_group *group = grouping_at(&comparison->groups, i);
            double zos = compared_per_mb(group, PLATFORM_ZOS, metric),
                   zvm = compared_per_mb(group, PLATFORM_ZVM, metric);
            /* A ratio of next to nothing says nothing. */
            if (zos > 0 && zvm > 0 && fmax(zos, zvm) >= 0.01 && fmax(zos, zvm) < 1e15 &&
                fmax(zos / zvm, zvm / zos) >= NOTABLE_FACTOR)
                keep_if_large(contrasts, &count, most,
                              (struct contrast){group, metric, zos, zvm,
                                                fmin(fmax(zos / zvm, zvm / zos), 1e15)});
        }
    }
    return count;
}

const char *contrast_noun(const struct contrast *contrast)
{
    return contrast->metric == METRIC_STORE_BLOCKS ? "store blocks"
                                                   : metric_names[contrast->metric];
}

static struct number_text two_digits(double number)
{
    return real_text(number, (unsigned)fmin(fmax(1 - floor(log10(number)), 0), 6));
}

void append_contrast(struct buffer *text, const struct contrast *contrast)
{
    buffer_format(text, "on %s, z/VM does %s %s for each MB and z/OS %s",
                  function_type_titles[contrast->group->type], two_digits(contrast->zvm).text,
                  contrast_noun(contrast), two_digits(contrast->zos).text);
}

void observations_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("subject", TEXT, NONE, "What is compared"),
        COLUMN("observation", TEXT, NONE, "What the data shows, as a sentence; it names no cause"),
    };
    table_init(table, "observations", "subject,observation");
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "type");
}

static void observe(struct table *table, const struct compared_group *group, const char *subject,
                    struct buffer *text)
{
    end_sentence(text, 0);
    table_set(table, "subject", value_text(subject));
    table_set(table, "type", name_value(function_type_names, group->type));
    table_take_text(table, "observation", text);
    table_end_row(table);
}

static double packet_size(const struct compared_group *group, size_t platform)
{
    return 1e6 / (compared_per_mb(group, platform, METRIC_PACKETS_IN) +
                  compared_per_mb(group, platform, METRIC_PACKETS_OUT));
}

static void observe_packets(struct table *table, const struct compared_group *group)
{
    double zos = packet_size(group, PLATFORM_ZOS), zvm = packet_size(group, PLATFORM_ZVM);
    struct buffer text = {0};
    if (!(zos + zvm < 1e15))
        return;
    buffer_format(&text, "on %s, the mean packet has %s bytes for z/VM and %s for z/OS",
                  function_type_titles[group->type], real_text(zvm, 0).text,
                  real_text(zos, 0).text);
    observe(table, group, "Packets", &text);
}

static void observe_peaks(struct table *table, const struct comparison *comparison,
                          const struct compared_group *group)
{
    struct series zos = {0}, zvm = {0};
    compared_load(group, PLATFORM_ZOS, &zos);
    compared_load(group, PLATFORM_ZVM, &zvm);
    struct side_figures of_zos = comparison_figures(comparison, &zos),
                        of_zvm = comparison_figures(comparison, &zvm);
    series_merge(&zos, &zvm);
    struct side_figures joint = comparison_figures(comparison, &zos);
    series_free(&zos);
    series_free(&zvm);
    if (!(of_zos.rate.peak > 0 && of_zvm.rate.peak > 0))
        return;
    /* The joint peak lies between the higher of the two and their sum. */
    double higher = fmax(of_zos.rate.peak, of_zvm.rate.peak),
           sum = of_zos.rate.peak + of_zvm.rate.peak;
    double overlap = (joint.rate.peak - higher) / (sum - higher);
    struct buffer text = {0};
    buffer_format(&text,
                  "on %s, the two platforms' peaks %s: together they reach %s%% of the sum of "
                  "their own peaks",
                  function_type_titles[group->type],
                  overlap > 0.75   ? "mostly coincide"
                  : overlap > 0.35 ? "partly coincide"
                                   : "fall at different times",
                  real_text(100 * joint.rate.peak / sum, 0).text);
    observe(table, group, "Peaks", &text);
}

void observations_fill(struct table *table, const struct comparison *comparison)
{
    struct contrast contrasts[3];
    size_t count = contrasts_find(comparison, contrasts, LENGTH_OF(contrasts));
    for (size_t i = 0; i < count; i++) {
        struct buffer text = {0};
        append_contrast(&text, &contrasts[i]);
        buffer_format(&text, ", a factor of %s", two_digits(contrasts[i].factor).text);
        observe(table, contrasts[i].group, "Operations", &text);
    }
    for (size_t i = 0; i < grouping_count(&comparison->groups); i++)
        observe_packets(table, grouping_at(&comparison->groups, i));
    for (size_t i = 0; comparison->has_common_window && i < grouping_count(&comparison->groups);
         i++)
        observe_peaks(table, comparison, grouping_at(&comparison->groups, i));
}
