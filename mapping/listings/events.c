/* z/VM's event records, in order of time and each once. */
#include "mapping/listings/listings.h"

#include "mapping/listings/kept_records.h"
#include "mapping/model/model.h"
#include "mapping/sources/zvm.h"

#define RECORDED(name, type, description, field)               \
    {                                                          \
        name, TYPE_##type, UNIT_NONE, description, field, NULL \
    }

static const struct column recorded_columns[] = {
    RECORDED("device", IDENTIFIER, "Number of the channel device that was varied", "RDEVDEV"),
    RECORDED("device_type", IDENTIFIER, "Its type, such as 0x3390", "RDEVDVID"),
    RECORDED("volume", TEXT, "Its volume serial", "RDEVSER"),
    RECORDED("issuer", TEXT, "Who attached or detached the function", "VMDUSERI"),
    RECORDED("error_code", IDENTIFIER, "PCI error code", "ERRCODE"),
    RECORDED("lost_records", COUNT, "Event records that the monitor lost", "LOSTRCCT"),
};

static bool is_event(const struct record *record)
{
    return record->type->event != NULL;
}

const struct purpose events_purpose = {.keeps = is_event};

void events_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("time", INSTANT, NONE, "When it happened"),
        COLUMN("event", TEXT, NONE,
               "attach, detach, enable, disable, error, add, delete, modify, vary_on, vary_off or "
               "lost_events"),
        COLUMN("record", TEXT, NONE, "The kind of record, such as D6R36"),
        COLUMN("detail", TEXT, NONE, "What a code in the record means"),
    };
    table_init(table, "events",
               "!time,!event,!system,!pfid,owner,device,detail,lost_records,type,pchid,error_code,"
               "volume,issuer");
    table_add_columns(table, columns, 3);
    model_add_columns(table,
                      "platform,machine,system,lpar,pfid,virtual_pfid,pchid,port,type,owner");
    TABLE_ADD_COLUMNS(table, recorded_columns);
    table_add_columns(table, columns + 3, 1);
}

static const char *error_meaning(uint64_t code)
{
    static const char *const meanings[] = {
        [0x01] = "DMA with no translations registered",
        [0x02] = "DMA address out of range",
        [0x03] = "invalid translation anchor",
        [0x04] = "DMA write refused by the anchor",
        [0x05] = "DMA write refused in translation",
        [0x06] = "storage key",
        [0x07] = "invalid table entry",
        [0x08] = "table length",
        [0x09] = "table type",
        [0x0A] = "invalid main-storage address",
        [0x0B] = "system error",
        [0x2A] = "measurement block address",
        [0x2B] = "measurement block update",
        [0x2C] = "measurement block protection",
        [0x30] = "configuration",
        [0x3A] = "service action",
        [0x3B] = "permanent error",
    };
    if (code >= 0x10 && code <= 0x13)
        return "interrupt error";
    return code < LENGTH_OF(meanings) ? meanings[code] : NULL;
}

static const char *detail_of(const struct layout *layout, struct section section)
{

    static const char *const operations[] = {
        [4] = "register DMA", [5] = "unregister DMA", [6] = "re-register DMA"};
    if (layout == &monitor_error)
        return error_meaning(field_number(section, &IODPER_ERRCODE));
    if (layout == &monitor_modify && field_number(section, &IODPMD_MODOP) < LENGTH_OF(operations))
        return operations[field_number(section, &IODPMD_MODOP)];
    if (layout == &monitor_disable && field_number(section, &IODPDS_FLAGS) & DSNOSUCC)
        return "not issued, or failed";
    return NULL;
}

/*
 * Overlapping files repeat an event. Its copies are sorted next to each other, but so are equal
 * events of other systems.
 */
struct event_lister {
    struct table *table;
    struct buffer record;
    ARRAY(const struct description *) systems; /* that wrote `record` */
};

static void add_event(struct table *table, const struct description *function, struct bytes bytes)
{
    struct section section = {.bytes = bytes};
    struct record_kind kind = {FAMILY_MONITOR, (uint16_t)field_number(section, &MRHDRDM),
                               (int32_t)field_number(section, &MRHDRRC)};
    const struct record_type *type = record_type_find(kind);
    model_set_description(table, function);
    table_set(table, "time", value_instant(zvm_time(bytes) / 1000));
    table_set(table, "event", value_text(type->event));
    table_set(table, "record", value_text(record_kind_name(kind).text));
    table_set(table, "detail", value_text(detail_of(type->layout, section)));
    for (size_t i = 0; i < LENGTH_OF(recorded_columns); i++) {
        struct field_text text;
        table_set(
            table, recorded_columns[i].name,
            field_value(section, layout_find(type->layout, recorded_columns[i].source), &text));
    }
    table_end_row(table);
}

static int compare_systems(const void *left, const void *right)
{
    return description_compare(*(void *const *)left, *(void *const *)right);
}

static bool add_held_events(struct event_lister *lister)
{
    ARRAY_SORT(lister->systems, compare_systems);
    for (size_t i = 0; i < lister->systems.count; i++)
        if (i == 0 || lister->systems.items[i] != lister->systems.items[i - 1])
            add_event(lister->table, lister->systems.items[i], buffer_bytes(&lister->record));
    lister->systems.count = lister->record.length = 0;
    return !lister->table->failed;
}

bool events_take(void *context, const struct kept_record *kept)
{
    if (!kept->record.type || !is_event(&kept->record))
        return true;
    struct event_lister *lister = context;
    struct bytes bytes = kept->record.bytes;
    if (bytes.length != lister->record.length ||
        !bytes_match(buffer_bytes(&lister->record), 0, bytes.data, bytes.length)) {
        if (!add_held_events(lister))
            return false;
        buffer_append(&lister->record, bytes.data, bytes.length);
    }
    return !lister->record.failed && ARRAY_PUSH(lister->systems, kept->functions[0]);
}

struct event_lister *events_begin(struct table *table)
{
    struct event_lister *lister = calloc(1, sizeof *lister);
    if (lister)
        lister->table = table;
    return lister;
}

bool events_end(struct event_lister *lister, bool is_complete)
{
    if (!lister)
        return false;
    is_complete = is_complete && add_held_events(lister);
    buffer_free(&lister->record);
    free(lister->systems.items);
    free(lister);
    return is_complete;
}

bool events_fill(struct table *table, struct dataset *dataset)
{
    struct event_lister *lister = events_begin(table);
    return events_end(lister, lister && dataset_each_kept_record(dataset, events_take, lister));
}
