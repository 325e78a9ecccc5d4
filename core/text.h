/* UTF-8 text: making it safe, measuring it and matching it, the same in every locale. */
#pragma once

#include "core/buffer.h"

static inline bool is_digit(int character)
{
    return character >= '0' && character <= '9';
}

static inline char to_lower(char character)
{
    return (char)(character >= 'A' && character <= 'Z' ? character + ('a' - 'A') : character);
}

bool text_is_utf8(struct bytes bytes);

/* The size of the first character of some bytes, or 0 if they do not start as UTF-8. */
size_t text_character_size(struct bytes bytes);

/* Appends one code point as UTF-8. */
void text_append_character(struct buffer *buffer, uint32_t code);

/*
 * Appends text that is safe to show. Line breaks and tabs become blanks; other control
 * characters, changes of writing direction and bytes that are not UTF-8 become `?`.
 */
void text_append_clean(struct buffer *buffer, struct bytes bytes);

/* The same for text in the code page Windows-1252. */
void text_append_windows_1252(struct buffer *buffer, struct bytes bytes);

static inline struct bytes text_bytes(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

/* Copies `text` with its terminator, and returns the position of the terminator. */
static inline char *text_put(char *at, const char *text)
{
    size_t length = strlen(text);
    return (char *)memcpy(at, text, length + 1) + length;
}

/* Terminal columns that `text` takes. */
size_t text_width(const char *text);

/* Equality without regard to the case of ASCII letters. */
bool text_same(const char *left, const char *right);
bool text_starts_with(const char *text, const char *prefix);

/*
 * Copies into a field and pads it with zeros, so that fields compare as bytes. Returns false if the
 * text had to be cut.
 */
bool text_copy(char *field, size_t size, const char *text);
#define TEXT_COPY(field, text) text_copy(field, sizeof(field), text)

/*
 * Copies the next item of a list that is separated by commas or blanks, and steps past it.
 * An item that does not fit is cut. False at the end of the list.
 */
bool text_next_item(const char **list, char *item, size_t size);

/* Whether such a list has `name`, in any letter case. */
bool text_list_has(const char *list, const char *name);

/* Whether a spreadsheet would run `text`, or `text` after its apostrophes, as a formula. */
static inline bool text_is_formula(const char *text)
{
    while (*text == '\'' || *text == ' ')
        text++;
    return *text == '=' || *text == '+' || *text == '-' || *text == '@';
}

/*
 * Finds the word that a mistyped one was meant to be. Offer it every candidate, then read `best`.
 */
struct suggestion {
    const char *word;
    const char *best; /* NULL while nothing is close */
    size_t distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);

/* Appends "did you mean ...?" to a message, if any candidate was close. */
void suggestion_append(const struct suggestion *suggestion, struct buffer *message);

/* Says that `word` is none of `names`, a list that ends with NULL, and which it may have meant. */
void text_append_choices(struct buffer *message, const char *word, const char *const *names);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
