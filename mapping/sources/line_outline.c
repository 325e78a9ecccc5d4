/* Telling the fixed text of a stored line from the cells that vary. */
#include "mapping/sources/line_patterns.h"

struct tracer {
    struct outline *outline;
    struct bytes line;
    size_t at, copied; /* positions in the line */
    bool failed;
};

/* IDs and signed numbers seldom change, and count as fixed text. */
static struct gap gap_of(const struct column *column)
{
    const struct binding *binding = binding_of(column);
    bool is_count = column->type == TYPE_COUNT || column->type == TYPE_WIDE_COUNT;
    switch (binding->kind) {
    case BOUND_TO_START:
        return (struct gap){.kind = GAP_START};
    case BOUND_TO_END:
        return (struct gap){.kind = GAP_END};
    case BOUND_TO_SECONDS:
        return (struct gap){.kind = GAP_SECONDS, .target = COUNT_MICROSECONDS};
    case BOUND_TO_COUNT:
        return (struct gap){.kind = is_count ? GAP_COUNT : GAP_NONE,
                            .target = (uint8_t)binding->count};
    case BOUND_TO_HISTOGRAM:
        return (struct gap){.kind = GAP_HISTOGRAM, .target = (uint8_t)binding->offset};
    default:
        return (struct gap){.kind = binding->kind >= BOUND_TO_RATE ? GAP_DERIVED : GAP_NONE};
    }
}

static void add_gap(struct tracer *tracer, struct gap gap, size_t start, size_t end)
{
    gap.text_length = (uint16_t)(start - tracer->copied);
    buffer_append(&tracer->outline->text, tracer->line.data + tracer->copied, gap.text_length);
    tracer->failed |= !ARRAY_PUSH(tracer->outline->gaps, gap);
    tracer->copied = end;
}

static bool take(struct tracer *tracer, char character)
{
    bool is_there =
        tracer->at < tracer->line.length && tracer->line.data[tracer->at] == (uint8_t)character;
    tracer->at += is_there;
    return is_there;
}

static void skip_until(struct tracer *tracer, const char *ends)
{
    while (tracer->at < tracer->line.length && !strchr(ends, tracer->line.data[tracer->at]))
        tracer->at++;
}

/* JSON escapes with a backslash, and CSV by doubling the quote. */
static void skip_quoted(struct tracer *tracer, bool is_json)
{
    for (;;) {
        skip_until(tracer, is_json ? "\"\\" : "\"");
        if (take(tracer, '\\')) {
            tracer->at += tracer->at < tracer->line.length;
        } else if (!take(tracer, '"')) {
            tracer->failed = true;
            return;
        } else if (is_json || !take(tracer, '"')) {
            return;
        }
    }
}

/* Each kind of cell must be quoted just as zpcie would, or its digits could mean something else. */
static void trace_cell(struct tracer *tracer, const struct column *column, bool is_json)
{
    size_t start = tracer->at;
    bool is_quoted = take(tracer, '"');
    if (is_quoted)
        skip_quoted(tracer, is_json);
    else
        skip_until(tracer, is_json ? ",}\"[{ " : ",\"");
    struct gap gap = gap_of(column);
    bool is_null =
        is_json && tracer->at == start + strlen("null") && BYTES_HAVE(tracer->line, start, "null");
    if (gap.kind == GAP_NONE || tracer->at == start || is_null || tracer->failed)
        return;
    bool is_number = column->type == TYPE_COUNT || column->type == TYPE_REAL;
    tracer->failed = is_quoted != (is_json && !is_number);
    add_gap(tracer, gap, start + is_quoted, tracer->at - is_quoted);
}

static void trace_csv(struct tracer *tracer, const struct column *const *columns, size_t count)
{
    for (size_t i = 0; i < count && !tracer->failed; i++) {
        tracer->failed = !columns[i] || (i > 0 && !take(tracer, ','));
        if (!tracer->failed)
            trace_cell(tracer, columns[i], false);
    }
}

/* Keys must come in the order of the columns, so none is there twice. */
static void trace_json(struct tracer *tracer)
{
    const struct column *column = model_columns, *end = model_columns + model_column_count;
    tracer->failed = !take(tracer, '{');
    do {
        size_t start = tracer->at + 1;
        tracer->failed |= !take(tracer, '"');
        skip_until(tracer, "\"");
        size_t length = tracer->at - start;
        while (column < end && !tracer->failed &&
               !(strlen(column->name) == length &&
                 bytes_match(tracer->line, start, column->name, length)))
            column++;
        tracer->failed |= column == end || !take(tracer, '"') || !take(tracer, ':');
        if (!tracer->failed)
            trace_cell(tracer, column++, true);
    } while (!tracer->failed && take(tracer, ','));
    tracer->failed |= !take(tracer, '}');
}

bool outline_trace(struct outline *outline, struct bytes line, const struct text_lines *form,
                   const struct column *const *csv_columns)
{
    enum { LONGEST_TRACED = 8192 };
    struct tracer tracer = {outline, line, 0, 0, line.length > LONGEST_TRACED};
    outline->text.length = outline->gaps.count = 0;
    for (size_t i = 0; i < line.length; i++)
        tracer.failed |= line.data[i] < ' ';
    if (tracer.failed || form->column_count > MOST_COLUMNS)
        return false;
    if (form->header)
        trace_csv(&tracer, csv_columns, form->column_count);
    else
        trace_json(&tracer);
    if (tracer.failed || tracer.at != line.length)
        return false;
    add_gap(&tracer, (struct gap){.kind = GAP_NONE}, tracer.at, tracer.at);
    return !tracer.failed && buffer_room(&outline->text, LINES_SLACK) && !outline->text.failed;
}

void outline_free(struct outline *outline)
{
    buffer_free(&outline->text);
    free(outline->gaps.items);
}
