#include "reports/document/platform_tables.h"

#include "core/text.h"
#include "mapping/model/model.h"
#include "reports/document/observations.h"
#include "reports/measured/compare_shares.h"
#include "reports/planning/tables/wording.h"

#include <stdio.h>

/* Each has the figure of `compare --by adapter` that has this name after the platform's. */
static const struct column side_columns[] = {
    COLUMN("mean", REAL, PER_SECOND, "The platform's mean rate"),
    COLUMN("peak", REAL, PER_SECOND, "Its highest slot"),
    COLUMN("peak_time", INSTANT, NONE, "Start of that slot"),
    COLUMN("link_pct", REAL, PERCENT, "Its 95th percentile as a share of the link"),
};

static void shared_ports_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("adapter", TEXT, NONE, "A port on which two platforms or more have load"),
        COLUMN("label", TEXT, NONE, "Its name in --adapters"),
        COLUMN("metric", TEXT, NONE, "work_units, or the busier of bytes_in and bytes_out"),
    };
    static const struct column user = COLUMN(
        "top_user", TEXT, NONE, "The platform's user with most load there, in both directions");
    table_init(table, "shared_ports", NULL);
    TABLE_ADD_COLUMNS(table, columns);
    model_add_columns(table, "platform");
    TABLE_ADD_COLUMNS(table, side_columns);
    table_add_columns(table, &user, 1);
}

void platform_tables_declare(struct table tables[PLATFORM_TABLE_COUNT])
{
    static const struct column lead = COLUMN(
        "sentence", TEXT, NONE, "Which platform moves more data, or why that cannot be said");
    for (unsigned by = 0; by < COMPARISON_COUNT; by++)
        compare_table(&tables[by], comparison_groupings[by]);
    observations_table(&tables[PLATFORM_OBSERVATIONS], "observations");
    table_init(&tables[PLATFORM_LEAD], "comparison_lead", NULL);
    table_add_columns(&tables[PLATFORM_LEAD], &lead, 1);
    observations_table(&tables[PLATFORM_DIFFERENCES], "differences");
    shared_ports_table(&tables[PLATFORM_SHARED_PORTS]);
}

static struct value side_value(const struct table *table, const struct value *row, size_t platform,
                               const char *ending)
{
    char name[32];
    snprintf(name, sizeof name, "%s_%s", platform_names[platform], ending);
    return row[table_find(table, name)];
}

/* The row of the work, or of the busier direction. NULL unless two platforms have load there. */
static const struct value *find_shared_row(const struct table *table,
                                           const struct compared_group *group)
{
    const struct value *found = NULL;
    double most = 0;
    for (size_t row = group->first_row; row < group->end_row; row++) {
        const char *metric = table_row(table, row)[table_find(table, "metric")].text;
        double all = 0;
        size_t sides = 0;
        for (size_t platform = 0; platform < PLATFORM_COUNT; platform++) {
            struct value total = side_value(table, table_row(table, row), platform, "total");
            sides += total.type != TYPE_MISSING;
            all += fmax(value_as_real(&total), 0);
        }
        if (sides > 1 && (!found || all > most) &&
            text_list_has(group->type == FUNCTION_ZEDC ? "work_units" : "bytes_in,bytes_out",
                          metric)) {
            found = table_row(table, row);
            most = all;
        }
    }
    return found;
}

static void add_shared_port(struct table *table, const struct table *by_adapter,
                            const struct compared_group *group, const struct window_loads *loads)
{
    const struct value *row = find_shared_row(by_adapter, group);
    for (size_t platform = 0; row && platform < PLATFORM_COUNT; platform++) {
        if (side_value(by_adapter, row, platform, "total").type == TYPE_MISSING)
            continue;
        table_set(table, "adapter", value_text(port_title(&group->key, group->type).text));
        table_set(table, "label", row[table_find(by_adapter, "label")]);
        table_set(table, "metric", row[table_find(by_adapter, "metric")]);
        table_set(table, "platform", value_text(platform_names[platform]));
        for (size_t i = 0; i < LENGTH_OF(side_columns); i++)
            table_set(table, side_columns[i].name,
                      side_value(by_adapter, row, platform, side_columns[i].name));
        user_loads users = window_loads_of(loads, group, (int64_t)platform);
        if (users.count > 0 && users.items[0].amount > 0)
            table_set(table, "top_user", value_text(user_name(&users.items[0].key).text));
        free(users.items);
        table_end_row(table);
    }
}

bool platform_tables_fill(struct table tables[PLATFORM_TABLE_COUNT], struct platforms *platforms,
                          const struct roster *roster)
{
    const struct grouping *ports = &platforms->by[COMPARE_BY_ADAPTER].groups;
    if (!platforms_finish(platforms, roster, tables))
        return false;

    struct buffer lead = {0};
    append_lead(&lead, &platforms->by[COMPARE_BY_TYPE]);
    end_sentence(&lead, 0);
    table_take_text(&tables[PLATFORM_LEAD], "sentence", &lead);
    table_end_row(&tables[PLATFORM_LEAD]);
    observations_fill(&tables[PLATFORM_OBSERVATIONS], &tables[PLATFORM_DIFFERENCES], platforms,
                      &tables[COMPARE_BY_ADAPTER]);
    for (size_t i = 0; i < grouping_count(ports); i++)
        add_shared_port(&tables[PLATFORM_SHARED_PORTS], &tables[COMPARE_BY_ADAPTER],
                        grouping_at(ports, i), &platforms->loads);
    return true;
}
