#include "reports/document/observations.h"

#include "core/display.h"
#include "mapping/model/model.h"
#include "reports/document/sentences.h"
#include "reports/measured/compare_figures.h"
#include "reports/measured/compare_shares.h"

#define NOTABLE_FACTOR 1.25

const struct comparison *observed_comparison(const struct platforms *platforms)
{
    return &platforms->by[comparison_splits_ethernet(&platforms->by[COMPARE_BY_TYPE])
                              ? COMPARE_BY_NETWORK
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

struct number_text contrast_factor(const struct contrast *contrast)
{
    return real_text(contrast->factor, contrast->factor < 10);
}

void append_contrast(struct buffer *text, const struct contrast *contrast)
{
    buffer_format(text, "on %s, z/VM does %s %s for each MB and z/OS %s",
                  compared_title(contrast->group).text, display_number(contrast->zvm).text,
                  contrast_noun(contrast), display_number(contrast->zos).text);
}

void observations_table(struct table *table, const char *name)
{
    static const struct column columns[] = {
        COLUMN("subject", TEXT, NONE, "What is compared"),
        COLUMN("observation", TEXT, NONE, "What the data shows, as a sentence; it names no cause"),
    };
    table_init(table, name, "subject,observation");
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "type");
}

struct observing {
    struct table *all, *differences;
    const struct comparison *comparison;
    const char *last_difference; /* its subject */
};

static void add_row(struct table *table, const struct compared_group *group, const char *subject,
                    struct buffer *text)
{
    table_set(table, "subject", value_text(subject));
    table_set(table, "type", value_text(group ? compared_type_name(group) : NULL));
    table_set(table, "observation", value_text(whole_text(text)));
    table_end_row(table);
}

/*
 * Only three subjects are listed as differences. Each is listed once, since the groups tend to
 * repeat it.
 */
static void observe(struct observing *observing, const struct compared_group *group,
                    const char *subject, struct buffer *text, bool is_difference)
{
    end_sentence(text, 0);
    add_row(observing->all, group, subject, text);
    if (is_difference && strcmp(subject, observing->last_difference) != 0) {
        add_row(observing->differences, group, subject, text);
        observing->last_difference = subject;
    }
    buffer_free(text);
}

static void observe_share(struct observing *observing, const struct compared_group *group)
{
    struct platform_loads loads = {0};
    struct buffer text = {0};
    platform_loads_add(&loads, group);
    struct platform_shares shares = platform_shares_find(observing->comparison, &loads);
    platform_loads_free(&loads);
    if (isnan(shares.pct[PLATFORM_ZVM]))
        return;
    buffer_format(&text, "of the %s on %s, ", group->type == FUNCTION_ZEDC ? "work" : "data",
                  compared_title(group).text);
    append_shares(&text, shares);
    observe(observing, group, "Share", &text, false);
}

static void observe_packets(struct observing *observing, const struct compared_group *group)
{
    const struct comparison *comparison = observing->comparison;
    struct buffer text = {0};
    bool differs = false;
    for (enum count metric = COUNT_BYTES_IN; metric <= COUNT_BYTES_OUT; metric++) {
        struct compared_figures row = row_of(comparison, group, metric);
        double zos = row.sides[PLATFORM_ZOS].packet_bytes,
               zvm = row.sides[PLATFORM_ZVM].packet_bytes;
        if (!(zos + zvm < 1e15))
            continue;
        differs |= fmax(zos, zvm) >= NOTABLE_FACTOR * fmin(zos, zvm);
        if (text.length == 0)
            buffer_format(&text, "on %s, the mean packet", compared_title(group).text);
        else
            buffer_append_text(&text, "; that");
        buffer_format(&text, " %s has %s bytes for z/VM and %s for z/OS",
                      metric == COUNT_BYTES_IN ? "received" : "sent", display_number(zvm).text,
                      display_number(zos).text);
    }
    if (text.length > 0)
        observe(observing, group, "Packets", &text, differs);
}

/* Of the work, or of the direction with the higher peak. */
static void observe_peaks(struct observing *observing, const struct compared_group *group)
{
    enum { FEWEST_SLOTS = 24 };
    const struct comparison *comparison = observing->comparison;
    bool is_work = group->type == FUNCTION_ZEDC;
    struct compared_figures row = row_of(comparison, group,
                                         is_work ? COUNT_WORK_UNITS : COUNT_BYTES_OUT),
                            received = row_of(comparison, group, COUNT_BYTES_IN);
    bool is_inbound = !is_work && received.combined_peak > row.combined_peak;
    row = is_inbound ? received : row;
    double zos = row.sides[PLATFORM_ZOS].rate.peak, zvm = row.sides[PLATFORM_ZVM].rate.peak;
    if (!has_both_sides(&row) || !(zos > 0 && zvm > 0) ||
        row.sides[PLATFORM_ZOS].rate.slots < FEWEST_SLOTS)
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
                  real_text(row.coincidence_pct, 1).text);
    observe(observing, group, "Peaks", &text, true);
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

static void observe_links(struct observing *observing, const struct table *by_adapter)
{
    double zos = highest_in(by_adapter, "zos_link_pct"),
           zvm = highest_in(by_adapter, "zvm_link_pct");
    struct buffer text = {0};
    if (!(zos + zvm < 1e15))
        return;
    buffer_format(
        &text,
        "at the 95th percentile, z/VM takes up to %s%% of an Ethernet link, and z/OS up to %s%%",
        real_text(zvm, 1).text, real_text(zos, 1).text);
    observe(observing, NULL, "Links", &text, false);
}

void append_missing_data(struct buffer *text, const struct platforms *platforms)
{
    const struct comparison *comparison = &platforms->by[COMPARE_BY_TYPE];
    for (size_t part = 0; part <= PLATFORM_COUNT; part++) {
        struct buffer sentence = {0};
        if (part == 0 ? append_lacking_systems(&sentence, comparison)
                      : append_shortfall_of(&sentence, comparison, (enum platform)(part - 1))) {
            end_sentence(&sentence, 0);
            buffer_join(text, " ", whole_text(&sentence));
        }
        buffer_free(&sentence);
    }
}

static void observe_data(struct observing *observing, const struct platforms *platforms)
{
    struct buffer text = {0};
    if (!window_allows_conclusions(&observing->comparison->window) &&
        grouping_count(&observing->comparison->groups) > 0) {
        append_lead(&text, observing->comparison);
        observe(observing, NULL, "Data", &text, false);
    }
    append_missing_data(&text, platforms);
    if (text.length > 0)
        add_row(observing->all, NULL, "Data", &text);
    buffer_free(&text);
}

void observations_fill(struct table *all, struct table *differences,
                       const struct platforms *platforms, const struct table *by_adapter)
{
    static void (*const for_each_group[])(struct observing *, const struct compared_group *) = {
        observe_share, observe_packets, observe_peaks};
    const struct comparison *comparison = observed_comparison(platforms);
    struct observing observing = {all, differences, comparison, ""};
    observe_data(&observing, platforms);
    if (!window_allows_conclusions(&comparison->window))
        return;

    struct contrast contrasts[3];
    size_t count = contrasts_find(comparison, contrasts, LENGTH_OF(contrasts));
    for (size_t i = 0; i < count; i++) {
        struct buffer text = {0};
        append_contrast(&text, &contrasts[i]);
        buffer_format(&text, ", a factor of %s", contrast_factor(&contrasts[i]).text);
        observe(&observing, contrasts[i].group, "Operations", &text, true);
    }
    for (size_t subject = 0; subject < LENGTH_OF(for_each_group); subject++)
        for (size_t i = 0; i < grouping_count(&comparison->groups); i++)
            for_each_group[subject](&observing, grouping_at(&comparison->groups, i));
    observe_links(&observing, by_adapter);
}
