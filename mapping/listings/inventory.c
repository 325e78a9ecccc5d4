/* Every PCI function and QDIO device that the records mention, as it was last seen. */
#include "mapping/listings/listings.h"

#include "core/text.h"
#include "mapping/listings/sightings.h"
#include "mapping/model/model.h"
#include "mapping/sources/fields.h"
#include "readers/layouts/monitor_record.h"

/* Columns that show a field of the latest record that has it, by IBM's name without the prefix. */
#define RECORDED(name, type, unit, description, field)           \
    {                                                            \
        name, TYPE_##type, UNIT_##unit, description, field, NULL \
    }

static const struct column recorded_columns[] = {
    RECORDED("virtual_function", COUNT, NONE, "Virtual function number on the adapter", "PVFN"),
    RECORDED("model", TEXT, NONE, "NVMe model", "IDCMN"),
    RECORDED("serial", TEXT, NONE, "NVMe serial number", "IDCSN"),
    RECORDED("firmware", TEXT, NONE, "NVMe firmware revision", "IDCFR"),
    RECORDED("life_used_pct", COUNT, PERCENT, "The drive's estimate of its life used", "LSHPCTUS"),
    RECORDED("virtual_device", IDENTIFIER, NONE, "The QDIO device number that the guest sees",
             "VDEVDEV"),
    RECORDED("input_queues", COUNT, NONE, "QDIO input queues", "QDINPCT"),
    RECORDED("output_queues", COUNT, NONE, "QDIO output queues", "QDIOUTCT"),
    RECORDED("bytes_in", COUNT, BYTES,
             "Running total of bytes from the QDIO adapter; null for FCP, where it is wrong",
             "BYFRA"),
    RECORDED("bytes_out", COUNT, BYTES, "Running total of bytes to it; null for FCP", "BYTOA"),
    RECORDED("buffers_in", COUNT, ITEMS, "Running total of buffers from the QDIO adapter", "BFFRA"),
    RECORDED("buffers_out", COUNT, ITEMS, "Running total of buffers to it", "BFTOA"),
};

enum { QDIO_FORMAT_FCP = 1, BLOCK_BYTES = 512 };

struct item_key {
    struct description function;
    int64_t device;
};

struct item {
    struct item_key key;
    struct description latest;
    bool is_seen, is_measured;
    int64_t first_seen, last_seen, qdio_format, capacity_blocks;
    struct value values[LENGTH_OF(recorded_columns)];
    struct field_text texts[LENGTH_OF(recorded_columns)];
};

static bool names_device(const struct record_type *type)
{
    return type->role != ROLE_NONE && type->role != ROLE_SYSTEM && type->role != ROLE_RMF_MACHINE;
}

const struct purpose inventory_purpose = {.keeps = names_device};

void inventory_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("kind", TEXT, NONE, "pci, or for a QDIO device qdio, fcp or hipersockets"),
        COLUMN("device", IDENTIFIER, NONE, "Real number of a QDIO device"),
        COLUMN("measured", TEXT, NONE, "yes if there is an activity record for it, else no"),
        COLUMN("first_seen", INSTANT, NONE, "Its earliest record"),
        COLUMN("last_seen", INSTANT, NONE, "Its latest record"),
        COLUMN("capacity_bytes", COUNT, BYTES, "NVMe capacity"),
    };
    table_init(
        table, "inventory",
        "!system,!pfid,!device,type,status,kind,pchid,port,owner,bytes_in,bytes_out,model,machine,"
        "pnet_id,measured,capacity_bytes,serial,last_seen");
    model_add_columns(table, "platform,machine,system,lpar,sysplex,pfid");
    table_add_columns(table, columns, 2);
    model_add_columns(table, "virtual_pfid,pchid,port,type,type_code,device_id,device_name,owner,"
                             "pnet_id,status,controller");
    table_add_columns(table, columns + 2, LENGTH_OF(columns) - 2);
    TABLE_ADD_COLUMNS(table, recorded_columns);
}

static void record_fields(void *context, const struct layout *layout, struct section section,
                          int index)
{
    (void)index;
    struct item *item = context;
    for (size_t i = 0; i < LENGTH_OF(recorded_columns); i++) {
        const struct field *field = layout_find(layout, recorded_columns[i].source);
        if (field && field_is_present(section, field))
            item->values[i] = field_value(section, field, &item->texts[i]);
    }
    int64_t format = field_code(section, layout_find(layout, "QDIOFMT"));
    if (format != UNKNOWN)
        item->qdio_format = format;
}

static void take_monitor_record(struct item *item, const struct record *record)
{
    struct section fixed = {.bytes = record->bytes};
    record_visit(record->type, record->bytes, &(struct section_visitor){record_fields, item});
    if (record->type->role == ROLE_FUNCTION &&
        field_number(fixed, &MTRPCI_FLAG) & MTRPCI_FLAG_CAPACITY_VALID)
        item->capacity_blocks = field_code(monitor_drive_identity(record->bytes), &MTRPCI_IDCTNCAP);
}

static int64_t status_after(const struct record_type *type, int64_t status)
{
    if (type->layout == &monitor_delete || type->layout == &monitor_function_off)
        return STATUS_OFFLINE;
    if (type->layout == &monitor_error)
        return STATUS_ERROR;
    bool brings_online = type->layout == &monitor_function_on || type->layout == &monitor_attach;
    return type->layout == &monitor_enable || (brings_online && status == STATUS_OFFLINE)
               ? STATUS_ACTIVE
               : status;
}

/* Events and QDIO samples say little of a function, and what they leave out still holds. */
static void update_description(struct item *item, const struct description *function,
                               const struct record_type *type)
{
    bool says_all = type->role == ROLE_RMF_PCIE || type->role == ROLE_FUNCTION ||
                    type->role == ROLE_ACTIVITY || type->role == ROLE_SNAPSHOT;
    if (says_all || !item->is_seen)
        item->latest = *function;
    item->latest.status = status_after(type, item->latest.status);
    if (!says_all && function->owner[0]) {
        bool is_detached = type->layout == &monitor_detach;
        TEXT_COPY(item->latest.owner, is_detached ? "" : function->owner);
        item->latest.virtual_pfid = is_detached ? UNKNOWN : function->virtual_pfid;
    }
}

static bool take_function(struct map *items, const struct sighting *sighting,
                          const struct description *function)
{
    const struct record *record = &sighting->record;
    enum record_role role = record->type->role;
    struct item_key key = {description_key(function, PARTS_OF_FUNCTION), UNKNOWN};
    if (role == ROLE_QDIO)
        key.device = field_code((struct section){.bytes = record->bytes},
                                layout_find(record->type->layout, "RDEVDEV"));
    if (function->pfid == UNKNOWN && key.device == UNKNOWN)
        return true;
    struct item *item = map_obtain(items, &key);
    if (!item)
        return false;
    if (!item->is_seen) {
        item->first_seen = item->last_seen = sighting->start;
        item->qdio_format = item->capacity_blocks = UNKNOWN;
    }
    update_description(item, function, record->type);
    item->is_seen = true;
    item->last_seen = MAXIMUM(item->last_seen, sighting->end);
    item->is_measured |= role == ROLE_RMF_PCIE || role == ROLE_ACTIVITY ||
                         record->type->layout == &monitor_qdio_activity ||
                         (role == ROLE_SNAPSHOT && function->status == STATUS_ACTIVE);
    if (record->kind.family == FAMILY_MONITOR)
        take_monitor_record(item, record);
    return true;
}

static bool take_sighting(void *context, const struct sighting *sighting)
{
    for (size_t i = 0; i < sighting->function_count; i++)
        if (!take_function(context, sighting, sighting->functions[i]))
            return false;
    return true;
}

static int compare_items(const void *left, const void *right)
{
    const struct item_key *first = *(void *const *)left, *second = *(void *const *)right;
    int order = description_compare(&first->function, &second->function);
    return order ? order : ORDER_OF(first->device, second->device);
}

static void add_item(struct table *table, const struct item *item)
{
    static const char *const qdio_kinds[] = {"qdio", "fcp", "hipersockets"};
    bool has_known_format =
        item->qdio_format >= 0 && item->qdio_format < (int64_t)LENGTH_OF(qdio_kinds);
    model_set_description(table, &item->latest);
    table_set(table, "kind",
              value_text(item->key.device == UNKNOWN
                             ? "pci"
                             : qdio_kinds[has_known_format ? item->qdio_format : 0]));
    table_set(table, "device", identifier_value(item->key.device, 4));
    table_set(table, "measured", value_text(item->is_measured ? "yes" : "no"));
    table_set(table, "first_seen", value_instant(item->first_seen));
    table_set(table, "last_seen", value_instant(item->last_seen));
    if (item->capacity_blocks != UNKNOWN)
        table_set(table, "capacity_bytes",
                  value_count((uint128)(uint64_t)item->capacity_blocks * BLOCK_BYTES));
    for (size_t i = 0; i < LENGTH_OF(recorded_columns); i++)
        if (item->qdio_format != QDIO_FORMAT_FCP || recorded_columns[i].unit != UNIT_BYTES)
            table_set(table, recorded_columns[i].name, item->values[i]);
    table_end_row(table);
}

bool inventory_fill(struct table *table, struct dataset *dataset)
{
    struct map items = MAP_OF(struct item_key, struct item);
    bool is_complete = dataset_each_sighting(dataset, take_sighting, &items);
    ARRAY_SORT(items.entries, compare_items);
    for (size_t i = 0; is_complete && i < items.entries.count; i++)
        add_item(table, items.entries.items[i]);
    map_clear(&items, NULL);
    return is_complete && !table->failed;
}
