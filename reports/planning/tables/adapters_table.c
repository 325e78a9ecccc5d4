/* The table of `adapters`, which is an adapters file for the user to complete. */
#include "reports/planning/tables/tables.h"

#include <stdio.h>

#include "mapping/model/model.h"

void adapters_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("speed_gbps", REAL, GIGABITS_PER_SECOND, "Link speed; fill it in where it is empty"),
        COLUMN("label", TEXT, NONE, "A name for the port"),
        COLUMN("card", TEXT, NONE, "The same for PCHIDs that fail together"),
        COLUMN("speed_source", TEXT, NONE, "Where the speed came from, as in capacity"),
        COLUMN("peak_mb_per_s", REAL, MEGABYTES_PER_SECOND, "Highest slot in the busier direction"),
    };
    table_init(table, "adapters", NULL);
    model_add_columns(table, "machine,pchid,port");
    table_add_columns(table, columns, 3);
    model_add_columns(table, "type,device_name,pnet_id");
    table_add_columns(table, columns + 3, LENGTH_OF(columns) - 3);
}

static const char *device_name_of(const struct port *port)
{
    for (size_t i = port->members.count; i-- > 0;)
        if (port->members.items[i]->latest->device_name[0])
            return port->members.items[i]->latest->device_name;
    return NULL;
}

static void add_port(struct table *table, const struct port_summary *measured)
{
    const struct port *port = measured->port;
    char slot[32] = "";
    if (port->type == FUNCTION_NETWORK_EXPRESS)
        snprintf(slot, sizeof slot, "0x%04X", (unsigned)(port->key.pchid / 4 * 4));
    model_set_description(table, &port->key);
    table_set(table, "speed_gbps", value_real(measured->speed.gbps));
    table_set(table, "label", value_text(port->site.label));
    table_set(table, "card", value_text(port->site.card ? port->site.card : slot));
    table_set(table, "type", name_value(function_type_names, port->type));
    table_set(table, "device_name", value_text(device_name_of(port)));
    table_set(table, "pnet_id", value_text(port->pnet_id));
    table_set(table, "speed_source", value_text(speed_source_names[measured->speed.source]));
    table_set(table, "peak_mb_per_s", value_real(measured->throughput.peak / 1e6));
    table_end_row(table);
}

/* Rows of systems whose machine is unknown would say the same of every machine, and clash. */
static bool is_listed_before(const struct capacity *capacity, size_t index)
{
    const struct description *key = &capacity->views.items[index].port->key;
    for (size_t i = index; !key->machine[0] && i-- > 0;) {
        const struct port_view *other = &capacity->views.items[i];
        if (!other->port->key.machine[0] && other->port->key.pchid == key->pchid &&
            other->port->key.port == key->port && !view_is_retired(other))
            return true;
    }
    return false;
}

void adapters_fill(struct table *table, const struct capacity *capacity)
{
    struct name_list unknown = {0};
    for (size_t i = 0; i < capacity->views.count; i++) {
        const struct port_view *view = &capacity->views.items[i];
        if (view_is_retired(view) || view->port->key.pchid == UNKNOWN ||
            is_listed_before(capacity, i))
            continue;
        add_port(table, view->port->measured);
        if (view_lacks_speed(view))
            name_list_add(&unknown, planned_port_title(view->port).text);
    }
    if (unknown.count > 0)
        diagnose_note(&capacity->settings->diagnostics,
                      "fill in speed_gbps for %s, and give the file to --adapters",
                      name_list_text(&unknown));
    buffer_free(&unknown.names);
}
