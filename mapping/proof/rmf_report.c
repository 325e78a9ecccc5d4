#include "mapping/proof/rmf_report.h"

#include "core/clock.h"
#include "core/number.h"
#include "core/text.h"
#include "mapping/proof/xml_events.h"

enum { MOST_HEADERS = 256, MOST_REPORT_COLUMNS = 4096, NAME_SIZE = 128, MOST_MESSAGES = 5 };
#define NO_MEMORY "memory ran out"

struct function_key {
    struct interval_key interval;
    int64_t pfid;
};

struct first_function {
    struct function_key key;
    uint32_t number;
};

/* Where the reading stands. */
struct report_reader {
    struct rmf_report *report;
    struct input *input;
    uint32_t block, table;
    size_t messages;

    char metric[NAME_SIZE], kind[NAME_SIZE], system[NAME_SIZE], message[NAME_SIZE];
    char segment[NAME_SIZE], part[NAME_SIZE];
    int64_t start;

    struct report_column *headers[MOST_HEADERS];
    uint32_t row[MOST_HEADERS];
    size_t header_count, cell_count;
    bool is_total;
};

void rmf_report_init(struct rmf_report *report)
{
    *report =
        (struct rmf_report){.columns = {.key_size = 2 * sizeof(struct heading),
                                        .entry_size = sizeof(struct report_column)},
                            .intervals = MAP_OF(struct interval_key, struct interval_key),
                            .first_functions = MAP_OF(struct function_key, struct first_function)};
    buffer_append_byte(&report->texts, 0);
}

struct interval_key interval_key_of(const char *system, int64_t local_second)
{
    struct interval_key key = {.local_second = local_second};
    TEXT_COPY(key.system, system);
    return key;
}

uint32_t rmf_report_find(const struct rmf_report *report, struct interval_key interval,
                         int64_t pfid)
{
    const struct first_function *first =
        map_find(&report->first_functions, &(struct function_key){interval, pfid});
    return first ? first->number : 0;
}

uint32_t rmf_report_keep(struct rmf_report *report, const char *text)
{
    size_t offset = report->texts.length;
    if (*text)
        buffer_append(&report->texts, text, strlen(text) + 1);
    report->texts.failed |= report->texts.length > UINT32_MAX;
    return *text && !report->texts.failed ? (uint32_t)offset : 0;
}

/* `04/06/2022-12.30.00`; UNKNOWN for anything else. */
static int64_t parse_start(const char *text)
{
    char iso[32];
    int64_t instant;
    bool is_local;
    if (strlen(text) != strlen("MM/DD/YYYY-hh.mm.ss") || text[2] != '/' || text[5] != '/')
        return UNKNOWN;
    snprintf(iso, sizeof iso, "%.4s-%.2s-%.2sT%.2s:%.2s:%.2s", text + 6, text, text + 3, text + 11,
             text + 14, text + 17);
    return parse_instant(iso, &instant, &is_local) ? instant / SECOND : UNKNOWN;
}

static bool is_pcie_interval(const struct report_reader *reader)
{
    return text_same(reader->metric, "PCIE") &&
           (!reader->kind[0] || text_same(reader->kind, "Interval"));
}

static const char *add_header(struct report_reader *reader, const char *header)
{
    struct rmf_report *report = reader->report;
    const char *section = reader->part[0] ? reader->part : reader->segment;
    if (reader->header_count == MOST_HEADERS ||
        report->columns.entries.count == MOST_REPORT_COLUMNS)
        return "it has more columns than any report of RMF's";
    struct report_column *column =
        map_obtain(&report->columns, (struct heading[]){heading_of(section), heading_of(header)});
    if (!column)
        return NO_MEMORY;
    if (!column->position) {
        column->position = (uint32_t)report->columns.entries.count;
        column->section = rmf_report_keep(report, section);
        column->header = rmf_report_keep(report, header);
        column->meaning = rmf_meaning_of(&column->key.section, &column->key.header);
    }
    reader->headers[reader->header_count++] = column;
    return NULL;
}

/* A row joins the rows of its interval's other tables. NULL if memory ran out. */
static struct report_function *obtain_function(struct report_reader *reader, int64_t pfid)
{
    struct rmf_report *report = reader->report;
    struct function_key key = {interval_key_of(reader->system, reader->start), pfid};
    struct first_function *first = map_obtain(&report->first_functions, &key);
    if (!first || !map_obtain(&report->intervals, &key.interval) ||
        !ARRAY_RESERVE(report->functions, report->functions.count + 1))
        return NULL;
    struct report_function *functions = report->functions.items;
    uint32_t *link = &first->number;
    while (*link && (functions[*link - 1].block != reader->block ||
                     functions[*link - 1].table == reader->table))
        link = &functions[*link - 1].namesake;
    if (!*link) {
        functions[report->functions.count++] =
            (struct report_function){key.interval, pfid, .block = reader->block};
        *link = (uint32_t)report->functions.count;
    }
    functions[*link - 1].table = reader->table;
    return &functions[*link - 1];
}

static bool add_cell(struct rmf_report *report, struct report_function *function,
                     struct report_cell cell)
{
    if (report->cells.count == UINT32_MAX || !ARRAY_PUSH(report->cells, cell))
        return false;
    uint32_t number = (uint32_t)report->cells.count;
    *(function->last_cell ? &report->cells.items[function->last_cell - 1].next
                          : &function->first_cell) = number;
    function->last_cell = number;
    return true;
}

/* A row may be shorter than its headers. One that names no function is only counted. */
static const char *end_row(struct report_reader *reader)
{
    struct rmf_report *report = reader->report;
    size_t count = MINIMUM(reader->cell_count, reader->header_count);
    bool is_spacer = true, has_function = false;
    uint64_t pfid = 0;
    for (size_t i = 0; i < count; i++) {
        is_spacer &= reader->row[i] == 0;
        if (reader->headers[i]->meaning.kind == CELL_FUNCTION_ID)
            has_function = parse_hex(rmf_report_text(report, reader->row[i]), UINT32_MAX, &pfid);
    }
    if (is_spacer || reader->is_total)
        return NULL;
    struct report_function *function = NULL;
    if (has_function && reader->start == UNKNOWN)
        return "an interval has no start of the form MM/DD/YYYY-hh.mm.ss";
    if (has_function && !(function = obtain_function(reader, (int64_t)pfid)))
        return NO_MEMORY;
    for (size_t i = 0; i < count; i++) {
        reader->headers[i]->cell_count++;
        if (function &&
            !add_cell(report, function,
                      (struct report_cell){reader->headers[i]->position - 1, reader->row[i], 0}))
            return NO_MEMORY;
    }
    return report->texts.failed ? NO_MEMORY : NULL;
}

static void name_other(struct rmf_report *report, const char *kind, const char *metric)
{
    enum { LONGEST_LIST = 200 };
    struct buffer name = {0};
    text_append_clean(&name, text_bytes(metric));
    if (*kind && !text_same(kind, "Interval"))
        buffer_format(&name, " (%s)", kind);
    if (report->others.length < LONGEST_LIST &&
        !strstr(buffer_text(&report->others), buffer_text(&name)))
        buffer_join(&report->others, ", ", buffer_text(&name));
    buffer_free(&name);
}

static bool is_at(const struct xml_place *place, const char *parent, const char *name)
{
    return strcmp(place->name, name) == 0 && (!parent || strcmp(place->parent, parent) == 0);
}

static const char *start_element(void *context, const struct xml_place *place)
{
    struct report_reader *reader = context;
    if (is_at(place, NULL, "postprocessor") || is_at(place, "ddsml", "report")) {
        reader->block++;
        reader->metric[0] = reader->system[0] = reader->segment[0] = reader->part[0] = '\0';
        TEXT_COPY(reader->kind, is_at(place, NULL, "report") ? "Monitor III" : "");
        reader->start = UNKNOWN;
    } else if (is_at(place, "postprocessor", "metric") || is_at(place, "report", "metric")) {
        TEXT_COPY(reader->metric, place->id);
    } else if (is_at(place, NULL, "message")) {
        TEXT_COPY(reader->message, place->id);
    } else if (is_at(place, NULL, "segment")) {
        reader->segment[0] = reader->part[0] = '\0';
    } else if (is_at(place, NULL, "part")) {
        reader->part[0] = '\0';
    } else if (is_at(place, NULL, "table")) {
        reader->table++;
        reader->header_count = 0;
    } else if (is_at(place, NULL, "row")) {
        reader->cell_count = 0;
        reader->is_total = text_same(place->type, "SUM");
    }
    return NULL;
}

static void tell_message(struct report_reader *reader, const char *description)
{
    struct buffer id = {0};
    text_append_clean(&id, text_bytes(reader->message));
    if (reader->messages++ < MOST_MESSAGES)
        diagnose(reader->input->reading->diagnostics, SEVERITY_NOTE, reader->input->name, NO_OFFSET,
                 "RMF says: %s %s", buffer_text(&id), description);
    buffer_free(&id);
}

static const char *end_in_table(struct report_reader *reader, const struct xml_place *place)
{
    if (is_at(place, "column-headers", "col"))
        return add_header(reader, place->text);
    if (is_at(place, "row", "col") && reader->cell_count < reader->header_count)
        reader->row[reader->cell_count++] = rmf_report_keep(reader->report, place->text);
    return is_at(place, "table", "row") ? end_row(reader) : NULL;
}

static const char *end_element(void *context, const struct xml_place *place)
{
    struct report_reader *reader = context;
    if (is_at(place, "metric", "type") && !reader->kind[0])
        TEXT_COPY(reader->kind, place->text);
    else if (is_at(place, "resource", "resname"))
        TEXT_COPY(reader->system, place->text);
    else if (is_at(place, "time-data", "display-start"))
        reader->start = parse_start(place->text);
    else if (is_at(place, "segment", "name"))
        TEXT_COPY(reader->segment, place->text);
    else if (is_at(place, "part", "name"))
        TEXT_COPY(reader->part, place->text);
    else if (is_at(place, "message", "description"))
        tell_message(reader, place->text);
    else if (is_pcie_interval(reader))
        return end_in_table(reader, place);
    else if (is_at(place, NULL, "metric"))
        name_other(reader->report, reader->kind, reader->metric);
    return NULL;
}

static void read_report(struct stream *stream)
{
    struct report_reader *reader = stream->input->reading->context;
    reader->input = stream->input;
    reader->metric[0] = '\0';
    read_xml(stream, &(struct xml_handler){start_element, end_element, reader});
}

bool rmf_report_read(struct rmf_report *report, struct file_set *files,
                     const struct file_options *options)
{
    static const struct layer layer = {.role = LAYER_ROWS, .read = read_report};
    static const struct handler handler = {0};
    struct report_reader reader = {.report = report, .start = UNKNOWN};
    struct file_options own = {.forced_layer = &layer,
                               .strict = options->strict,
                               .jobs = 1,
                               .diagnostics = options->diagnostics};
    bool is_read =
        file_set_read(files, &own, &(struct file_visitor){.handler = &handler, .context = &reader});
    report->is_damaged = files->summary.damaged + files->summary.unreadable > 0;
    return is_read && !report->texts.failed;
}

void rmf_report_free(struct rmf_report *report)
{
    map_clear(&report->columns, NULL);
    map_clear(&report->intervals, NULL);
    map_clear(&report->first_functions, NULL);
    free(report->functions.items);
    free(report->cells.items);
    buffer_free(&report->texts);
    buffer_free(&report->others);
}
