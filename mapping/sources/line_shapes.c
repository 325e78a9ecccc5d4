#include "mapping/sources/line_shapes.h"

#include "core/clock.h"
#include "core/text.h"

/* Beyond this many, all are forgotten. Each takes about 2 KiB. */
enum {
    MOST_SHAPES = 16384,
    MOST_DIGITS = 38,
    INSTANT_LENGTH = sizeof(struct known_instant){0}.text
};

struct fixed_count {
    enum count count;
    uint128 value;
};

struct shape {
    uint64_t hash;      /* of the outline. Only a match proves anything. */
    struct shape *next; /* came after this one last time: intervals repeat the functions in order */
    struct outline outline;
    uint64_t present;
    ARRAY(struct fixed_count) fixed;
    struct description description;
};

/* The line is followed by a line end or a comma, which stops every run of digits. */
struct cursor {
    const uint8_t *at, *end;
    bool failed;
};

/* No leading zero, as JSON demands. */
static inline uint128 take_whole(struct cursor *cursor)
{
    enum { DIGITS_OF_64_BITS = 19 };
    const uint8_t *start = cursor->at, *at = start;
    uint64_t low = 0;
    for (; is_digit(*at); at++)
        low = 10 * low + (uint64_t)(*at - '0');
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
    cursor->failed |= take_whole(cursor) > INT64_MAX;
    if (*cursor->at != '.')
        return;
    cursor->failed |= !is_digit(*++cursor->at);
    while (is_digit(*cursor->at))
        cursor->at++;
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

static inline void take_gap(struct line_shapes *shapes, struct cursor *cursor, struct gap gap,
                            struct sample *sample)
{
    if (gap.kind == GAP_COUNT)
        sample->counts[gap.target] = take_whole(cursor);
    else if (gap.kind == GAP_DERIVED)
        skip_real(cursor);
    else if (gap.kind == GAP_SECONDS)
        sample->counts[gap.target] = take_millionths(cursor);
    else if (gap.kind == GAP_START)
        sample->start = take_instant(cursor, &shapes->instants[0]);
    else if (gap.kind == GAP_END)
        sample->end = take_instant(cursor, &shapes->instants[1]);
    else if (gap.kind == GAP_HISTOGRAM)
        take_histogram(cursor, &sample->response_times[gap.target]);
}

static bool match(struct line_shapes *shapes, const struct shape *shape, struct bytes line,
                  struct sample *sample)
{
    struct cursor cursor = {line.data, line.data + line.length, false};
    const char *text = shape->outline.text.data;
    sample_clear(sample);
    for (size_t i = 0; i < shape->outline.gaps.count && !cursor.failed; i++) {
        struct gap gap = shape->outline.gaps.items[i];
        if (cursor.end - cursor.at < gap.text_length ||
            (gap.text_length == 1 ? *cursor.at != (uint8_t)*text
                                  : memcmp(cursor.at, text, gap.text_length) != 0))
            return false;
        text += gap.text_length;
        cursor.at += gap.text_length;
        take_gap(shapes, &cursor, gap, sample);
    }
    sample->present = shape->present;
    for (size_t i = 0; i < shape->fixed.count; i++)
        sample->counts[shape->fixed.items[i].count] = shape->fixed.items[i].value;
    return !cursor.failed && cursor.at == cursor.end;
}

static void free_outline(struct outline *outline)
{
    buffer_free(&outline->text);
    free(outline->gaps.items);
}

static void release_shape(void *entry)
{
    free_outline(&((struct shape *)entry)->outline);
    free(((struct shape *)entry)->fixed.items);
}

static void forget_shapes(struct line_shapes *shapes)
{
    map_clear(&shapes->shapes, release_shape);
    shapes->shapes = MAP_OF(uint64_t, struct shape);
    shapes->latest = NULL;
}

/* Notes are given for each input, so each starts afresh. A name that comes twice is no column's. */
static void begin_table(struct line_shapes *shapes, const struct input *input,
                        const struct text_line *line)
{
    forget_shapes(shapes);
    shapes->input = input;
    shapes->header_offset = line->header_offset;
    bool is_named[MOST_COLUMNS] = {false};
    const char *name = line->header;
    for (size_t i = 0; i < MINIMUM(line->column_count, MOST_COLUMNS);
         i++, name += strlen(name) + 1) {
        const struct column *column = model_column_named(name);
        shapes->csv_columns[i] = column && !is_named[column - model_columns] ? column : NULL;
        if (column)
            is_named[column - model_columns] = true;
    }
}

static uint64_t hash_outline(const struct outline *outline)
{
    return hash_bytes(outline->text.data, outline->text.length) * 31 +
           hash_bytes(outline->gaps.items, outline->gaps.count * sizeof *outline->gaps.items);
}

static const struct description *follow(struct line_shapes *shapes, struct shape *shape)
{
    if (shapes->latest)
        shapes->latest->next = shape;
    shapes->latest = shape;
    return &shape->description;
}

const struct description *line_shapes_match(struct line_shapes *shapes, struct stream *stream,
                                            const struct text_line *line, struct sample *sample)
{
    if (stream->input != shapes->input || line->header_offset != shapes->header_offset)
        begin_table(shapes, stream->input, line);
    shapes->has_traced = false;
    struct shape *shape = shapes->latest ? shapes->latest->next : NULL;
    if (shape && match(shapes, shape, line->bytes, sample))
        return follow(shapes, shape);
    if (!outline_trace(&shapes->traced, line, shapes->csv_columns))
        return NULL;
    uint64_t hash = hash_outline(&shapes->traced);
    if ((shape = map_find(&shapes->shapes, &hash)))
        return match(shapes, shape, line->bytes, sample) ? follow(shapes, shape) : NULL;
    /* Cells that a match would not take may have told the parsers something else. */
    shapes->has_traced =
        match(shapes, &(struct shape){.outline = shapes->traced}, line->bytes, sample);
    shapes->traced_offset = stream->offset;
    return NULL;
}

static bool keep_fixed_counts(struct shape *shape, const struct sample *sample)
{
    uint64_t fixed = shape->present = sample->present;
    for (size_t i = 0; i < shape->outline.gaps.count; i++) {
        struct gap gap = shape->outline.gaps.items[i];
        if (gap.kind == GAP_COUNT || gap.kind == GAP_SECONDS)
            fixed &= ~COUNT_BIT(gap.target);
    }
    while (fixed) {
        enum count count = take_count(&fixed);
        if (!ARRAY_PUSH(shape->fixed, ((struct fixed_count){count, sample->counts[count]})))
            return false;
    }
    return true;
}

void line_shapes_learn(struct line_shapes *shapes, uint64_t offset,
                       const struct description *description, const struct sample *sample)
{
    if (!shapes->has_traced || shapes->traced_offset != offset)
        return;
    shapes->has_traced = false;
    if (shapes->shapes.entries.count == MOST_SHAPES)
        forget_shapes(shapes);
    uint64_t hash = hash_outline(&shapes->traced);
    struct shape *shape = map_obtain(&shapes->shapes, &hash);
    if (!shape)
        return;
    shape->outline = shapes->traced;
    shapes->traced = (struct outline){0};
    shape->description = *description;
    if (keep_fixed_counts(shape, sample))
        follow(shapes, shape);
    else
        forget_shapes(shapes);
}

void line_shapes_free(struct line_shapes *shapes)
{
    forget_shapes(shapes);
    free_outline(&shapes->traced);
}
