/* The source for rows that `convert` wrote. */
#include "mapping/sources/source.h"

#include <inttypes.h>

#include "core/clock.h"
#include "core/number.h"
#include "core/text.h"
#include "core/workers.h"
#include "mapping/model/parts.h"
#include "mapping/sources/line_patterns.h"

#define COLUMNS_OF_VERSION_1 104

/* What one worker has matched: each row's entry, followed by its body. */
struct matched_rows {
    struct line_matcher matcher;
    struct buffer entries;
    char apart[128]; /* keeps different threads off each other's cache lines */
};

struct converted_reader {
    struct map columns; /* by name; filled at the first row */
    struct line_patterns patterns;
    struct matched_rows matched[MOST_JOBS];
};

struct column_name {
    char text[32];
};

struct named_column {
    struct column_name name;
    const struct column *column;
};

static const struct column *find_column(struct converted_reader *reader, const char *name)
{
    struct column_name key;
    const struct named_column *found =
        TEXT_COPY(key.text, name) ? map_find(&reader->columns, &key) : NULL;
    return found ? found->column : NULL;
}

static bool index_columns(struct converted_reader *reader)
{
    reader->columns = MAP_OF(struct column_name, struct named_column);
    for (size_t i = 0; i < model_column_count; i++) {
        struct column_name key;
        TEXT_COPY(key.text, model_columns[i].name);
        struct named_column *entry = map_obtain(&reader->columns, &key);
        if (!entry)
            return false;
        entry->column = &model_columns[i];
    }
    return true;
}

/*
 * pandas writes a whole number as `12.0` or `12,0` when its column has gaps. `12,000` is unclear.
 */
static bool parse_whole(const struct column *column, const char *text, uint128 *number)
{
    char digits[NUMBER_TEXT_SIZE];
    size_t length = strcspn(text, ".,"), zeros = text[length] ? strspn(text + length + 1, "0") : 0;
    if (zeros > 0 && zeros != 3 && !text[length + 1 + zeros] && length < sizeof digits) {
        text_copy(digits, length + 1, text);
        text = digits;
    }
    uint64_t identifier = 0;
    int64_t integer = 0;
    bool parsed;
    if (column->type == TYPE_IDENTIFIER)
        parsed = text_starts_with(text, "0x") && parse_hex(text, UINT32_MAX, &identifier);
    else if (column->type == TYPE_INTEGER)
        parsed = parse_integer(text, &integer);
    else
        return parse_count(text, number);
    *number = identifier | (uint64_t)integer;
    return parsed;
}

bool converted_parse_described(const struct column *column, const char *text,
                               struct description *description)
{
    const struct binding *binding = binding_of(column);
    char *member = (char *)description + binding->offset;
    if (binding->kind == BOUND_TO_TEXT)
        return text_copy(member, binding->size, text);
    int64_t code = UNKNOWN;
    uint128 number;
    if (binding->kind == BOUND_TO_NAME)
        code = name_position(binding->names, text);
    else if (parse_whole(column, text, &number))
        code = (int64_t)number;
    memcpy(member, &code, sizeof code);
    return code != UNKNOWN;
}

/* A row on its way. */
struct stored_row {
    struct description *description;
    struct sample *sample;
    bool start_is_local, end_is_local;
};

static bool parse_cell(const struct column *column, const char *text, struct stored_row *row)
{
    const struct binding *binding = binding_of(column);
    struct sample *sample = row->sample;
    switch (binding->kind) {
    case BOUND_TO_TEXT:
    case BOUND_TO_NAME:
    case BOUND_TO_CODE:
        return converted_parse_described(column, text, row->description);
    case BOUND_TO_START:
        return parse_instant(text, &sample->start, &row->start_is_local);
    case BOUND_TO_END:
        return parse_instant(text, &sample->end, &row->end_is_local);
    case BOUND_TO_SECONDS:
        sample->present |= COUNT_BIT(COUNT_MICROSECONDS);
        return parse_millionths(text, &sample->counts[COUNT_MICROSECONDS]);
    case BOUND_TO_COUNT:
        sample->present |= COUNT_BIT(binding->count);
        return parse_whole(column, text, &sample->counts[binding->count]);
    case BOUND_TO_HISTOGRAM:
        return histogram_parse(text, &sample->response_times[binding->offset]);
    default:
        return true;
    }
}

static const char *cell_named(const struct text_row *row, const char *name)
{
    for (size_t i = 0; i < row->count; i++)
        if (row->cells[i].name[0] == name[0] && strcmp(row->cells[i].name, name) == 0)
            return row->cells[i].text;
    return NULL;
}

/* The first row decides on the whole file. For one in a history, it did so when that was added. */
static bool is_first_row(const struct input *input)
{
    return input->records <= 1 && !input->is_kept;
}

/*
 * A file that starts with a newer version is refused. A later row with a wrong version may just be
 * damaged, so only that row is skipped.
 */
static bool check_version(struct stream *stream, const struct text_row *row)
{
    struct input *input = stream->input;
    const char *text = cell_named(row, "schema_version");
    double version;
    if (!text || (parse_real(text, &version) && version <= SCHEMA_VERSION))
        return true;
    if (!row->is_envelope && !is_first_row(input)) {
        input_damage(stream, row->offset, 0,
                     "line %" PRIu64 " has schema_version %.20s, and this zpcie reads up to %d, so "
                     "the row is skipped; restore the file, or use a newer zpcie if one wrote it",
                     row->line, text, SCHEMA_VERSION);
        return false;
    }
    /* A JSON document can give its version after its rows. Those are in use by now, so stop. */
    input->reading->strict |= row->is_envelope && input->records > 0;
    input_unreadable(
        input, "it has schema_version %.20s, and this zpcie reads up to %d; use a newer zpcie",
        text, SCHEMA_VERSION);
    return false;
}

/* `usage` has the same counters, and taking its sums for samples would count them twice. */
static bool check_kind(struct input *input, const struct text_row *row)
{
    if (!is_first_row(input) ||
        (!cell_named(row, "functions") && (cell_named(row, "start") || cell_named(row, "end"))))
        return true;
    input->state = INPUT_UNRECOGNISED;
    input->refusal = "this table is not one that `zpcie convert` wrote; give that, or the raw data";
    input->records = 0;
    return false;
}

static bool has_fitting_end(const struct sample *sample)
{
    return sample->end >= sample->start && sample->end - sample->start <= LONGEST_ROW;
}

static const char *find_fault(const struct text_row *row, const struct description *description,
                              const struct sample *sample)
{
    if (description->platform == UNKNOWN || !description->system[0] ||
        description->pfid == UNKNOWN || sample->start == UNKNOWN || sample->end == UNKNOWN)
        return "lacks one of platform, system, pfid, start and end";
    if (!has_fitting_end(sample))
        return "has an end that does not fit its start";
    const char *seconds = cell_named(row, "seconds"),
               *comma = seconds ? strchr(seconds, ',') : NULL;
    if (comma && strlen(comma) == 4 &&
        sample->counts[COUNT_MICROSECONDS] <= (uint64_t)(sample->end - sample->start))
        return "has a comma in seconds that could mark either thousands or decimals";
    return NULL;
}

static void place_in_zone(const struct stored_row *row, struct input *input,
                          const struct zone *zone)
{
    struct sample *sample = row->sample;
    if (!row->start_is_local && !row->end_is_local)
        return;
    char note[MESSAGE_SIZE];
    snprintf(note, sizeof note,
             "some times have no zone and are taken to be in %s; if that is wrong, name theirs "
             "with --tz",
             zone_name(zone));
    input_note(input, NOTE_NO_ZONE, note);
    int64_t local_end = sample->end;
    if (row->start_is_local)
        sample->start = zone_instant(zone, sample->start);
    if (row->end_is_local)
        sample->end = zone_instant(zone, local_end);
    /* The clock was put back in this interval. */
    if (row->end_is_local && sample->end <= sample->start)
        sample->end = local_end - zone_offset(zone, sample->end + DAY);
}

/* 320 may be 0x0140 in decimal, or 0x0320 without its prefix, so it cannot be put right here. */
static void report_bad_cell(struct stream *stream, const struct text_row *row,
                            const struct column *column, const char *text)
{
    bool is_decimal = column->type == TYPE_IDENTIFIER && !text[strspn(text, "0123456789.")];
    input_damage(
        stream, row->offset, 0, "line %" PRIu64 ", column %s: \"%.60s\" %s", row->line,
        column->name, text,
        is_decimal ? "is decimal, where `convert` writes an identifier such as 0x0140, so the row "
                     "is skipped; a tool that guesses types has changed it, so use the original, "
                     "or have the tool read every column as text (in DuckDB, all_varchar = true)"
                   : "is not what `convert` writes, so the row is skipped; use a copy that no "
                     "spreadsheet has saved");
}

/* R writes NA for what is missing. In a text, that could as well be a name. */
static bool is_written_missing(const struct text_row *row, const struct column *column,
                               const char *text)
{
    return row->column_count > 0 && strcmp(text, "NA") == 0 &&
           binding_of(column)->kind != BOUND_TO_TEXT;
}

/* False, after saying why if need be, when the row gives no sample. */
static bool parse_row(struct converted_reader *reader, struct stream *stream,
                      const struct text_row *row, struct description *description,
                      struct sample *sample, const struct zone *zone)
{
    if (!reader->columns.key_size && !index_columns(reader))
        input_stop(stream->input);
    if (!check_version(stream, row) || row->is_envelope || !check_kind(stream->input, row))
        return false;
    *description = blank_description;
    sample_clear(sample);
    sample->start = sample->end = UNKNOWN;
    struct stored_row stored = {description, sample, false, false};
    uint64_t needed = 0;
    for (size_t i = 0; i < row->count; i++) {
        const struct column *column = find_column(reader, row->cells[i].name);
        if (column && is_written_missing(row, column, row->cells[i].text))
            continue;
        if (column && !parse_cell(column, row->cells[i].text, &stored)) {
            report_bad_cell(stream, row, column, row->cells[i].text);
            return false;
        }
        if (column && binding_of(column)->kind >= BOUND_TO_RATE)
            needed |= COUNT_BIT(binding_of(column)->count) | COUNT_BIT(binding_of(column)->divisor);
    }
    place_in_zone(&stored, stream->input, zone);
    const char *fault = find_fault(row, description, sample);
    if (fault) {
        input_damage(stream, row->offset, 0,
                     "line %" PRIu64
                     " %s, so the row is skipped; convert the raw data again, without --columns",
                     row->line, fault);
        return false;
    }
    bool is_narrow = row->column_count > 0 && row->column_count < COLUMNS_OF_VERSION_1;
    if (is_narrow || needed & ~sample->present || !cell_named(row, "schema_version"))
        input_note(stream->input, NOTE_FEWER_COLUMNS,
                   "it lacks some columns of `convert`, and figures that rest on them are unknown; "
                   "convert without --columns for an archive, and with --nulls for PowerShell's "
                   "Export-Csv");
    if (description->type == UNKNOWN)
        description->type = type_from_data_format(description);
    return true;
}

static void add_row(struct intake *intake, struct input *input, struct entry *entry)
{
    intake->accept(intake, input,
                   &(struct accepted_record){.system = entry->head.description,
                                             .start = entry->time,
                                             .end = entry->head.end * 1000,
                                             .is_measurement = true});
    entry->is_description_kept = true;
    entry->head.provenance.input = input->identity;
    intake->add(intake, input, entry);
}

static void read_row(void *state, struct intake *intake, struct stream *stream,
                     const struct text_row *row)
{
    struct converted_reader *reader = state;
    struct description description;
    if (!parse_row(reader, stream, row, &description, &intake->sample, intake->zone))
        return;
    const struct description *kept = intake->keep(intake, stream->input, &description);
    if (!kept)
        return;
    if (stream->input == reader->patterns.input)
        line_patterns_learn(&reader->patterns, &reader->matched[0].matcher, row->offset, kept,
                            &intake->sample);
    sample_take_levels_as_peaks(&intake->sample);
    struct entry entry = row_entry(&intake->sample, kept, (struct provenance){0}, &intake->packed);
    add_row(intake, stream->input, &entry);
}

static size_t match_lines(void *state, size_t worker, const struct text_lines *lines)
{
    struct converted_reader *reader = state;
    struct matched_rows *matched = &reader->matched[worker];
    struct sample sample;
    struct packed_counts packed;
    size_t known = 0;
    matched->entries.length = 0;
    line_patterns_begin(&reader->patterns, &matched->matcher, lines);
    for (struct line_match line;
         (line = line_patterns_match(&reader->patterns, &matched->matcher, lines, known, &sample))
             .description &&
         has_fitting_end(&sample);
         known += line.length) {
        sample_take_levels_as_peaks(&sample);
        struct entry entry = row_entry(&sample, line.description, (struct provenance){0}, &packed);
        if (!buffer_room(&matched->entries, sizeof entry + entry.body.length))
            break;
        buffer_append(&matched->entries, &entry, sizeof entry);
        buffer_append(&matched->entries, entry.body.data, entry.body.length);
    }
    return known;
}

static size_t take_lines(void *state, size_t worker, struct intake *intake, struct input *input)
{
    struct bytes rest = buffer_bytes(&((struct converted_reader *)state)->matched[worker].entries);
    size_t count = 0;
    for (struct entry entry; rest.length > 0; count++) {
        memcpy(&entry, rest.data, sizeof entry);
        entry.body.data = rest.data + sizeof entry;
        rest = bytes_after(rest, sizeof entry + entry.body.length);
        add_row(intake, input, &entry);
    }
    return count;
}

static void release_reader(void *state)
{
    struct converted_reader *reader = state;
    map_clear(&reader->columns, NULL);
    line_patterns_free(&reader->patterns);
    for (size_t i = 0; i < MOST_JOBS; i++) {
        outline_free(&reader->matched[i].matcher.traced);
        buffer_free(&reader->matched[i].entries);
    }
}

const struct source converted_source = {.state_size = sizeof(struct converted_reader),
                                        .match_lines = match_lines,
                                        .take_lines = take_lines,
                                        .read_row = read_row,
                                        .release = release_reader};
