/* Every PCI function and QDIO device that the records mention, as it was last seen. */
#include "mapping/listings/listings.h"

#include "core/text.h"
#include "mapping/listings/kept_records.h"
#include "mapping/model/model.h"
#include "mapping/sources/fields.h"
#include "mapping/sources/zvm.h"
#include "readers/layouts/monitor_record.h"
#include "readers/layouts/smf_layouts.h"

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
    RECORDED("power_on_hours", COUNT, HOURS, "The drive's time powered on", "LSHPWRON"),
    RECORDED("error_log_entries", COUNT, ITEMS, "Entries in the drive's error log", "LSHERRCT"),
    RECORDED("warning_temperature_c", INTEGER, CELSIUS, "The temperature at which the drive warns",
             "IDCWCTMP"),
    RECORDED("critical_temperature_c", INTEGER, CELSIUS, "The drive's critical temperature",
             "IDCCCTMP"),
    RECORDED("osa_subtype", TEXT, NONE,
             "iqd, osa, osn, osm, osx, bridged_iqd or iedn_iqd; null unless it is a network device",
             "RDEVOSAS"),
};

enum { QDIO_FORMAT_FCP = 1, BLOCK_BYTES = 512 };

struct item_key {
    struct description function;
    int64_t device;
};

struct item {
    struct item_key key;
    struct description latest;
    const struct description *mentioned_as; /* if `latest` is a copy of it */
    bool is_seen, is_measured;
    struct function_flags flags;
    int64_t first_seen, last_seen, qdio_format, capacity_blocks;
    struct value values[LENGTH_OF(recorded_columns)];
    struct field_text texts[LENGTH_OF(recorded_columns)];
};

/* Of the usual measurements a mention is enough. Only a drive's has more to list. */
static bool has_more_to_list(const struct record *record)
{
    enum record_role role = record->type->role;
    if (role == ROLE_ACTIVITY)
        return monitor_activity_data(record->bytes).layout == &monitor_nvme_data;
    return role != ROLE_NONE && role != ROLE_SYSTEM && role != ROLE_RMF_MACHINE &&
           role != ROLE_RMF_PCIE && role != ROLE_SMF_LOSS;
}

const struct purpose inventory_purpose = {.keeps = has_more_to_list, .keeps_mentions = true};
const struct purpose package_purpose = {
    .keeps = has_more_to_list, .keeps_mentions = true, .keeps_samples = true};

/* The fields of one layout that are listed, since finding them by name is slow. */
struct listed_fields {
    const struct layout *layout;
    bool is_known;
    const struct field *fields[LENGTH_OF(recorded_columns)], *qdio_format;
};

/* The item of a PCI function, by the address of a description. */
struct known_item {
    const struct description *function;
    struct item *item;
};

struct inventory {
    struct table *table;
    struct map items, known, layouts;
    struct item *current;
    bool failed;
};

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
    static const struct column flag_columns[] = {
        {"enabled", TYPE_TEXT, UNIT_NONE, "yes or no; only z/VM tells", "z/VM: CALFLAG", NULL},
        {"state", TYPE_TEXT, UNIT_NONE,
         "A word for each flag that is on, such as configured permanent_error",
         "z/OS: R749PFFL, R749PFF1; z/VM: RPCICFLG", NULL},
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
    TABLE_ADD_COLUMNS(table, flag_columns);
}

static const struct listed_fields *listed_fields_of(struct inventory *inventory,
                                                    const struct layout *layout)
{
    struct listed_fields *listed = map_obtain(&inventory->layouts, &layout);
    inventory->failed |= !listed;
    if (listed && !listed->is_known) {
        for (size_t i = 0; i < LENGTH_OF(recorded_columns); i++)
            listed->fields[i] = layout_find(layout, recorded_columns[i].source);
        listed->qdio_format = layout_find(layout, "QDIOFMT");
        listed->is_known = true;
    }
    return listed;
}

static void record_fields(void *context, const struct layout *layout, struct section section,
                          int index)
{
    (void)index;
    struct item *item = ((struct inventory *)context)->current;
    const struct listed_fields *listed = listed_fields_of(context, layout);
    if (!listed)
        return;
    for (size_t i = 0; i < LENGTH_OF(recorded_columns); i++)
        if (listed->fields[i] && field_is_present(section, listed->fields[i]))
            item->values[i] = field_value(section, listed->fields[i], &item->texts[i]);
    if (field_code(section, listed->qdio_format) != UNKNOWN)
        item->qdio_format = field_code(section, listed->qdio_format);
}

static void update_flags(struct item *item, struct function_flags flags)
{
    if (flags.has_state)
        item->flags = (struct function_flags){true, item->flags.enabled, flags.state};
    if (flags.enabled != ENABLED_UNKNOWN)
        item->flags.enabled = flags.enabled;
}

static void take_monitor_record(struct inventory *inventory, struct item *item,
                                const struct record *record)
{
    struct section fixed = {.bytes = record->bytes};
    inventory->current = item;
    update_flags(item, zvm_flags(record));
    record_visit(record->type, record->bytes, &(struct section_visitor){record_fields, inventory});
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
    bool says_all =
        type->role == ROLE_FUNCTION || type->role == ROLE_ACTIVITY || type->role == ROLE_SNAPSHOT;
    if (says_all || !item->is_seen)
        item->latest = *function;
    item->latest.status = status_after(type, item->latest.status);
    if (!says_all && function->owner[0]) {
        bool is_detached = type->layout == &monitor_detach;
        TEXT_COPY(item->latest.owner, is_detached ? "" : function->owner);
        item->latest.virtual_pfid = is_detached ? UNKNOWN : function->virtual_pfid;
    }
}

static struct item *obtain_item(struct inventory *inventory, const struct description *function,
                                int64_t device, int64_t time)
{
    struct item *item =
        map_obtain(&inventory->items,
                   &(struct item_key){description_key(function, PARTS_OF_FUNCTION), device});
    if (item && !item->is_seen) {
        item->first_seen = item->last_seen = time;
        item->qdio_format = item->capacity_blocks = UNKNOWN;
    }
    return item;
}

static bool take_mention(struct inventory *inventory, const struct kept_record *kept)
{
    const struct description *function = kept->functions[0];
    struct known_item *known =
        map_obtain_by_address(&inventory->known, (const void *[]){function}, 1);
    if (!known ||
        (!known->item && !(known->item = obtain_item(inventory, function, UNKNOWN, kept->start))))
        return false;
    struct item *item = known->item;
    if (item->mentioned_as != function)
        item->latest = *function;
    item->mentioned_as = function;
    update_flags(item, kept->flags);
    item->is_seen = item->is_measured = true;
    item->last_seen = MAXIMUM(item->last_seen, kept->end);
    return true;
}

/* A record that is kept whole tells of one function or device. */
bool inventory_take(void *context, const struct kept_record *kept)
{
    struct inventory *inventory = context;
    const struct record *record = &kept->record;
    const struct description *function = kept->functions[0];
    if (!record->type)
        return take_mention(inventory, kept);
    int64_t device = record->type->role == ROLE_QDIO
                         ? field_code((struct section){.bytes = record->bytes},
                                      layout_find(record->type->layout, "RDEVDEV"))
                         : UNKNOWN;
    if (function->pfid == UNKNOWN && device == UNKNOWN)
        return true;
    struct item *item = obtain_item(inventory, function, device, kept->start);
    if (!item)
        return false;
    update_description(item, function, record->type);
    item->mentioned_as = NULL;
    item->is_seen = true;
    item->last_seen = MAXIMUM(item->last_seen, kept->end);
    item->is_measured |=
        record->type->role == ROLE_ACTIVITY || record->type->layout == &monitor_qdio_activity;
    if (record->kind.family == FAMILY_MONITOR)
        take_monitor_record(inventory, item, record);
    return !inventory->failed;
}

static int compare_items(const void *left, const void *right)
{
    const struct item_key *first = *(void *const *)left, *second = *(void *const *)right;
    int order = description_compare(&first->function, &second->function);
    return order ? order : ORDER_OF(first->device, second->device);
}

static void set_flags(struct table *table, const struct item *item)
{
    static const char *const enabled_names[] = {[ENABLED_YES] = "yes", [ENABLED_NO] = "no"};
    struct buffer words = {0};
    if (item->latest.platform == PLATFORM_ZOS) {
        flags_append(&words, R749PFFL.flags, item->flags.state >> 16, FLAG_WORDS);
        flags_append(&words, R749PFF1.flags, item->flags.state, FLAG_WORDS);
    } else {
        flags_append(&words, IODPAC_RPCICFLG.flags, item->flags.state, FLAG_WORDS);
    }
    table_take_text(table, "state", &words);
    table_set(table, "enabled", value_text(enabled_names[item->flags.enabled]));
}

/* A field's value in the terms of its column. A temperature of 0 kelvin was not given. */
static struct value shown_value(const struct column *column, struct value field)
{
    static const char *const osa_subtypes[] = {NULL,  "iqd", "osa",         "osn",
                                               "osm", "osx", "bridged_iqd", "iedn_iqd"};
    if (field.type != TYPE_COUNT && field.type != TYPE_WIDE_COUNT)
        return field;
    if (column->unit == UNIT_CELSIUS)
        return field.low ? value_integer((int64_t)field.low - ZERO_CELSIUS) : VALUE_MISSING;
    if (column->type == TYPE_TEXT)
        return value_text(field.low < LENGTH_OF(osa_subtypes) ? osa_subtypes[field.low] : "other");
    return value_count(count_of(&field));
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
            table_set(table, recorded_columns[i].name,
                      shown_value(&recorded_columns[i], item->values[i]));
    set_flags(table, item);
    table_end_row(table);
}

struct inventory *inventory_begin(struct table *table)
{
    struct inventory *inventory = malloc(sizeof *inventory);
    if (inventory)
        *inventory = (struct inventory){table, .items = MAP_OF(struct item_key, struct item),
                                        .known = MAP_OF(void *, struct known_item),
                                        .layouts = MAP_OF(void *, struct listed_fields)};
    return inventory;
}

bool inventory_end(struct inventory *inventory, bool is_complete)
{
    if (!inventory)
        return false;
    ARRAY_SORT(inventory->items.entries, compare_items);
    for (size_t i = 0; is_complete && i < inventory->items.entries.count; i++)
        add_item(inventory->table, inventory->items.entries.items[i]);
    is_complete = is_complete && !inventory->table->failed;
    map_clear(&inventory->items, NULL);
    map_clear(&inventory->known, NULL);
    map_clear(&inventory->layouts, NULL);
    free(inventory);
    return is_complete;
}

bool inventory_fill(struct table *table, struct dataset *dataset)
{
    struct inventory *inventory = inventory_begin(table);
    return inventory_end(inventory,
                         inventory && dataset_each_kept_record(dataset, inventory_take, inventory));
}
