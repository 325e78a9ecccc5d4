/* Cutting the text of a scenario into changes, and those into words. */
#include "mapping/site/scenario.h"

#include <inttypes.h>

#include "core/text.h"
#include "mapping/site/change_syntax.h"
#include "mapping/site/site_file.h"
#include "readers/text/delimited.h"

#define NO_BREAK_SPACE "\xC2\xA0"

bool change_refuse(const struct change *change, const struct diagnostics *diagnostics,
                   const char *format, ...)
{
    char cause[MESSAGE_SIZE];
    FORMAT_MESSAGE(cause, format);
    if (change->file)
        return diagnose_error(diagnostics, change->file, "line %" PRIu64 ", '%.200s': %s",
                              change->line, change->text, cause);
    return diagnose_error(diagnostics, NULL, "--what-if '%.200s': %s", change->text, cause);
}

void append_quoted_name(struct buffer *text, const char *name)
{
    bool is_plain =
        !strpbrk(name, " ;\"") && !strstr(name, NO_BREAK_SPACE) && *name != '#' && *name != '\'';
    buffer_append_text(text, is_plain ? "" : "\"");
    for (; *name; name++)
        buffer_repeat(text, *name, *name == '"' ? 2 : 1);
    buffer_append_text(text, is_plain ? "" : "\"");
}

static size_t blank_length(const char *at)
{
    return *at == ' ' ? 1 : text_starts_with(at, NO_BREAK_SPACE) ? strlen(NO_BREAK_SPACE) : 0;
}

static bool ends_word(const char *at)
{
    return !*at || *at == ';' || blank_length(at);
}

/* Single quotes count only around a whole word, since a name may hold an apostrophe. */
static char quote_of(const char *word)
{
    const char *closing = *word == '\'' ? strchr(word + 1, '\'') : NULL;
    return closing && ends_word(closing + 1) ? '\'' : '"';
}

/* Quotes keep blanks and semicolons in a name. Returns the end of the word. */
static const char *take_word(const char *at, struct words *words)
{
    char *word = words->items[MINIMUM(words->count, MOST_WORDS - 1)], quote = quote_of(at);
    size_t length = 0;
    bool is_quoted = false;
    for (; *at && (is_quoted || !ends_word(at)); at++) {
        if (*at == quote && !(is_quoted && at[1] == quote)) {
            is_quoted = !is_quoted;
            continue;
        }
        at += *at == quote;
        word[length] = *at;
        length += length + 1 < NAME_SIZE;
    }
    word[length] = '\0';
    words->count++;
    words->is_garbled |=
        is_quoted || length == 0 || length + 1 == NAME_SIZE || words->count >= MOST_WORDS;
    return at;
}

struct scenario_reader {
    struct scenario *scenario;
    const struct diagnostics *diagnostics;
    const char *file;
    uint64_t line;
};

static void change_free(struct change *change)
{
    free(change->text);
    free(change->replaced.items);
}

static bool add_change(struct scenario_reader *reader, const char *text, size_t length,
                       const struct words *words)
{
    struct change change = {
        .text = calloc(length + 1, 1), .file = reader->file, .line = reader->line};
    if (change.text)
        memcpy(change.text, text, length);
    struct buffer complaint = {0};
    if (reader->scenario->changes.count == MOST_CHANGES)
        buffer_format(&complaint, "a scenario is limited to %d changes", MOST_CHANGES);
    bool is_sound =
        change.text && complaint.length == 0 && change_parse(&change, words, &complaint);
    if (change.text && !is_sound)
        change_refuse(&change, reader->diagnostics, "%s", buffer_text(&complaint));
    buffer_free(&complaint);
    if (is_sound && ARRAY_PUSH(reader->scenario->changes, change))
        return true;
    change_free(&change);
    return false;
}

/* A comment begins with a word, since names may hold `#`. */
static bool add_line(struct scenario_reader *reader, const char *at)
{
    struct words words = {0};
    for (const char *start = at, *end = at;;) {
        while (blank_length(at))
            at += blank_length(at);
        if (*at && *at != ';' && *at != '#') {
            start = words.count == 0 ? at : start;
            end = at = take_word(at, &words);
            continue;
        }
        if (words.count > 0 && !add_change(reader, start, (size_t)(end - start), &words))
            return false;
        if (*at++ != ';')
            return true;
        words.count = 0;
    }
}

/* `input` is NULL for the text of an option. */
static bool add_lines(struct scenario_reader *reader, struct bytes rest, struct input *input)
{
    struct buffer line = {0};
    bool is_sound = true;
    for (reader->line = 1; is_sound && rest.length > 0; reader->line++) {
        size_t length = 0;
        while (length < rest.length &&
               !(rest.data[length] && strchr("\r\n\x1A", rest.data[length])))
            length++;
        struct bytes text = bytes_first(rest, length);
        if (BYTES_HAVE(text, 0, UTF8_BYTE_ORDER_MARK))
            text = bytes_after(text, strlen(UTF8_BYTE_ORDER_MARK));
        line.length = 0;
        if (input)
            append_cell_text(&line, text, input);
        else
            text_append_clean(&line, text);
        is_sound = add_line(reader, buffer_text(&line)) && !line.failed;
        rest = bytes_after(rest, length + 1 + BYTES_HAVE(rest, length, "\r\n"));
    }
    buffer_free(&line);
    return is_sound;
}

bool scenario_add(struct scenario *scenario, const char *text,
                  const struct diagnostics *diagnostics)
{
    size_t before = scenario->changes.count;
    return add_lines(&(struct scenario_reader){scenario, diagnostics, NULL, 0}, text_bytes(text),
                     NULL) &&
           (scenario->changes.count > before ||
            diagnose_error(diagnostics, NULL,
                           "--what-if names no change; give one such as 'grow 30%%'"));
}

static bool read_text(void *context, struct stream *text)
{
    return add_lines(context, stream_peek(text, SIZE_MAX), text->input);
}

bool scenario_read(struct scenario *scenario, const char *path,
                   const struct diagnostics *diagnostics)
{
    size_t before = scenario->changes.count;
    if (!site_file_read(path, (struct bytes){0}, read_text,
                        &(struct scenario_reader){scenario, diagnostics, path, 0}, diagnostics))
        return false;
    if (scenario->changes.count == before)
        diagnose(diagnostics, SEVERITY_NOTE, path, NO_OFFSET, "this scenario has no changes");
    return true;
}

/* Commas become blanks, except in quotes. */
static void append_without_commas(struct buffer *list, const char *text)
{
    text_append_clean(list, text_bytes(text));
    bool is_quoted = false;
    for (size_t i = 0; i < list->length; i++) {
        is_quoted ^= list->data[i] == '"';
        if (list->data[i] == ',' && !is_quoted)
            list->data[i] = ' ';
    }
}

bool user_references_add(user_references *users, const char *text)
{
    struct buffer list = {0};
    struct words words = {0};
    size_t before = users->count;
    bool wants_place = false;
    append_without_commas(&list, text);
    for (const char *at = buffer_text(&list); *at && !words.is_garbled; words.count = 0) {
        if (blank_length(at)) {
            at += blank_length(at);
            continue;
        }
        at = take_word(at, &words);
        struct user_reference user = {0};
        TEXT_COPY(user.name, words.items[0]);
        bool is_on = users->count > before && text_same(user.name, "on");
        if (wants_place)
            TEXT_COPY(users->items[users->count - 1].place, user.name);
        else if (!is_on)
            words.is_garbled |= !ARRAY_PUSH(*users, user);
        wants_place = is_on && !wants_place;
    }
    buffer_free(&list);
    return !words.is_garbled && !wants_place && users->count > before;
}

void scenario_free(struct scenario *scenario)
{
    for (size_t i = 0; i < scenario->changes.count; i++)
        change_free(&scenario->changes.items[i]);
    free(scenario->changes.items);
}
