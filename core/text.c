#include "core/text.h"

#define NOT_A_CHARACTER UINT32_MAX

/* Decodes one character and steps past it, or past one byte if it is not UTF-8. */
static uint32_t next_character(struct bytes *bytes)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *at = bytes->data;
    size_t available = bytes->length;
    *bytes = bytes_after(*bytes, 1);
    if (at[0] < 0x80)
        return at[0];
    size_t size = 2U + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    if (at[0] < 0xC2 || at[0] > 0xF4 || size > available)
        return NOT_A_CHARACTER;
    uint32_t code = at[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return NOT_A_CHARACTER;
        code = code << 6 | (at[i] & 0x3FU);
    }
    if (code < least[size] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        return NOT_A_CHARACTER;
    *bytes = bytes_after(*bytes, size - 1);
    return code;
}

size_t text_character_size(struct bytes bytes)
{
    size_t length = bytes.length;
    return next_character(&bytes) == NOT_A_CHARACTER ? 0 : length - bytes.length;
}

bool text_is_utf8(struct bytes bytes)
{
    while (bytes.length > 0)
        if (next_character(&bytes) == NOT_A_CHARACTER)
            return false;
    return true;
}

/* Controls, what turns the direction of text, and the two codes that XML forbids. */
static bool is_unsafe(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF ||
           code == NOT_A_CHARACTER;
}

void text_append_character(struct buffer *buffer, uint32_t code)
{
    if (code < 0x80) {
        buffer_append_byte(buffer, (char)code);
        return;
    }
    unsigned following = 1U + (code >= 0x800) + (code >= 0x10000);
    buffer_append_byte(buffer, (char)(0xFF80U >> following | code >> (6 * following)));
    while (following-- > 0)
        buffer_append_byte(buffer, (char)(0x80 | (code >> (6 * following) & 0x3F)));
}

static void append_safely(struct buffer *buffer, uint32_t code)
{
    bool is_spacing = code == '\t' || code == '\n' || code == '\r';
    text_append_character(buffer, is_spacing ? ' ' : is_unsafe(code) ? '?' : code);
}

void text_append_clean(struct buffer *buffer, struct bytes bytes)
{
    while (bytes.length > 0)
        append_safely(buffer, next_character(&bytes));
}

void text_append_windows_1252(struct buffer *buffer, struct bytes bytes)
{
    /* Windows-1252 is Latin-1 but for these. */
    static const uint16_t from_0x80[32] = {
        0x20AC, '?',    0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, '?',    0x017D, '?',    '?',    0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, '?',    0x017E, 0x0178};
    for (size_t i = 0; i < bytes.length; i++) {
        uint8_t byte = bytes.data[i];
        append_safely(buffer, (byte & 0xE0) == 0x80 ? from_0x80[byte - 0x80] : byte);
    }
}

static bool is_wide(uint32_t code)
{
    return (code >= 0x2E80 && code <= 0xD7A3) || (code >= 0xFF01 && code <= 0xFF60) ||
           (code >= 0x1F300 && code <= 0x3FFFD);
}

size_t text_width(const char *text)
{
    size_t width = 0;
    for (struct bytes rest = text_bytes(text); rest.length > 0;) {
        uint32_t code = next_character(&rest);
        bool combining = code >= 0x300 && code <= 0x36F;
        width += combining ? 0 : 1U + is_wide(code);
    }
    return width;
}

bool text_starts_with(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (to_lower(*text) != to_lower(*prefix))
            return false;
    return true;
}

bool text_same(const char *left, const char *right)
{
    return text_starts_with(left, right) && left[strlen(right)] == '\0';
}

bool text_copy(char *field, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    memmove(field, text, length);
    bool whole = text[length] == '\0';
    memset(field + length, 0, size - length);
    return whole;
}

bool text_next_item(const char **list, char *item, size_t size)
{
    const char *start = *list + strspn(*list, ", ");
    size_t length = strcspn(start, ", ");
    size_t kept = MINIMUM(length, size - 1);
    memcpy(item, start, kept);
    item[kept] = '\0';
    *list = start + length;
    return length > 0;
}

bool text_list_has(const char *list, const char *name)
{
    for (char item[64]; text_next_item(&list, item, sizeof item);)
        if (text_same(item, name))
            return true;
    return false;
}

enum { LONGEST_WORD = 40 };

/* Insertions, deletions, replacements and swaps of neighbours that turn one into the other. */
static size_t edit_distance(const char *left, const char *right)
{
    size_t rows = strnlen(left, LONGEST_WORD);
    size_t columns = strnlen(right, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = cost[i - 1][j - 1] + (to_lower(left[i - 1]) != to_lower(right[j - 1]));
            best = MINIMUM(best, MINIMUM(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                best = MINIMUM(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    size_t length = strlen(suggestion->word);
    size_t distance = edit_distance(suggestion->word, candidate);
    bool close = distance <= 1 + length / 5 ||
                 (length >= 3 && text_starts_with(candidate, suggestion->word));
    if (close && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void suggestion_append(const struct suggestion *suggestion, struct buffer *message)
{
    if (suggestion->best)
        buffer_format(message, "; did you mean '%s'?", suggestion->best);
}

void text_append_choices(struct buffer *message, const char *word, const char *const *names)
{
    struct suggestion suggestion = {.word = word};
    buffer_format(message, "'%s' is not one of", word);
    for (; *names; names++) {
        suggestion_offer(&suggestion, *names);
        buffer_format(message, " %s%s", *names, names[1] ? "," : "");
    }
    suggestion_append(&suggestion, message);
}
