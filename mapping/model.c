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

static inline void put_described(struct value *value, const struct binding *binding,
                                 const struct description *description)
{
    const char *member = (const char *)description + binding->offset;
    int64_t code;
    memcpy(&code, member, sizeof code);
    if (binding->kind == BOUND_TO_TEXT)
        *value = value_text(member);
    else if (code == UNKNOWN)
        value->type = TYPE_MISSING;
    else if (binding->kind == BOUND_TO_NAME)
        *value = value_text(binding->names[code]);
    else if (binding->digits)
        *value = value_identifier((uint64_t)code, binding->digits);
    else
        *value = value_integer(code);
}

void model_set_description(struct table *table, const struct description *description)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const struct binding *binding = binding_of(&table->columns[i]);
        struct value value = VALUE_MISSING;
        if (!binding || binding->kind > BOUND_TO_CODE)
            continue;
        put_described(&value, binding, description);
        table_set_at(table, i, value);
    }
}

static inline void put_count(struct value *value, const struct column *column, uint128 count)
{
    *value = value_count(count);
    value->type = (uint8_t)column->type;
    value->digits = (uint8_t)binding_of(column)->digits;
}

/* Values are built in place: copying one just after its parts were stored stalls the processor. */
__attribute__((always_inline)) static inline void
put_value(struct value *value, const struct column *column, const struct sample *sample,
          const struct divisors *divisors, struct model_texts *texts)
{
    const struct binding *binding = binding_of(column);
    switch (binding->kind) {
    case BOUND_TO_START:
    case BOUND_TO_END:
        *value = value_instant(binding->kind == BOUND_TO_START ? sample->start : sample->end);
        break;
    case BOUND_TO_SECONDS:
        *value = value_real(sample_real(sample, COUNT_MICROSECONDS) / 1e6);
        break;
    case BOUND_TO_VERSION:
        *value = value_integer(SCHEMA_VERSION);
        break;
    case BOUND_TO_COUNT:
        put_count(value, column, sample->counts[binding->count]);
        break;
    case BOUND_TO_HISTOGRAM:
        *value = value_text(histogram_format(&sample->response_times[binding->offset],
                                             &texts->histograms[binding->offset]));
        break;
    case BOUND_TO_RATE:
        *value = value_real(binding->scale * figure_rate(sample, divisors, binding->count));
        break;
    case BOUND_TO_RATIO:
        *value = value_real(binding->scale * sample_real(sample, binding->count) /
                            sample_real(sample, binding->divisor));
        break;
    case BOUND_TO_FIGURE:
        *value = value_real(binding->figure(sample, divisors));
        break;
    default:
        put_described(value, binding, sample->description);
    }
}

void model_values(const struct column *columns, size_t count, const struct sample *sample,
                  const struct divisors *divisors, struct model_texts *texts, struct value *values)
{
    /* Most columns are null for any one type of function. Those that name no count have this one.
     */
    uint64_t present = sample->present | COUNT_BIT(COUNT_MICROSECONDS);
    for (size_t i = 0; i < count; i++) {
        if (present & COUNT_BIT(binding_of(&columns[i])->count))
            put_value(&values[i], &columns[i], sample, divisors, texts);
        else
            values[i].type = TYPE_MISSING;
    }
}
