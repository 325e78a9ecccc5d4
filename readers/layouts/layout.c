#include "readers/layouts/layout.h"

#include "core/text.h"

int64_t field_signed(struct section section, const struct field *field)
{
    uint64_t sign = UINT64_C(1) << (8 * field->width - 1);
    return (int64_t)((field_number(section, field) ^ sign) - sign);
}

/* EBCDIC blanks alone would pass for ASCII, but EBCDIC letters and digits do not. */
static bool is_ascii(struct bytes bytes)
{
    bool all_blank = true;
    for (size_t i = 0; i < bytes.length; i++) {
        if (bytes.data[i] < ' ' || bytes.data[i] > '~')
            return false;
        all_blank &= bytes.data[i] == EBCDIC_BLANK;
    }
    return !all_blank;
}

void field_text(struct section section, const struct field *field, char *text, size_t size)
{
    struct bytes bytes = bytes_first(bytes_after(section.bytes, field->offset),
                                     field_is_present(section, field) ? field->width : 0);
    while (field->kind == FIELD_TEXT && bytes.length > 0 &&
           (bytes.data[bytes.length - 1] & ~' ') == 0)
        bytes.length--;
    if (field->kind != FIELD_TEXT || !is_ascii(bytes)) {
        ebcdic_decode(bytes, text, size);
        return;
    }
    bytes = bytes_first(bytes, size - 1);
    memcpy(text, bytes.data, bytes.length);
    text[bytes.length] = '\0';
}

struct value field_value(struct section section, const struct field *field,
                         struct field_text *storage)
{
    if (!field || !field_is_present(section, field))
        return VALUE_MISSING;
    switch (field->kind) {
    case FIELD_UNSIGNED: {
        struct value value = value_count(field_wide(section, field));
        value.type = field->width > 8 ? TYPE_WIDE_COUNT : TYPE_COUNT;
        return value;
    }
    case FIELD_SIGNED:
        return value_integer(field_signed(section, field));
    case FIELD_HEX:
        return value_identifier(field_number(section, field), 2U * field->width);
    default:
        FIELD_TEXT_INTO(storage->text, section, field);
        return value_text(storage->text);
    }
}

const struct field *layout_find(const struct layout *layout, const char *name)
{
    for (size_t i = 0; i < layout->count; i++) {
        const char *separator = strchr(layout->fields[i]->name, '_');
        if (separator && strcmp(separator + 1, name) == 0)
            return layout->fields[i];
    }
    return NULL;
}

void flags_append(struct buffer *list, const struct flag *flags, uint64_t bits,
                  enum flag_spelling spelling)
{
    for (; flags->mask; flags++)
        if (bits & flags->mask)
            buffer_join(list, " ",
                        spelling == FLAG_NAMES && flags->name ? flags->name : flags->word);
}
