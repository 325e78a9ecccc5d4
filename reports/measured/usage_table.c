/* The tables of `usage`. */
#include "reports/measured/usage.h"

#include "core/text.h"
#include "mapping/model/model.h"

static bool is_measurement(const struct column *column, unsigned by)
{
    const struct binding *binding = binding_of(column);
    bool is_level = binding->kind == BOUND_TO_COUNT && binding->summing == SUMMING_LATEST;
    return binding->kind >= BOUND_TO_COUNT && (by & BY(FUNCTION) || !is_level);
}

#define RATES "mb_in_per_s,mb_out_per_s,utilization_pct,busy_pct,"
#define OF_FUNCTIONS "!system,!pfid,owner," RATES "pchid,port,type,machine,requests_per_s,"
#define OF_OTHERS \
    "?platform,?machine,?system,!pfid,!pchid,?port,!owner,?type,!pnet_id," RATES "requests_per_s,"

static const char *brief_of(struct usage_choice choice)
{
    if (choice.of_response_times)
        return "?system,?pfid,!direction,!below_us,share_pct,samples,owner,pchid,port,from_us,type,"
               "start";
    if (choice.by & BY(FUNCTION))
        return choice.period.every ? "!start," OF_FUNCTIONS "loads_per_s"
                                   : OF_FUNCTIONS "bytes_in,bytes_out,seconds";
    return choice.period.every ? "!start," OF_OTHERS "loads_per_s"
                               : OF_OTHERS "bytes_in,bytes_out,seconds";
}

static const struct column per_mb_columns[OPERATION_KINDS] = {
    COLUMN("loads_per_mb", REAL, NONE,
           "PCI loads for each MB, in plus out, that the same rows moved"),
    COLUMN("stores_per_mb", REAL, NONE, "PCI stores for each such MB"),
    COLUMN("store_blocks_per_mb", REAL, NONE, "PCI store blocks for each such MB"),
    COLUMN("refreshes_per_mb", REAL, NONE, "Refreshes of DMA translations for each such MB"),
};

void usage_table(struct table *table, struct usage_choice choice)
{

    static const struct column period_columns[] = {
        COLUMN("start", INSTANT, NONE,
               "Start of the period; with --every all, of the group's data"),
        COLUMN("end", INSTANT, NONE, "Its end"),
        COLUMN("seconds", REAL, SECONDS,
               "By function the sum of its seconds; otherwise the time that any row covers"),
        COLUMN("functions", COUNT, NONE, "Functions in the group"),
    };
    static const struct column bucket_columns[] = {
        COLUMN("direction", TEXT, NONE, "read or write"),
        COLUMN("from_us", COUNT, MICROSECONDS, "Lower limit of the bucket"),
        COLUMN("below_us", COUNT, MICROSECONDS, "Its upper limit; null for the last"),
        COLUMN("samples", COUNT, ITEMS, "Responses in the bucket"),
        COLUMN("share_pct", REAL, PERCENT, "Their part of all in this direction"),
    };
    table_init(table, groupings_usage_name(choice.by), brief_of(choice));
    if (choice.of_response_times)
        table->name = "response_times";
    groupings_add_columns(table, choice.by);
    /* It tells apart the adapters of machines that are not known. */
    model_add_columns(table, groupings_parts(choice.by) & PART_PCHID ? "system" : "");
    TABLE_ADD_COLUMNS(table, period_columns);
    if (choice.of_response_times) {
        TABLE_ADD_COLUMNS(table, bucket_columns);
        return;
    }
    for (size_t i = 0; i < model_column_count; i++) {
        if (binding_of(&model_columns[i])->kind == BOUND_TO_VERSION)
            TABLE_ADD_COLUMNS(table, per_mb_columns);
        if (is_measurement(&model_columns[i], choice.by))
            table_add_columns(table, &model_columns[i], 1);
    }
}

static double seconds_of(const struct usage *usage, const struct usage_cell *cell)
{
    if (usage->choice.by & BY(FUNCTION))
        return sample_real(&cell->tally->totals, COUNT_MICROSECONDS) / 1e6;
    return coverage_seconds(&cell->covered, INT64_MIN, INT64_MAX);
}

static void set_period(const struct usage *usage, const struct description *key,
                       const struct usage_cell *cell)
{
    struct table *table = usage->table;
    unsigned by = usage->choice.by;
    struct description shown = by & (BY(FUNCTION) | BY(SYSTEM)) ? *cell->latest : *key;
    shown.type = cell->latest->type;
    shown.port = by & BY(ADAPTER) ? key->port : shown.port;
    TEXT_COPY(shown.pnet_id, key->pnet_id);
    if (cell->has_several_owners)
        shown.owner[0] = '\0';
    model_set_description(table, &shown);
    if (groupings_join_ethernet(by, shown.type))
        table_set(table, "type", value_text("ethernet"));
    struct time_span period =
        usage->choice.period.every ? cell->period : coverage_extent(&cell->covered);
    table_set(table, "start", value_instant(period.start));
    table_set(table, "end", value_instant(period.end));
    table_set(table, "seconds", value_real(seconds_of(usage, cell)));
    table_set(table, "functions", value_count(cell->functions));
}

static bool add_bucket_rows(struct usage *usage, const struct description *key,
                            const struct usage_cell *cell, enum direction direction)
{
    const struct histogram *histogram = &cell->tally->totals.response_times[direction];
    struct table *table = usage->table;
    double all = 0;
    for (size_t i = 0; i < histogram->count; i++)
        all += (double)histogram->samples[i];
    for (size_t i = 0; i < histogram->count; i++) {
        set_period(usage, key, cell);
        table_set(table, "direction", value_text(direction == DIRECTION_READ ? "read" : "write"));
        table_set(table, "from_us", value_count(i > 0 ? histogram->limits[i - 1] : 0));
        table_set(table, "below_us",
                  i + 1 < histogram->count ? value_count(histogram->limits[i]) : VALUE_MISSING);
        table_set(table, "samples", value_count(histogram->samples[i]));
        table_set(table, "share_pct", value_real(100 * (double)histogram->samples[i] / all));
        table_end_row(table);
    }
    return !table->failed;
}

/* The functions of a group run side by side, so their seconds do not add up. */
static void divide_by_covered_time(const struct usage *usage, const struct usage_cell *cell)
{
    struct tally *tally = cell->tally;
    double seconds = seconds_of(usage, cell);
    for (uint64_t rest = usage->sets.added; rest;)
        tally->divisors.seconds[take_count(&rest)] = seconds;
    tally->divisors.seconds[COUNT_WORK_UNITS_MAX] = tally->has_work_maximum ? seconds : 0;
}

bool usage_add_rows(struct usage *usage, const struct description *key, struct usage_cell *cell)
{
    struct tally *tally = cell->tally;
    usage->has_unlike_buckets |= tally->has_unlike_buckets;
    for (size_t direction = 0; tally->has_unlike_buckets && direction < DIRECTION_COUNT;
         direction++)
        tally->totals.response_times[direction].count = 0;
    if (usage->choice.of_response_times)
        return add_bucket_rows(usage, key, cell, DIRECTION_READ) &&
               add_bucket_rows(usage, key, cell, DIRECTION_WRITE);
    if (!(usage->choice.by & BY(FUNCTION)))
        divide_by_covered_time(usage, cell);

    struct table *table = usage->table;
    size_t per_mb = table_find(table, per_mb_columns[0].name);
    struct model_texts texts;
    set_period(usage, key, cell);
    for (size_t i = table_find(table, "functions") + 1; i < table->column_count; i++) {
        struct value value = VALUE_MISSING;
        if (table->columns[i].binding)
            model_values(&table->columns[i], 1, &tally->totals, &tally->divisors, &texts, &value);
        table_set_at(table, i, value);
    }
    for (size_t kind = 0; kind < OPERATION_KINDS; kind++)
        if (tally->per_byte[kind].bytes > 0)
            table_set_at(
                table, per_mb + kind,
                value_real(1e6 * tally->per_byte[kind].operations / tally->per_byte[kind].bytes));
    return table_end_row(table);
}
