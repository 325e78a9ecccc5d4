#include "mapping/model.h"

#include "core/text.h"

void model_table(struct table *table)
{
    table_init(table, "samples",
               "start,system,pfid,type,mb_in_per_s,mb_out_per_s,pchid,owner,utilization_pct,"
               "busy_pct,port,loads_per_s,stores_per_s,refreshes_per_s,machine");
    table_add_columns(table, model_columns, model_column_count);
}

void model_add_columns(struct table *table, const char *names)
{
    for (char name[32]; text_next_item(&names, name, sizeof name);)
        for (size_t i = 0; i < model_column_count; i++)
            if (strcmp(model_columns[i].name, name) == 0)
                table_add_columns(table, &model_columns[i], 1);
}

static inline struct value described_value(const struct binding *binding,
                                           const struct description *description)
{
    const char *member = (const char *)description + binding->offset;
    if (binding->kind == BOUND_TO_TEXT)
        return value_text(member);
    int64_t code;
    memcpy(&code, member, sizeof code);
    if (binding->kind == BOUND_TO_NAME)
        return name_value(binding->names, code);
    return binding->digits ? identifier_value(code, binding->digits) : code_value(code);
}

void model_set_description(struct table *table, const struct description *description)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const struct binding *binding = binding_of(&table->columns[i]);
        if (binding && binding->kind <= BOUND_TO_CODE)
            table_set_at(table, i, described_value(binding, description));
    }
}

static inline struct value counted_value(const struct column *column, uint128 count)
{
    if (column->type == TYPE_INTEGER)
        return value_integer((int64_t)count);
    struct value value = value_count(count);
    value.type = (uint8_t)column->type;
    value.digits = (uint8_t)binding_of(column)->digits;
    return value;
}

static inline struct value model_value(const struct column *column, const struct sample *sample,
                                       const struct divisors *divisors, struct model_texts *texts)
{
    const struct binding *binding = binding_of(column);
    switch (binding->kind) {
    case BOUND_TO_START:
        return value_instant(sample->start);
    case BOUND_TO_END:
        return value_instant(sample->end);
    case BOUND_TO_SECONDS:
        return value_real(sample_real(sample, COUNT_MICROSECONDS) / 1e6);
    case BOUND_TO_VERSION:
        return value_integer(SCHEMA_VERSION);
    case BOUND_TO_COUNT:
        return counted_value(column, sample->counts[binding->count]);
    case BOUND_TO_HISTOGRAM:
        return value_text(histogram_format(&sample->response_times[binding->offset],
                                           &texts->histograms[binding->offset]));
    case BOUND_TO_RATE:
        return value_real(binding->scale * figure_rate(sample, divisors, binding->count));
    case BOUND_TO_RATIO:
        return value_real(binding->scale * sample_real(sample, binding->count) /
                          sample_real(sample, binding->divisor));
    case BOUND_TO_FIGURE:
        return value_real(binding->figure(sample, divisors));
    default:
        return described_value(binding, sample->description);
    }
}

void model_values(const struct column *columns, size_t count, const struct sample *sample,
                  const struct divisors *divisors, struct model_texts *texts, struct value *values)
{
    for (size_t i = 0; i < count; i++) {
        /* Most columns are null for any one type of function, and this finds that out soonest. */
        enum count needed = binding_of(&columns[i])->count;
        if (needed != COUNT_MICROSECONDS && !sample_has(sample, needed))
            values[i].type = TYPE_MISSING;
        else
            values[i] = model_value(&columns[i], sample, divisors, texts);
    }
}
