#include "reports/measured/metrics.h"

#include "core/text.h"

static bool is_metric(const struct column *column)
{
    return binding_of(column)->kind == BOUND_TO_COUNT && binding_of(column)->summing == SUMMING_ADD;
}

static const struct column *metric_named(const char *name)
{
    for (size_t i = 0; i < model_column_count; i++)
        if (is_metric(&model_columns[i]) && text_same(model_columns[i].name, name))
            return &model_columns[i];
    return NULL;
}

static void complain(const char *word, struct buffer *complaint)
{
    const char *names[COUNT_KINDS + 1] = {0};
    for (size_t i = 0, count = 0; i < model_column_count; i++)
        if (is_metric(&model_columns[i]))
            names[count++] = model_columns[i].name;
    text_append_choices(complaint, word, names);
}

bool metrics_parse(const char *list, struct metrics *metrics, struct buffer *complaint)
{
    uint64_t chosen = 0;
    metrics->count = 0;
    for (char word[48] = ""; text_next_item(&list, word, sizeof word) || !chosen;) {
        const struct column *metric = metric_named(word);
        if (!metric) {
            complain(word, complaint);
            return false;
        }
        if (!(chosen & COUNT_BIT(metric_count(metric))))
            metrics->columns[metrics->count++] = metric;
        chosen |= COUNT_BIT(metric_count(metric));
    }
    return true;
}

struct metrics usual_metrics(void)
{
    struct metrics metrics;
    metrics_parse(
        "loads,stores,store_blocks,refreshes,bytes_in,bytes_out,packets_in,packets_out,work_units",
        &metrics, NULL);
    return metrics;
}
