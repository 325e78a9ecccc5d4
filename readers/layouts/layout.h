/* IBM's layouts as tables of fields, and the one bounds-checked way to read them. */
#pragma once

#include "core/buffer.h"
#include "core/ebcdic.h"
#include "core/value.h"

enum field_kind {
    FIELD_UNSIGNED,
    FIELD_SIGNED,
    FIELD_HEX, /* flags, identifiers, clocks and packed decimals */
    FIELD_EBCDIC,
    FIELD_TEXT, /* EBCDIC or ASCII; IBM does not say which */
};

/*
 * What `extract --anonymize` does with a field. A field that declares nothing is private, and is
 * wiped.
 */
enum privacy {
    PRIVATE,
    PUBLIC,
    /* These become pseudonyms. */
    NAMES_SYSTEM,
    NAMES_SYSPLEX,
    NAMES_PARTITION,
    NAMES_USER, /* a job or guest */
    NAMES_VOLUME,
    NAMES_NETWORK,
    NAMES_MACHINE,
    NAMES_DEVICE, /* the serial number of a controller or drive */
    NAMES_BOOT,
};

/* One bit of a flag field. A list of them ends with a mask of 0. */
struct flag {
    uint16_t mask;
    const char *name; /* IBM's; NULL if its documents give none */
    const char *word; /* what it means */
};

struct field {
    const char *name;
    uint16_t offset;
    uint8_t width;
    uint8_t kind;
    uint8_t privacy;
    const struct flag *flags; /* or NULL */
};

struct layout {
    const char *name;
    const struct field *const *fields;
    size_t count;
};

/*
 * A layout is a list macro of FIELD(name, offset, width, kind[, privacy[, flags]]). Its header
 * turns each entry into a constant of that name, and its source file gathers them into the table
 * that `dump` walks.
 */
#define DECLARE_FIELD(name, offset, width, ...) \
    static const struct field name = {#name, offset, width, .kind = FIELD_##__VA_ARGS__};
#define FIELD_ADDRESS(name, ...) &(name),
#define DEFINE_LAYOUT(variable, title, list)                                      \
    static const struct field *const variable##_fields[] = {list(FIELD_ADDRESS)}; \
    const struct layout variable = {title, variable##_fields, LENGTH_OF(variable##_fields)}

/* Bytes that a layout describes. A zeroed section has no fields. */
struct section {
    struct bytes bytes;
    bool is_little_endian;
};

/* A field past the end of its section is missing: records grow from release to release. */
static inline bool field_is_present(struct section section, const struct field *field)
{
    return (size_t)field->offset + field->width <= section.bytes.length;
}

/* 0 if missing. */
static inline uint128 field_wide(struct section section, const struct field *field)
{
    if (!field_is_present(section, field))
        return 0;
    const uint8_t *at = section.bytes.data + field->offset;
    if (!section.is_little_endian && field->width == 8)
        return load64(at);
    if (!section.is_little_endian && field->width == 4)
        return load32(at);
    if (!section.is_little_endian && field->width == 2)
        return load16(at);
    uint128 number = 0;
    for (size_t i = 0; i < field->width; i++)
        number = number << 8 | at[section.is_little_endian ? field->width - 1 - i : i];
    return number;
}

/* For fields of up to eight bytes; 0 if missing. */
static inline uint64_t field_number(struct section section, const struct field *field)
{
    return (uint64_t)field_wide(section, field);
}

int64_t field_signed(struct section section, const struct field *field);

/* Empty if missing. */
void field_text(struct section section, const struct field *field, char *text, size_t size);
#define FIELD_TEXT_INTO(array, section, field) field_text(section, field, array, sizeof(array))

struct field_text {
    char text[EBCDIC_TEXT_SIZE(64)];
};

enum flag_spelling { FLAG_NAMES, FLAG_WORDS };

/* Adds each flag that is on in `bits` to a list with blanks. One without a name gets its word. */
void flags_append(struct buffer *list, const struct flag *flags, uint64_t bits,
                  enum flag_spelling spelling);

/* The value of a field of any kind. Text is kept in `storage`. */
struct value field_value(struct section section, const struct field *field,
                         struct field_text *storage);

/* The field that is called `name` after the record's prefix, or NULL. */
const struct field *layout_find(const struct layout *layout, const char *name);

/* Called for each section of a record. Repeated sections have an `index` from 0; others have -1. */
struct section_visitor {
    void (*visit)(void *context, const struct layout *layout, struct section section, int index);
    void *context;
};
