#include "mapping/model/model.h"

#include "core/text.h"

void model_table(struct table *table)
{
    table_init(table, "samples",
               "!start,!system,!pfid,type,mb_in_per_s,mb_out_per_s,pchid,owner,utilization_pct,"
               "busy_pct,port,loads_per_s,stores_per_s,refreshes_per_s,machine");
    table_add_columns(table, model_columns, model_column_count);
}

const struct column *model_column_named(const char *name)
{
    for (size_t i = 0; i < model_column_count; i++)
        if (strcmp(model_columns[i].name, name) == 0)
            return &model_columns[i];
    return NULL;
}

void model_add_columns(struct table *table, const char *names)
{
    for (char name[32]; text_next_item(&names, name, sizeof name);)
        if (model_column_named(name) && table_find(table, name) == table->column_count)
            table_add_columns(table, model_column_named(name), 1);
}

/*
 * These set a value member by member. Made whole and then copied, it would be loaded just after
 * its parts were stored, which stalls the processor for a tenth of a conversion.
 */
static inline void put_whole(struct value *value, const struct column *column, uint128 number)
{
    value->type = (uint8_t)column->type;
    value->digits = (uint8_t)binding_of(column)->digits;
    value->high = (uint64_t)(number >> 64);
    value->low = (uint64_t)number;
}

static inline void put_text(struct value *value, const char *text)
{
    value->type = value_text(text).type;
    value->text = text;
}

static inline void put_real(struct value *value, double real)
{
    value->type = value_real(real).type;
    value->real = real;
}

static inline void put_described(struct value *value, const struct column *column,
                                 const struct description *description, struct user_name *user)
{
    const struct binding *binding = binding_of(column);
    const char *member = (const char *)description + binding->offset;
    int64_t code;
    memcpy(&code, member, sizeof code);
    if (binding->kind == BOUND_TO_USER) {
        *user = user_name(description);
        put_text(value, user->text);
    } else if (binding->kind == BOUND_TO_TEXT)
        put_text(value, member);
    else if (code == UNKNOWN)
        value->type = TYPE_MISSING;
    else if (binding->kind == BOUND_TO_NAME)
        put_text(value, binding->names[code]);
    else
        put_whole(value, column, (uint64_t)code);
}

void model_set_description(struct table *table, const struct description *description)
{
    for (size_t i = 0; i < table->column_count; i++) {
        const struct binding *binding = binding_of(&table->columns[i]);
        struct value value = VALUE_MISSING;
        struct user_name user;
        if (!binding || binding->kind > BOUND_TO_CODE)
            continue;
        put_described(&value, &table->columns[i], description, &user);
        table_set_at(table, i, value);
    }
}

__attribute__((always_inline)) static inline void
put_value(struct value *value, const struct column *column, const struct sample *sample,
          const struct divisors *divisors, struct model_texts *texts)
{
    const struct binding *binding = binding_of(column);
    value->unit = UNIT_NONE;
    switch (binding->kind) {
    case BOUND_TO_START:
    case BOUND_TO_END:
        put_whole(value, column,
                  (uint64_t)(binding->kind == BOUND_TO_START ? sample->start : sample->end));
        break;
    case BOUND_TO_SECONDS:
        put_real(value, sample_real(sample, COUNT_MICROSECONDS) / 1e6);
        break;
    case BOUND_TO_VERSION:
        put_whole(value, column, SCHEMA_VERSION);
        break;
    case BOUND_TO_COUNT:
        put_whole(value, column, sample->counts[binding->count]);
        break;
    case BOUND_TO_HISTOGRAM:
        put_text(value, sample->response_times[binding->offset].count == 0
                            ? NULL
                            : histogram_format(&sample->response_times[binding->offset],
                                               &texts->histograms[binding->offset]));
        break;
    case BOUND_TO_RATE:
        put_real(value, binding->scale * figure_rate(sample, divisors, binding->count));
        break;
    case BOUND_TO_RATIO:
        put_real(value, binding->scale * sample_real(sample, binding->count) /
                            sample_real(sample, binding->divisor));
        break;
    case BOUND_TO_FIGURE:
        put_real(value, binding->figure(sample, divisors));
        break;
    default:
        put_described(value, column, sample->description, &texts->user);
    }
}

void model_values(const struct column *columns, size_t count, const struct sample *sample,
                  const struct divisors *divisors, struct model_texts *texts, struct value *values)
{
    /*
     * Most columns are null for any one type of function. Those that name no count have this one.
     */
    uint64_t present = sample->present | COUNT_BIT(COUNT_MICROSECONDS);
    for (const struct column *column = columns; column < columns + count; column++, values++) {
        if (present & COUNT_BIT(binding_of(column)->count))
            put_value(values, column, sample, divisors, texts);
        else
            values->type = TYPE_MISSING;
    }
}

bool model_column_varies(const struct column *column, const struct sample *sample)
{
    const struct binding *binding = binding_of(column);
    return binding->kind > BOUND_TO_CODE && binding->kind != BOUND_TO_VERSION &&
           (binding->kind == BOUND_TO_HISTOGRAM
                ? sample->response_times[binding->offset].count > 0
                : binding->count == COUNT_MICROSECONDS || sample_has(sample, binding->count));
}

void model_varying_values(const struct column *const *columns, size_t count,
                          const struct sample *sample, struct model_texts *texts,
                          struct value *values)
{
    for (size_t i = 0; i < count; i++)
        put_value(&values[i], columns[i], sample, NULL, texts);
}
