#include "reports/document/observations.h"

#include "mapping/model/model.h"
#include "reports/document/sentences.h"

#define NOTABLE_FACTOR 1.25

const struct comparison *observed_comparison(const struct platforms *platforms)
{
    return &platforms
                ->by[comparison_splits_ethernet(&platforms->by[COMPARE_BY_TYPE]) ? COMPARE_BY_KIND
                                                                                 : COMPARE_BY_TYPE];
}

/* The row of `compare` for the whole of the data. */
static struct compared_figures row_of(const struct comparison *comparison,
                                      const struct compared_group *group, enum count metric)
{
    struct compared_figures *figures = compared_figures_find(comparison, group, metric, NULL),
                            row = *figures;
    free(figures);
    return row;
}

static bool has_both_sides(const struct compared_figures *row)
{
    return !isnan(row->combined_peak);
}

double observed_share(const struct comparison *comparison, const struct compared_group *group)
{
    bool is_work = group->type == FUNCTION_ZEDC;
    long double zvm = 0, all = 0;
    for (enum count metric = is_work ? COUNT_WORK_UNITS : COUNT_BYTES_IN;
         metric <= (is_work ? COUNT_WORK_UNITS : COUNT_BYTES_OUT); metric++) {
        struct compared_figures row = row_of(comparison, group, metric);
        zvm += has_both_sides(&row) ? row.sides[PLATFORM_ZVM].total : 0;
        all += has_both_sides(&row) ? row.sides[PLATFORM_ZOS].total + row.sides[PLATFORM_ZVM].total
                                    : 0;
    }
    return all > 0 ? (double)(100 * zvm / all) : NAN;
}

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
        for (enum count metric = COUNT_LOADS; metric <= COUNT_REFRESHES; metric++) {
            const struct compared_group *group = grouping_at(&comparison->groups, i);
            struct compared_figures row = row_of(comparison, group, metric);
            double zos = row.sides[PLATFORM_ZOS].per_mb, zvm = row.sides[PLATFORM_ZVM].per_mb;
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
    static const char *const nouns[] = {"PCI loads", "PCI stores", "PCI store blocks",
                                        "PCI refreshes"};
    return nouns[contrast->metric - COUNT_LOADS];
}

static struct number_text two_digits(double number)
{
    return real_text(number, (unsigned)fmin(fmax(1 - floor(log10(number)), 0), 6));
}

void append_contrast(struct buffer *text, const struct contrast *contrast)
{
    buffer_format(text, "on %s, z/VM does %s %s for each MB and z/OS %s",
                  compared_title(contrast->group).text, two_digits(contrast->zvm).text,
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
    table_set(table, "type", value_text(group ? compared_type_name(group) : NULL));
    table_take_text(table, "observation", text);
    table_end_row(table);
}

static void observe_share(struct table *table, const struct comparison *comparison,
                          const struct compared_group *group)
{
    double share = observed_share(comparison, group);
    struct buffer text = {0};
    if (isnan(share))
        return;
    buffer_format(&text, "on %s, z/VM has %s%% of the %s", compared_title(group).text,
                  real_text(share, 0).text, group->type == FUNCTION_ZEDC ? "work" : "data");
    observe(table, group, "Share", &text);
}

static void observe_packets(struct table *table, const struct comparison *comparison,
                            const struct compared_group *group)
{
    struct buffer text = {0};
    for (enum count metric = COUNT_BYTES_IN; metric <= COUNT_BYTES_OUT; metric++) {
        struct compared_figures row = row_of(comparison, group, metric);
        double zos = row.sides[PLATFORM_ZOS].packet_bytes,
               zvm = row.sides[PLATFORM_ZVM].packet_bytes;
        if (!(zos + zvm < 1e15))
            continue;
        if (text.length == 0)
            buffer_format(&text, "on %s, the mean packet", compared_title(group).text);
        else
            buffer_append_text(&text, "; that");
        buffer_format(&text, " %s has %s bytes for z/VM and %s for z/OS",
                      metric == COUNT_BYTES_IN ? "received" : "sent", real_text(zvm, 0).text,
                      real_text(zos, 0).text);
    }
    if (text.length > 0)
        observe(table, group, "Packets", &text);
}

/* Of the work, or of the direction with the higher peak. */
static void observe_peaks(struct table *table, const struct comparison *comparison,
                          const struct compared_group *group)
{
    bool is_work = group->type == FUNCTION_ZEDC;
    struct compared_figures row = row_of(comparison, group,
                                         is_work ? COUNT_WORK_UNITS : COUNT_BYTES_OUT),
                            received = row_of(comparison, group, COUNT_BYTES_IN);
    bool is_inbound = !is_work && received.combined_peak > row.combined_peak;
    row = is_inbound ? received : row;
    double zos = row.sides[PLATFORM_ZOS].rate.peak, zvm = row.sides[PLATFORM_ZVM].rate.peak;
    if (!has_both_sides(&row) || !(zos > 0 && zvm > 0))
        return;
    /* The combined peak lies between the higher of the two and their sum. */
    double overlap = (row.combined_peak - fmax(zos, zvm)) / fmin(zos, zvm);
    struct buffer text = {0};
    buffer_format(&text,
                  "on %s, the two platforms' peaks of %s %s: together they reach %s%% of the sum "
                  "of their own peaks",
                  compared_title(group).text,
                  is_work      ? "work"
                  : is_inbound ? "data received"
                               : "data sent",
                  overlap > 0.75   ? "mostly coincide"
                  : overlap > 0.35 ? "partly coincide"
                                   : "fall at different times",
                  real_text(row.coincidence_pct, 0).text);
    observe(table, group, "Peaks", &text);
}

static double highest_in(const struct table *table, const char *column)
{
    double highest = NAN;
    for (size_t row = 0; row < table->row_count; row++) {
        const struct value *value = &table_row(table, row)[table_find(table, column)];
        highest = value->type == TYPE_MISSING ? highest : fmax(highest, value_as_real(value));
    }
    return highest;
}

static void observe_links(struct table *table, const struct table *by_adapter)
{
    double zos = highest_in(by_adapter, "zos_link_pct"),
           zvm = highest_in(by_adapter, "zvm_link_pct");
    struct buffer text = {0};
    if (!(zos + zvm < 1e15))
        return;
    buffer_format(
        &text,
        "at the 95th percentile, z/VM takes up to %s%% of an Ethernet link, and z/OS up to %s%%",
        real_text(zvm, 0).text, real_text(zos, 0).text);
    observe(table, NULL, "Links", &text);
}

static void observe_window(struct table *table, const struct platforms *platforms)
{
    const struct window *window = &platforms->by[COMPARE_BY_TYPE].window;
    struct buffer text = {0};
    if (platforms_only_one(platforms))
        buffer_format(
            &text,
            "there is data from %s, but none from the other platform, so only that side is shown",
            platforms_only_one(platforms));
    else if (window->common_periods == 0 && window->periods.count > 0)
        window_describe(window, platforms->grid.settings, &text);
    if (text.length > 0)
        observe(table, NULL, "Data", &text);
    if (append_lacking_systems(&text, &platforms->by[COMPARE_BY_TYPE]))
        observe(table, NULL, "Data", &text);
    for (enum platform platform = 0; platform < PLATFORM_COUNT; platform++)
        if (append_shortfall_of(&text, &platforms->by[COMPARE_BY_TYPE], platform))
            observe(table, NULL, "Data", &text);
}

void observations_fill(struct table *table, const struct platforms *platforms,
                       const struct table *by_adapter)
{
    static void (*const for_each_group[])(struct table *, const struct comparison *,
                                          const struct compared_group *) = {
        observe_share, observe_packets, observe_peaks};
    const struct comparison *comparison = observed_comparison(platforms);
    struct contrast contrasts[3];
    size_t count = contrasts_find(comparison, contrasts, LENGTH_OF(contrasts));
    observe_window(table, platforms);
    for (size_t i = 0; i < count; i++) {
        struct buffer text = {0};
        append_contrast(&text, &contrasts[i]);
        buffer_format(&text, ", a factor of %s", two_digits(contrasts[i].factor).text);
        observe(table, contrasts[i].group, "Operations", &text);
    }
    for (size_t subject = 0; subject < LENGTH_OF(for_each_group); subject++)
        for (size_t i = 0; i < grouping_count(&comparison->groups); i++)
            for_each_group[subject](table, comparison, grouping_at(&comparison->groups, i));
    observe_links(table, by_adapter);
}
