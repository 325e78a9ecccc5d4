/* Reading the site's files. A value that is wrong or could mean two things stops the run. */
#include "mapping/site/site.h"

#include <inttypes.h>
#include <math.h>

#include "core/clock.h"
#include "core/number.h"
#include "core/text.h"
#include "mapping/site/site_file.h"
#include "readers/text/delimited.h"

struct site_line {
    struct description subject; /* a system and its machine, or a machine, PCHID and port */
    double speed_gbps;
    int64_t retired;
    const char *label, *card, *formerly;
};

/* Returns NULL, or what is wrong with the text. */
typedef const char *cell_parser(const char *text, struct site_line *line);

struct site_column {
    const char *name;
    cell_parser *parse;
    bool is_required;
};

static const char *parse_system(const char *text, struct site_line *line)
{
    return TEXT_COPY(line->subject.system, text) ? NULL : "is too long for a system name";
}

/* A type and sequence code is spelled as the records' is, so that the two meet. */
static const char *parse_machine(const char *text, struct site_line *line)
{
    char *machine = line->subject.machine;
    if (!TEXT_COPY(line->subject.machine, text))
        return "is longer than 63 bytes";
    if (strspn(text, "0123456789") != 4 || text[4] != '-' ||
        text[5 + strspn(text + 5, "0123456789ABCDEFabcdef")])
        return NULL;
    text_copy(machine + 5, sizeof line->subject.machine - 5, text + 5 + strspn(text + 5, "0"));
    for (; *machine; machine++)
        *machine = (char)(*machine >= 'a' ? *machine - ('a' - 'A') : *machine);
    return NULL;
}

/* 03/04/2026 is in March in one country and in April in another, so only ISO's form is taken. */
static const char *parse_retired(const char *text, struct site_line *line)
{
    bool is_local;
    if (!parse_instant(text, &line->retired, &is_local) || !is_local ||
        floor_remainder(line->retired, DAY) != 0)
        return "is not a date in the form 2026-04-15; in a spreadsheet, give the column that "
               "format";
    return NULL;
}

static const char *parse_formerly(const char *text, struct site_line *line)
{
    line->formerly = text;
    return text_same(text, line->subject.system) ? "is the system's own name; give its earlier one"
                                                 : NULL;
}

static const char *parse_pchid(const char *text, struct site_line *line)
{
    uint64_t pchid;
    double number;
    if (parse_hex(text, UINT16_MAX, &pchid)) {
        line->subject.pchid = (int64_t)pchid;
        return NULL;
    }
    if (strstr(text, "E+") || parse_real(text, &number))
        return "looks like a PCHID that a spreadsheet took for a number, as Excel does with 07E4; "
               "write it with 0x in front";
    return "is not a PCHID; write up to four hexadecimal digits, such as 0x01BC";
}

static const char *parse_port(const char *text, struct site_line *line)
{
    double port;
    if (!parse_plain_number(text, &port) || port < 0 || port > UINT8_MAX || port != floor(port))
        return "is not a port number; write 1 or 2, or leave it empty for all";
    line->subject.port = port > 0 ? (int64_t)port : UNKNOWN;
    return NULL;
}

bool parse_speed(const char *text, double *gbps)
{
    enum { FASTEST = 1600 };
    static const char *const units[] = {"", "G", "Gb", "GbE", "Gbps", "Gb/s", "Gbit/s", NULL};
    char digits[NUMBER_TEXT_SIZE];
    size_t length = strspn(text, "0123456789.,Ee+-");
    text_copy(digits, MINIMUM(length + 1, sizeof digits), text);
    const char *unit = text + length + strspn(text + length, " ");
    bool is_bytes = strcmp(unit, "GB/s") == 0;
    return !is_bytes && name_position(units, unit) != UNKNOWN && parse_plain_number(digits, gbps) &&
           *gbps > 0 && *gbps <= FASTEST;
}

static const char *parse_link_speed(const char *text, struct site_line *line)
{
    return parse_speed(text, &line->speed_gbps) ? NULL
                                                : "is not a plain speed in gigabits per second; "
                                                  "write a number such as 10, 25 or 2.5";
}

static const char *parse_label(const char *text, struct site_line *line)
{
    line->label = text;
    return NULL;
}

static const char *parse_card(const char *text, struct site_line *line)
{
    line->card = text;
    return NULL;
}

static const char *parse_network(const char *text, struct site_line *line)
{
    return TEXT_COPY(line->subject.pnet_id, text) ? NULL : "is too long for a network's name";
}

/* The first column marks the header. */
static const struct site_column system_columns[] = {{"system", parse_system, true},
                                                    {"machine", parse_machine, false},
                                                    {"retired", parse_retired, false},
                                                    {"formerly", parse_formerly, false},
                                                    {0}};
static const struct site_column adapter_columns[] = {
    {"pchid", parse_pchid, true},      {"machine", parse_machine, false},
    {"port", parse_port, false},       {"speed_gbps", parse_link_speed, false},
    {"label", parse_label, false},     {"card", parse_card, false},
    {"pnet_id", parse_network, false}, {0}};

struct site_reader {
    const struct site_column *columns;
    struct site_file *file;
    struct delimited table;
    const struct diagnostics *diagnostics;
};

#define REFUSE_LINE(reader, format, ...)                                                \
    diagnose_error((reader)->diagnostics, (reader)->file->path, "line %" PRIu64 format, \
                   (reader)->table.line, __VA_ARGS__)

static void note_unknown_column(const struct site_reader *reader, const char *name)
{
    /* `zpcie adapters` adds these for the reader. */
    static const char *const remarks[] = {"type", "device_name", "speed_source", "peak_mb_per_s",
                                          NULL};
    if (name_position(remarks, name) != UNKNOWN)
        return;
    struct suggestion suggestion = {.word = name};
    for (const struct site_column *column = reader->columns; column->name; column++) {
        if (strcmp(column->name, name) == 0)
            return;
        suggestion_offer(&suggestion, column->name);
    }
    struct buffer hint = {0};
    suggestion_append(&suggestion, &hint);
    diagnose(reader->diagnostics, SEVERITY_NOTE, reader->file->path, NO_OFFSET,
             "the column '%s' is not used%s", name, buffer_text(&hint));
    buffer_free(&hint);
}

static bool check_header(const struct site_reader *reader)
{
    const struct delimited *table = &reader->table;
    for (size_t i = 0; i < MINIMUM(table->names.starts.count, 100); i++) {
        const char *name = cell_at(&table->names, i);
        if (*name && delimited_find(table, name) < i)
            return REFUSE_LINE(reader, ": there are two columns called %s; remove one", name);
        if (*name)
            note_unknown_column(reader, name);
    }
    size_t known = 0;
    for (const struct site_column *column = reader->columns; column->name; column++)
        known += delimited_find(table, column->name) < table->names.starts.count;
    return known > 1 || reader->columns != system_columns ||
           REFUSE_LINE(reader, ": %s",
                       "there is no column called machine, retired or formerly; add one");
}

/* False if the row has another text there already. */
static bool merge_text(struct buffer *texts, uint32_t *offset, const char *text)
{
    if (!text || texts->failed)
        return true;
    if (*offset)
        return text_same(texts->data + *offset, text);
    *offset = (uint32_t)texts->length;
    buffer_append(texts, text, strlen(text) + 1);
    return true;
}

static bool keep_line(struct site_reader *reader, const struct site_line *line)
{
    struct site_file *file = reader->file;
    const struct description *about = &line->subject;
    bool is_system = reader->columns == system_columns;
    uint64_t subject =
        site_subject(is_system ? about->system : about->machine, about->pchid, about->port);
    struct site_row *row = map_obtain(&file->rows, &subject);
    if (!row)
        return false;
    if (!row->line)
        *row = (struct site_row){subject, NAN, UNKNOWN, .line = (uint32_t)reader->table.line};
    if (islessgreater(row->speed_gbps, line->speed_gbps) ||
        (row->retired != UNKNOWN && line->retired != UNKNOWN && row->retired != line->retired) ||
        !merge_text(&file->texts, &row->machine,
                    is_system && about->machine[0] ? about->machine : NULL) ||
        !merge_text(&file->texts, &row->formerly, line->formerly) ||
        !merge_text(&file->texts, &row->label, line->label) ||
        !merge_text(&file->texts, &row->card, line->card) ||
        !merge_text(&file->texts, &row->pnet_id, about->pnet_id[0] ? about->pnet_id : NULL))
        return REFUSE_LINE(reader, " contradicts line %" PRIu32 "; remove one of them", row->line);
    row->speed_gbps = isnan(line->speed_gbps) ? row->speed_gbps : line->speed_gbps;
    row->retired = MAXIMUM(row->retired, line->retired);
    return !file->texts.failed;
}

static bool take_row(struct site_reader *reader)
{
    const struct delimited *table = &reader->table;
    for (size_t i = table->names.starts.count; i < table->cells.starts.count; i++)
        if (*cell_at(&table->cells, i))
            return REFUSE_LINE(
                reader,
                ", column %zu: the header has no such column; put a value with a comma in quotes",
                i + 1);
    struct site_line line = {.subject = blank_description, .speed_gbps = NAN, .retired = UNKNOWN};
    for (const struct site_column *column = reader->columns; column->name; column++) {
        size_t position = delimited_find(table, column->name);
        const char *text = cell_at(&table->cells, position);
        text += strspn(text, " ");
        if (!*text && column->is_required)
            return REFUSE_LINE(reader, ", column %s: a value is needed", column->name);
        const char *fault = *text ? column->parse(text, &line) : NULL;
        if (fault)
            return REFUSE_LINE(reader, ", column %zu (%s): \"%.60s\" %s", position + 1,
                               column->name, text, fault);
    }
    return keep_line(reader, &line);
}

static bool take_rows(struct site_reader *reader)
{
    for (enum delimited_result result;
         (result = delimited_next(&reader->table)) != DELIMITED_END;) {
        if (result == DELIMITED_BAD_QUOTE || result == DELIMITED_TOO_LONG)
            return REFUSE_LINE(reader, " %s; save the file as CSV again",
                               result == DELIMITED_TOO_LONG ? "passes the limit of 1 MiB"
                                                            : "has a stray or missing quote");
        if (!(result == DELIMITED_HEADER ? check_header(reader) : take_row(reader)))
            return false;
    }
    return reader->table.names.starts.count > 0 ||
           diagnose_error(reader->diagnostics, reader->file->path,
                          "no header line has a column called %s; add one, or save the file as CSV",
                          reader->columns[0].name);
}

static bool read_table(void *context, struct stream *stream)
{
    struct site_reader *reader = context;
    struct bytes contents = stream_peek(stream, 0);
    buffer_append(&reader->file->contents, contents.data, contents.length);
    delimited_open(&reader->table, stream, reader->columns[0].name);
    reader->table.cells_span_lines = true;
    bool is_read = take_rows(reader);
    delimited_close(&reader->table);
    return is_read && !reader->file->contents.failed;
}

static bool read_site_file(struct site_file *file, const struct site_column *columns,
                           const char *path, struct bytes contents,
                           const struct diagnostics *diagnostics)
{
    *file = (struct site_file){.path = path, .rows = MAP_OF(uint64_t, struct site_row)};
    buffer_append_byte(&file->texts, 0);
    struct site_reader reader = {.columns = columns, .file = file, .diagnostics = diagnostics};
    return site_file_read(path, contents, read_table, &reader, diagnostics);
}

bool site_read_systems(struct site *site, const char *path, struct bytes contents,
                       const struct diagnostics *diagnostics)
{
    return read_site_file(&site->systems, system_columns, path, contents, diagnostics);
}

bool site_read_adapters(struct site *site, const char *path, struct bytes contents,
                        const struct diagnostics *diagnostics)
{
    return read_site_file(&site->adapters, adapter_columns, path, contents, diagnostics);
}
