#include "mapping/sources/line_patterns.h"

#include "core/clock.h"
#include "core/text.h"

/* Beyond this many, all are forgotten. Each takes 1 to 3 KiB. */
enum {
    MOST_PATTERNS = 16384,
    MOST_DIGITS = 38,
    INSTANT_LENGTH = sizeof(struct known_instant){0}.text
};

struct fixed_count {
    enum count count;
    uint128 value;
};

struct pattern {
    uint64_t hash; /* of the outline. Only a match proves anything. */
    /* Came after this one last time: intervals repeat the functions in order. Only a guess. */
    struct pattern *_Atomic next;
    struct outline outline;
    uint64_t present;
    ARRAY(struct fixed_count) fixed;
    const struct description *description;
};

/* The text ends with a line feed, which stops every run of digits, and then has LINES_SLACK. */
struct cursor {
    const uint8_t *at, *end;
    bool failed;
};

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Eight bytes, the first in the lowest place. */
static inline uint64_t load_word(const void *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return HOST_IS_BIG_ENDIAN ? __builtin_bswap64(word) : word;
}

/*
 * How many of the next eight bytes are digits before any other. Numbers vary in length, so a branch
 * for each digit would be mispredicted once a number.
 */
static inline unsigned leading_digits(const uint8_t *at)
{
    uint64_t values = load_word(at) ^ EACH_BYTE('0');
    uint64_t others = (values | (values + EACH_BYTE(0x80 - 10))) & EACH_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

/* The value of up to eight digits, which are added up in pairs, fours and eights. */
static inline uint64_t digits_value(const uint8_t *at, unsigned count)
{
    unsigned half_shift = 32 - 4 * count;
    uint64_t values = (load_word(at) & EACH_BYTE(0x0F)) << half_shift << half_shift;
    values = (values * 10 + (values >> 8)) & 0x00FF00FF00FF00FF;
    values = (values * 100 + (values >> 16)) & 0x0000FFFF0000FFFF;
    return (values * 10000 + (values >> 32)) & 0xFFFFFFFF;
}

static inline size_t skip_digits(struct cursor *cursor)
{
    const uint8_t *start = cursor->at;
    for (unsigned count = 8; count == 8; cursor->at += count)
        count = leading_digits(cursor->at);
    return (size_t)(cursor->at - start);
}

/* No leading zero, as JSON demands. */
static inline uint128 take_whole(struct cursor *cursor)
{
    enum { DIGITS_OF_64_BITS = 19 };
    static const uint32_t powers_of_ten[] = {1,      10,      100,      1000,     10000,
                                             100000, 1000000, 10000000, 100000000};
    const uint8_t *start = cursor->at, *at = start;
    uint64_t low = 0;
    for (unsigned count = 8; count == 8; at += count) {
        count = leading_digits(at);
        low = low * powers_of_ten[count] + digits_value(at, count);
    }
    size_t length = (size_t)(at - start);
    cursor->at = at;
    cursor->failed |= length == 0 || length > MOST_DIGITS || (*start == '0' && length > 1);
    if (length <= DIGITS_OF_64_BITS)
        return low;
    uint128 wide = 0;
    for (at = start; at < cursor->at; at++)
        wide = 10 * wide + (unsigned)(*at - '0');
    return wide;
}

/* Up to six decimals, and a whole part that json-c takes as it is written. */
static inline uint128 take_millionths(struct cursor *cursor)
{
    uint128 whole = take_whole(cursor);
    uint64_t worth = 1000000, fraction = 0;
    if (*cursor->at == '.') {
        for (cursor->at++; is_digit(*cursor->at) && worth > 1; cursor->at++)
            fraction += (worth /= 10) * (uint64_t)(*cursor->at - '0');
        cursor->failed |= worth == 1000000;
    }
    cursor->failed |= whole > INT64_MAX;
    return whole * 1000000 + fraction;
}

static inline void skip_real(struct cursor *cursor)
{
    enum { DIGITS_THAT_FIT = 18 };
    bool starts_with_zero = *cursor->at == '0';
    size_t length = skip_digits(cursor);
    cursor->failed |= length == 0 || length > DIGITS_THAT_FIT || (starts_with_zero && length > 1);
    if (*cursor->at != '.')
        return;
    cursor->at++;
    cursor->failed |= skip_digits(cursor) == 0;
}

static int64_t take_instant(struct cursor *cursor, struct known_instant *known)
{
    if ((cursor->failed |= cursor->end - cursor->at < INSTANT_LENGTH))
        return 0;
    const uint8_t *start = cursor->at;
    cursor->at += INSTANT_LENGTH;
    if (known->text[0] && memcmp(known->text, start, INSTANT_LENGTH) == 0)
        return known->instant;
    char text[INSTANT_LENGTH + 1] = "";
    bool is_local;
    memcpy(text, start, INSTANT_LENGTH);
    known->text[0] = '\0';
    if (parse_instant(text, &known->instant, &is_local))
        format_instant(known->text, known->instant);
    cursor->failed |= !text[0] || memcmp(known->text, text, INSTANT_LENGTH) != 0;
    return known->instant;
}

static bool take_byte(struct cursor *cursor, char byte)
{
    bool is_there = *cursor->at == (uint8_t)byte;
    cursor->at += is_there;
    return is_there;
}

static void take_histogram(struct cursor *cursor, struct histogram *histogram)
{
    for (bool is_last = false; !is_last && !cursor->failed; histogram->count++) {
        is_last = !take_byte(cursor, '<');
        cursor->failed |= is_last && !(take_byte(cursor, '>') && take_byte(cursor, '='));
        uint128 limit = take_whole(cursor);
        cursor->failed |= !take_byte(cursor, ':');
        uint128 samples = take_whole(cursor);
        cursor->failed |=
            limit > UINT32_MAX || samples > UINT64_MAX ||
            (!is_last && (!take_byte(cursor, ' ') || histogram->count + 1 == MOST_BUCKETS));
        histogram->limits[histogram->count] = (uint32_t)limit;
        histogram->samples[histogram->count] = (uint64_t)samples;
    }
}

static inline void take_gap(struct line_matcher *matcher, struct cursor *cursor, struct gap gap,
                            struct sample *sample)
{
    if (gap.kind == GAP_COUNT)
        sample->counts[gap.target] = take_whole(cursor);
    else if (gap.kind == GAP_DERIVED)
        skip_real(cursor);
    else if (gap.kind == GAP_SECONDS)
        sample->counts[gap.target] = take_millionths(cursor);
    else if (gap.kind == GAP_START)
        sample->start = take_instant(cursor, &matcher->instants[0]);
    else if (gap.kind == GAP_END)
        sample->end = take_instant(cursor, &matcher->instants[1]);
    else if (gap.kind == GAP_HISTOGRAM)
        take_histogram(cursor, &sample->response_times[gap.target]);
}

/* The texts are short, so a call of memcmp would cost more than the comparing. */
static inline bool has_text(const uint8_t *at, const char *text, size_t length)
{
    uint64_t difference = 0;
    for (; length >= 8; length -= 8, at += 8, text += 8)
        difference |= load_word(at) ^ load_word(text);
    return (difference | ((load_word(at) ^ load_word(text)) & ((UINT64_C(1) << 8 * length) - 1))) ==
           0;
}

/* The length of the first line with its end, or 0 if it is not of this pattern. */
static size_t match(struct line_matcher *matcher, const struct pattern *pattern, struct bytes lines,
                    bool is_json, struct sample *sample)
{
    struct cursor cursor = {lines.data, lines.data + lines.length, false};
    const char *text = pattern->outline.text.data;
    sample_clear(sample);
    for (size_t i = 0; i < pattern->outline.gaps.count && !cursor.failed; i++) {
        struct gap gap = pattern->outline.gaps.items[i];
        if (cursor.end - cursor.at <= gap.text_length ||
            !has_text(cursor.at, text, gap.text_length))
            return 0;
        text += gap.text_length;
        cursor.at += gap.text_length;
        take_gap(matcher, &cursor, gap, sample);
    }
    if (cursor.failed)
        return 0;
    sample->present = pattern->present;
    for (size_t i = 0; i < pattern->fixed.count; i++)
        sample->counts[pattern->fixed.items[i].count] = pattern->fixed.items[i].value;
    if (is_json)
        take_byte(&cursor, ',');
    take_byte(&cursor, '\r');
    return take_byte(&cursor, '\n') ? (size_t)(cursor.at - lines.data) : 0;
}

static void release_pattern(void *entry)
{
    outline_free(&((struct pattern *)entry)->outline);
    free(((struct pattern *)entry)->fixed.items);
}

static void forget_patterns(struct line_patterns *patterns, struct line_matcher *matcher)
{
    line_patterns_free(patterns);
    patterns->patterns = MAP_OF(uint64_t, struct pattern);
    matcher->latest = NULL;
}

/* Notes are given for each input, so each starts afresh. A name that comes twice is no column's. */
static void begin_table(struct line_patterns *patterns, const struct text_lines *lines)
{
    patterns->input = lines->input;
    patterns->header_offset = lines->header_offset;
    bool is_named[MOST_COLUMNS] = {false};
    const char *name = lines->header;
    for (size_t i = 0; i < MINIMUM(lines->column_count, MOST_COLUMNS);
         i++, name += strlen(name) + 1) {
        const struct column *column = model_column_named(name);
        patterns->csv_columns[i] = column && !is_named[column - model_columns] ? column : NULL;
        if (column)
            is_named[column - model_columns] = true;
    }
}

void line_patterns_begin(struct line_patterns *patterns, struct line_matcher *matcher,
                         const struct text_lines *lines)
{
    matcher->has_traced = false;
    if (!lines->is_in_turn) {
        matcher->latest = NULL;
    } else if (lines->input != patterns->input || lines->header_offset != patterns->header_offset) {
        forget_patterns(patterns, matcher);
        begin_table(patterns, lines);
    }
}

static uint64_t hash_outline(const struct outline *outline)
{
    return hash_bytes(outline->text.data, outline->text.length) * 31 +
           hash_bytes(outline->gaps.items, outline->gaps.count * sizeof *outline->gaps.items);
}

static void follow(struct line_matcher *matcher, struct pattern *pattern)
{
    if (matcher->latest)
        atomic_store_explicit(&matcher->latest->next, pattern, memory_order_relaxed);
    matcher->latest = pattern;
}

/* Without its end, which in a JSON document includes a comma. */
static struct bytes first_line(struct bytes lines, bool is_json)
{
    lines.length = (size_t)((const uint8_t *)memchr(lines.data, '\n', lines.length) - lines.data);
    lines.length -= lines.length > 0 && lines.data[lines.length - 1] == '\r';
    lines.length -= is_json && lines.length > 0 && lines.data[lines.length - 1] == ',';
    return lines;
}

struct line_match line_patterns_match(const struct line_patterns *patterns,
                                      struct line_matcher *matcher, const struct text_lines *lines,
                                      size_t position, struct sample *sample)
{
    struct bytes rest = bytes_after(lines->bytes, position);
    bool is_json = !lines->header;
    struct pattern *pattern =
        matcher->latest ? atomic_load_explicit(&matcher->latest->next, memory_order_relaxed) : NULL;
    size_t length = pattern && rest.length > 0 ? match(matcher, pattern, rest, is_json, sample) : 0;
    if (length > 0) {
        matcher->latest = pattern;
        return (struct line_match){pattern->description, length};
    }
    if (rest.length == 0 ||
        !outline_trace(&matcher->traced, first_line(rest, is_json), lines, patterns->csv_columns))
        return (struct line_match){0};
    uint64_t hash = hash_outline(&matcher->traced);
    pattern = map_find(&patterns->patterns, &hash);
    length = match(matcher, pattern ? pattern : &(struct pattern){.outline = matcher->traced}, rest,
                   is_json, sample);
    if (pattern && length > 0) {
        follow(matcher, pattern);
        return (struct line_match){pattern->description, length};
    }
    /* Cells that a match would not take may tell the parsers something else. */
    matcher->has_traced = length > 0;
    matcher->traced_offset = lines->offset + position;
    return (struct line_match){0};
}

static bool keep_fixed_counts(struct pattern *pattern, const struct sample *sample)
{
    uint64_t fixed = pattern->present = sample->present;
    for (size_t i = 0; i < pattern->outline.gaps.count; i++) {
        struct gap gap = pattern->outline.gaps.items[i];
        if (gap.kind == GAP_COUNT || gap.kind == GAP_SECONDS)
            fixed &= ~COUNT_BIT(gap.target);
    }
    while (fixed) {
        enum count count = take_count(&fixed);
        if (!ARRAY_PUSH(pattern->fixed, ((struct fixed_count){count, sample->counts[count]})))
            return false;
    }
    return true;
}

void line_patterns_learn(struct line_patterns *patterns, struct line_matcher *matcher,
                         uint64_t offset, const struct description *description,
                         const struct sample *sample)
{
    if (!matcher->has_traced || matcher->traced_offset != offset)
        return;
    matcher->has_traced = false;
    if (patterns->patterns.entries.count == MOST_PATTERNS)
        forget_patterns(patterns, matcher);
    uint64_t hash = hash_outline(&matcher->traced);
    struct pattern *pattern = map_obtain(&patterns->patterns, &hash);
    if (!pattern)
        return;
    pattern->outline = matcher->traced;
    matcher->traced = (struct outline){0};
    pattern->description = description;
    if (keep_fixed_counts(pattern, sample))
        follow(matcher, pattern);
    else
        forget_patterns(patterns, matcher);
}

void line_patterns_free(struct line_patterns *patterns)
{
    map_clear(&patterns->patterns, release_pattern);
}
