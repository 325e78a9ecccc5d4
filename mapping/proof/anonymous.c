#include "mapping/proof/anonymous.h"

#include "core/text.h"
#include "readers/layouts/monitor_layouts.h"
#include "readers/layouts/smf_layouts.h"
#include "readers/layouts/snapshot.h"

struct copier {
    struct pseudonyms *pseudonyms;
    const uint8_t *original;
    uint8_t *copy;
    bool is_for_public_fields;
    bool failed;
};

static void put_pseudonym(struct copier *copier, struct section section, const struct field *field,
                          uint8_t *target)
{
    struct field_text name;
    struct pseudonym pseudonym;
    FIELD_TEXT_INTO(name.text, section, field);
    copier->failed |=
        !pseudonym_of(copier->pseudonyms, field->privacy, name.text, field->width, &pseudonym);
    ebcdic_encode(pseudonym.text, target, field->width);
}

static void copy_section(void *context, const struct layout *layout, struct section section,
                         int index)
{
    (void)index;
    struct copier *copier = context;
    for (size_t i = 0; i < layout->count; i++) {
        const struct field *field = layout->fields[i];
        if (!field_is_present(section, field) ||
            (field->privacy == PUBLIC) != copier->is_for_public_fields)
            continue;
        size_t offset = (size_t)(section.bytes.data - copier->original) + field->offset;
        if (field->privacy == PUBLIC)
            memcpy(copier->copy + offset, copier->original + offset, field->width);
        else if (field->privacy == PRIVATE)
            memset(copier->copy + offset, 0, field->width);
        else
            put_pseudonym(copier, section, field, copier->copy + offset);
    }
}

static void copy_fields(struct copier *copier, const struct record *record)
{
    if (record->type)
        record_visit(record->type, record->bytes, &(struct section_visitor){copy_section, copier});
    else
        copy_section(copier, record->kind.family == FAMILY_SMF ? &smf74_header : &monitor_header,
                     (struct section){.bytes = record->bytes}, -1);
}

/* Names go last, so that they win where a wild offset lays a public field over one. */
static bool anonymize_binary(struct pseudonyms *pseudonyms, const struct record *record,
                             struct buffer *copy)
{
    buffer_repeat(copy, 0, record->bytes.length);
    if (copy->failed)
        return false;
    struct copier copier = {pseudonyms, record->bytes.data, (uint8_t *)copy->data, true, false};
    copy_fields(&copier, record);
    copier.is_for_public_fields = false;
    copy_fields(&copier, record);
    return !copier.failed;
}

static bool anonymize_networks(struct pseudonyms *pseudonyms, struct snapshot *snapshot)
{
    static const struct field slot = {"", 0, NETWORK_SLOT_SIZE, FIELD_EBCDIC, NAMES_NETWORK, NULL};
    struct copier copier = {.pseudonyms = pseudonyms};
    for (uint8_t *at = snapshot->networks; at < snapshot->networks + sizeof snapshot->networks;
         at += NETWORK_SLOT_SIZE)
        put_pseudonym(&copier, (struct section){.bytes = {at, NETWORK_SLOT_SIZE}}, &slot, at);
    return !copier.failed;
}

static bool anonymize_snapshot(struct pseudonyms *pseudonyms, struct bytes line,
                               struct buffer *copy)
{
    struct snapshot snapshot;
    snapshot_parse(&snapshot, line);
    bool is_done = anonymize_networks(pseudonyms, &snapshot);
    for (enum snapshot_key key = 0; is_done && key < SNAPSHOT_KEY_COUNT; key++) {
        const struct field *field = &snapshot_fields[key];
        struct pseudonym pseudonym = {""};
        if (field->privacy == PUBLIC || key == SNAPSHOT_UTILITY_STRING)
            continue;
        if (field->privacy != PRIVATE && key < SNAPSHOT_TEXT_COUNT) {
            is_done = pseudonym_of(pseudonyms, field->privacy, snapshot.texts[key], field->width,
                                   &pseudonym);
            TEXT_COPY(snapshot.texts[key], pseudonym.text);
        }
        if (!pseudonym.text[0])
            snapshot.present &= ~(UINT64_C(1) << key);
    }
    snapshot_append(copy, &snapshot);
    copy->length -= !copy->failed; /* a record has no line end */
    return is_done && !copy->failed;
}

bool anonymize_record(struct pseudonyms *pseudonyms, const struct record *record,
                      struct buffer *copy)
{
    copy->length = 0;
    return record->kind.family == FAMILY_LINUX ? anonymize_snapshot(pseudonyms, record->bytes, copy)
                                               : anonymize_binary(pseudonyms, record, copy);
}
