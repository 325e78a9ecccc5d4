/* Every field of every record that zpcie reads, under IBM's names, straight from the layouts. */
#include "mapping/listings/listings.h"

#include "core/text.h"
#include "mapping/listings/kept_records.h"

static bool is_any(const struct record *record)
{
    return record->type != NULL;
}

const struct purpose dump_purpose = {.keeps = is_any, .keeps_file_order = true};

bool dump_check_kinds(const char *kinds, struct buffer *complaint)
{
    for (struct record_name item; text_next_item(&kinds, item.text, sizeof item.text);) {
        size_t index = 0;
        while (record_type_at(index) &&
               !text_same(item.text, record_kind_name(record_type_at(index)->kind).text))
            index++;
        if (record_type_at(index))
            continue;
        buffer_format(complaint, "'%s' is not one of the kinds that zpcie reads:", item.text);
        for (size_t i = 0; record_type_at(i); i++)
            buffer_format(complaint, " %s", record_kind_name(record_type_at(i)->kind).text);
        return false;
    }
    return true;
}

struct dumper {
    const char *kinds;
    void (*visit)(void *context, const struct layout *layout, struct section section, int index);
    struct buffer bits, bits_name; /* of the field that is being shown */
    const struct kept_record *kept;

    struct table *table;

    bool (*take)(void *context, struct bytes json);
    void *context;
    struct buffer json;
    const char *array; /* the name of the one that is open, or NULL */
    int index;         /* of its open element */
};

/* Puts the names of the bits that are on into `bits`, and the name for that into `bits_name`. */
static struct value name_bits(struct dumper *dumper, struct section section,
                              const struct field *field)
{
    dumper->bits.length = dumper->bits_name.length = 0;
    flags_append(&dumper->bits, field->flags, field_number(section, field), FLAG_NAMES);
    buffer_append_text(&dumper->bits_name, field->name);
    buffer_append_text(&dumper->bits_name, "_BITS");
    return value_text(buffer_text(&dumper->bits));
}

static bool dump_each(struct dataset *dataset, record_take *take, struct dumper dumper)
{
    bool is_done = dataset_each_kept_record(dataset, take, &dumper) && !dumper.bits.failed &&
                   !dumper.bits_name.failed;
    buffer_free(&dumper.json);
    buffer_free(&dumper.bits);
    buffer_free(&dumper.bits_name);
    return is_done;
}

static bool visit_if_wanted(struct dumper *dumper, const struct kept_record *kept)
{
    if (dumper->kinds && !text_list_has(dumper->kinds, record_kind_name(kept->record.kind).text))
        return false;
    dumper->kept = kept;
    record_visit(kept->record.type, kept->record.bytes,
                 &(struct section_visitor){dumper->visit, dumper});
    return true;
}

/*
 * An SMF record's own length and segment descriptor depend on its transfer, so they are not shown.
 */
void dump_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("file", TEXT, NONE, "The file, or archive:member"),
        COLUMN("offset", COUNT, NONE, "Where the record starts, after unpacking"),
        COLUMN("record", TEXT, NONE, "The kind, such as 74.9 or D6R39"),
        COLUMN("section", TEXT, NONE,
               "The section; JSON nests repeated ones as arrays of this name"),
        COLUMN("index", COUNT, NONE, "Position of a repeated section, from 0"),
        COLUMN("field", TEXT, NONE,
               "IBM's name of the field; in JSON, a key. After a flag field comes NAME_BITS, with "
               "the names of the bits that are on"),
        COLUMN("value", TEXT, NONE,
               "Its value; flags, IDs, clocks and packed decimals are hexadecimal"),
        COLUMN("time", INSTANT, NONE, "The record's time; for SMF, the start of its interval"),
    };
    table_init(table, "dump", "!field,!value,record,offset,section,index");
    TABLE_ADD_COLUMNS(table, columns);
}

/* A record of type 7 does not say how far its clock is from UTC. */
static struct value time_of(const struct kept_record *kept)
{
    return kept->record.type->role == ROLE_SMF_LOSS ? VALUE_MISSING : value_instant(kept->start);
}

static void add_field_row(const struct dumper *dumper, const struct layout *layout, int index,
                          const char *name, struct value value)
{
    struct table *table = dumper->table;
    table_set(table, "file", value_text(dumper->kept->input->name));
    table_set(table, "offset", value_count(dumper->kept->record.offset));
    table_set(table, "record", value_text(record_kind_name(dumper->kept->record.kind).text));
    table_set(table, "section", value_text(layout->name));
    table_set(table, "index", index < 0 ? VALUE_MISSING : value_count((unsigned)index));
    table_set(table, "field", value_text(name));
    table_set(table, "value", value);
    table_set(table, "time", time_of(dumper->kept));
    table_end_row(table);
}

static void add_field_rows(void *context, const struct layout *layout, struct section section,
                           int index)
{
    struct dumper *dumper = context;
    for (size_t i = 0; i < layout->count; i++) {
        const struct field *field = layout->fields[i];
        struct field_text text;
        if (!field_is_present(section, field))
            continue;
        add_field_row(dumper, layout, index, field->name, field_value(section, field, &text));
        if (field->flags) {
            struct value bits = name_bits(dumper, section, field);
            add_field_row(dumper, layout, index, buffer_text(&dumper->bits_name), bits);
        }
    }
}

static bool dump_as_rows(void *context, const struct kept_record *kept)
{
    struct dumper *dumper = context;
    visit_if_wanted(dumper, kept);
    return !dumper->table->failed;
}

bool dump_fill(struct table *table, struct dataset *dataset, const char *kinds)
{
    return dump_each(dataset, dump_as_rows,
                     (struct dumper){.kinds = kinds, .visit = add_field_rows, .table = table});
}

/* Sections of one kind come in a row, and one can be shown in two layouts, one after the other. */
static void enter_section(struct dumper *dumper, const char *name, int index)
{
    bool is_same_array = dumper->array && index >= 0 && strcmp(dumper->array, name) == 0;
    if (is_same_array && index != dumper->index)
        buffer_append_text(&dumper->json, "},{");
    if (!is_same_array && dumper->array)
        buffer_append_text(&dumper->json, "}]");
    if (!is_same_array && index >= 0) {
        buffer_append_text(&dumper->json, ",\"");
        buffer_append_text(&dumper->json, name);
        buffer_append_text(&dumper->json, "\":[{");
    }
    dumper->array = index >= 0 ? name : NULL;
    dumper->index = index;
}

static void add_key(struct dumper *dumper, const char *key, struct value value)
{
    json_append_member(&dumper->json, key, &value);
}

static void add_field_keys(void *context, const struct layout *layout, struct section section,
                           int index)
{
    struct dumper *dumper = context;
    enter_section(dumper, layout->name, index);
    for (size_t i = 0; i < layout->count; i++) {
        const struct field *field = layout->fields[i];
        struct field_text text;
        if (!field_is_present(section, field))
            continue;
        add_key(dumper, field->name, field_value(section, field, &text));
        if (field->flags) {
            struct value bits = name_bits(dumper, section, field);
            add_key(dumper, buffer_text(&dumper->bits_name), bits);
        }
    }
}

static bool dump_as_object(void *context, const struct kept_record *kept)
{
    struct dumper *dumper = context;
    dumper->json.length = 0;
    buffer_append_byte(&dumper->json, '{');
    add_key(dumper, "record", value_text(record_kind_name(kept->record.kind).text));
    add_key(dumper, "file", value_text(kept->input->name));
    add_key(dumper, "offset", value_count(kept->record.offset));
    /* A snapshot has a field of that name. */
    if (kept->record.kind.family != FAMILY_LINUX)
        add_key(dumper, "time", time_of(kept));
    if (!visit_if_wanted(dumper, kept))
        return true;
    enter_section(dumper, "", -1);
    buffer_append_byte(&dumper->json, '}');
    return !dumper->json.failed && dumper->take(dumper->context, buffer_bytes(&dumper->json));
}

bool dump_objects(struct dataset *dataset, const char *kinds,
                  bool (*take)(void *context, struct bytes json), void *context)
{
    return dump_each(
        dataset, dump_as_object,
        (struct dumper){.kinds = kinds, .visit = add_field_keys, .take = take, .context = context});
}
