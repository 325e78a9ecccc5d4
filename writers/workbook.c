#include "writers/workbook.h"

#include <errno.h>
#include <math.h>

#include "core/number.h"
#include "core/text.h"
#include "writers/workbook_check.h"

/* A cell holds fifteen digits. */
#define LARGEST_EXACT UINT64_C(999999999999999)

enum { WIDEST_COLUMN = 70, ROOM_FOR_FILTER = 4, HEADER_COLOUR = 0xDDE5F0 };

struct number_format {
    struct number_format_key {
        char text[95];
        bool is_header;
    } key;
    lxw_format *format;
};

struct workbook *workbook_open(const char *title, const struct zone *zone,
                               const struct diagnostics *diagnostics)
{
    /* The same input gives the same bytes, so the time of making is a fixed one. */
    enum { START_OF_2000 = 946684800 };
    struct workbook *workbook = calloc(1, sizeof *workbook);
    if (!workbook)
        return NULL;
    *workbook =
        (struct workbook){.zone = zone,
                          .diagnostics = diagnostics,
                          .formats = MAP_OF(struct number_format_key, struct number_format)};
    struct folder_text folder = system_scratch_folder();
    lxw_workbook_options options = {.constant_memory = true, .tmpdir = folder.text};
    if (!system_open_scratch(&workbook->scratch, true))
        diagnose_scratch_failure(diagnostics, errno);
    else
        workbook->file = workbook_new_opt(workbook->scratch.path, &options);
    if (!workbook->file) {
        workbook_free(workbook);
        return NULL;
    }
    lxw_doc_properties properties = {
        .title = (char *)title, .author = (char *)"zpcie", .created = START_OF_2000};
    workbook_check(workbook, workbook_set_properties(workbook->file, &properties));
    return workbook;
}

/* Each sheet takes a temporary file. */
lxw_worksheet *workbook_new_sheet(struct workbook *workbook, const char *name)
{
    if (workbook->failed)
        return NULL;
    errno = 0;
    lxw_worksheet *sheet = workbook_add_worksheet(workbook->file, name);
    workbook->failed = !sheet;
    if (!sheet && errno != 0 && errno != ENOMEM)
        diagnose_scratch_failure(workbook->diagnostics, errno);
    return sheet;
}

lxw_format *workbook_new_format(struct workbook *workbook)
{
    lxw_format *format = workbook_add_format(workbook->file);
    workbook->failed |= !format;
    return format;
}

/* Excel reads `_x000A_` as the character of that code, unless the underscore is itself a code. */
static void append_escaped(struct buffer *escaped, const char *text)
{
    for (; *text; text++) {
        bool is_code = text[0] == '_' && text[1] == 'x' &&
                       strspn(text + 2, "0123456789ABCDEFabcdef") == 4 && text[6] == '_';
        buffer_append(escaped, is_code ? "_x005F_" : text, is_code ? strlen("_x005F_") : 1);
    }
}

void workbook_put_text(struct workbook *workbook, lxw_worksheet *sheet, lxw_row_t row,
                       size_t column, const char *text, lxw_format *format)
{
    enum { LONGEST_TEXT = 32767 };
    struct buffer escaped = {0}, cut = {0};
    if (strstr(text, "_x")) {
        append_escaped(&escaped, text);
        text = buffer_text(&escaped);
    }
    if (strlen(text) > LONGEST_TEXT) {
        text_append_clean(&cut, bytes_first(text_bytes(text), LONGEST_TEXT - strlen("…")));
        buffer_append_text(&cut, "…");
        text = buffer_text(&cut);
    }
    workbook_check(workbook, worksheet_write_string(sheet, row, (lxw_col_t)column, text, format));
    workbook->failed |= escaped.failed || cut.failed;
    buffer_free(&escaped);
    buffer_free(&cut);
}

/* `suffix` is shown behind the value, but is no part of it. */
static lxw_format *find_format(struct workbook *workbook, const char *pattern, const char *suffix,
                               bool is_header)
{
    struct number_format_key key = {.is_header = is_header};
    snprintf(key.text, sizeof key.text, *suffix ? "%s\" %.60s\"" : "%s%s", pattern, suffix);
    struct number_format *entry = map_obtain(&workbook->formats, &key);
    workbook->failed |= !entry;
    if (!entry || entry->format || !(entry->format = workbook_new_format(workbook)))
        return entry ? entry->format : NULL;
    format_set_num_format(entry->format, key.text);
    if (is_header) {
        format_set_bold(entry->format);
        format_set_bg_color(entry->format, HEADER_COLOUR);
        format_set_bottom(entry->format, LXW_BORDER_THIN);
    }
    return entry->format;
}

/* The cell holds the column's name, as in CSV, and shows its unit or time zone behind that. */
static void put_heading(struct workbook *workbook, size_t position)
{
    struct sheet *sheet = &workbook->sheet;
    const struct column *column = &sheet->table->columns[sheet->selection.columns[position]];
    const char *unit =
        column->type == TYPE_INSTANT ? zone_name(workbook->zone) : unit_name(column->unit);
    char suffix[64] = "";
    if (*unit)
        snprintf(suffix, sizeof suffix, "(%.48s)", unit);
    workbook_put_text(workbook, sheet->worksheet, 0, position, column->name,
                      find_format(workbook, "@", suffix, true));
    sheet->widths[position] = strlen(column->name) + text_width(suffix) + ROOM_FOR_FILTER;
}

static void end_sheet(struct workbook *workbook)
{
    struct sheet *sheet = &workbook->sheet;
    if (!sheet->worksheet)
        return;
    for (size_t i = 0; i < sheet->selection.count; i++)
        workbook_check(
            workbook, worksheet_set_column(sheet->worksheet, (lxw_col_t)i, (lxw_col_t)i,
                                           (double)MINIMUM(sheet->widths[i], WIDEST_COLUMN), NULL));
    workbook_check(workbook, worksheet_autofilter(sheet->worksheet, 0, 0, sheet->next_row - 1,
                                                  (lxw_col_t)(sheet->selection.count - 1)));
    sheet->worksheet = NULL;
}

static void begin_sheet(struct workbook *workbook)
{
    struct sheet *sheet = &workbook->sheet;
    if (++sheet->number == 1)
        TEXT_COPY(sheet->name, sheet->table->name);
    else
        snprintf(sheet->name, sizeof sheet->name, "%.20s %u", sheet->table->name, sheet->number);
    if (!(sheet->worksheet = workbook_new_sheet(workbook, sheet->name)))
        return;
    worksheet_freeze_panes(sheet->worksheet, 1, 0);
    worksheet_set_landscape(sheet->worksheet);
    for (size_t i = 0; i < sheet->selection.count; i++)
        put_heading(workbook, i);
    sheet->next_row = 1;
}

void workbook_begin_table(struct workbook *workbook, const struct table *table,
                          const struct selection *selection)
{
    end_sheet(workbook);
    workbook->sheet = (struct sheet){.table = table, .selection = *selection};
    begin_sheet(workbook);
}

/* A number and how to show it. The pattern is NULL for what must be text. */
struct cell {
    double number;
    const char *pattern;
};

static struct cell cell_of(const struct value *value, const struct column *column,
                           const struct zone *zone)
{
    double real = value_as_real(value);
    if (value->type == TYPE_INSTANT || value->type == TYPE_DATE) {
        bool is_date = value->type == TYPE_DATE;
        double serial =
            workbook_serial(is_date ? value->integer : zone_local(zone, value->integer));
        /* Excel's calendar starts in 1900, and is wrong until March. */
        return (struct cell){serial, serial < 61 ? NULL
                                     : is_date   ? "yyyy-mm-dd"
                                                 : "yyyy-mm-dd hh:mm:ss"};
    }
    if (value->type == TYPE_IDENTIFIER || !(fabs(real) <= (double)LARGEST_EXACT))
        return (struct cell){0};
    if (value->type != TYPE_REAL)
        return (struct cell){real, "#,##0"};
    bool is_percent = column->unit == UNIT_PERCENT || column->unit == UNIT_POINTS;
    /* With the digits that CSV has. */
    return (struct cell){fabs(real) < 1e9 ? round(real * 1e6) / 1e6 : real,
                         is_percent ? "0.0" : "#,##0.00#"};
}

/* Returns about how wide it is. */
static size_t put_value(struct workbook *workbook, size_t position, const struct value *value,
                        const struct column *column)
{
    struct sheet *sheet = &workbook->sheet;
    struct cell cell = cell_of(value, column, workbook->zone);
    if (cell.pattern) {
        const char *unit = unit_name((enum unit)value->unit);
        workbook_check(workbook,
                       worksheet_write_number(sheet->worksheet, sheet->next_row,
                                              (lxw_col_t)position, cell.number,
                                              find_format(workbook, cell.pattern, unit, false)));
        return strlen(cell.pattern) + strlen(unit) +
               (value->type < TYPE_INSTANT && cell.number > 1e3
                    ? (size_t)(log10(cell.number) * 4 / 3)
                    : 1);
    }
    char spelled[NUMBER_TEXT_SIZE];
    *value_format(spelled, value) = '\0';
    const char *text = value->type == TYPE_TEXT ? value->text : spelled;
    workbook_put_text(workbook, sheet->worksheet, sheet->next_row, position, text,
                      find_format(workbook, "@", "", false));
    return text_width(text) + 2;
}

void workbook_add_row(struct workbook *workbook, const struct value *values)
{
    struct sheet *sheet = &workbook->sheet;
    if (sheet->next_row == LXW_ROW_MAX) {
        end_sheet(workbook);
        begin_sheet(workbook);
    }
    for (size_t i = 0; !workbook->failed && i < sheet->selection.count; i++) {
        size_t column = sheet->selection.columns[i];
        size_t width =
            values[column].type == TYPE_MISSING
                ? 0
                : put_value(workbook, i, &values[column], &sheet->table->columns[column]);
        sheet->widths[i] = MAXIMUM(sheet->widths[i], width);
    }
    sheet->next_row++;
    workbook->cell_count += sheet->selection.count;
}

void workbook_add_table(struct workbook *workbook, const struct table *table)
{
    struct selection all;
    select_all(&all, table);
    workbook_begin_table(workbook, table, &all);
    for (size_t row = 0; row < table->row_count; row++)
        workbook_add_row(workbook, table_row(table, row));
}

typedef ARRAY(uint64_t) size_list;

/*
 * The library does not check its writes of rows. If one has failed, its cause is forgotten, so one
 * more write is tried, which sets errno.
 */
static bool measure_rows(const struct workbook *workbook, size_list *sizes)
{
    const lxw_sheet *sheet;
    STAILQ_FOREACH(sheet, workbook->file->sheets, list_pointers)
    {
        lxw_worksheet *own = sheet->u.worksheet;
        if (ferror(own->optimize_tmpfile))
            fputc(' ', own->optimize_tmpfile);
        if (fflush(own->optimize_tmpfile) != 0 || ferror(own->optimize_tmpfile) ||
            !ARRAY_PUSH(*sizes, (uint64_t)ftello(own->optimize_tmpfile)))
            return false;
    }
    return true;
}

static bool is_too_large(uint64_t size)
{
    struct scratch_file trial;
    if (!system_open_scratch(&trial, false))
        return false;
    bool is_refused = !system_write_at(trial.descriptor, "", 1, size) && errno == EFBIG;
    system_close_scratch(&trial);
    return is_refused;
}

/*
 * The library often forgets why a write failed. A limit on a file's size can be tried again. A full
 * disk cannot, since the library has removed its files by now, so that is what remains.
 */
static bool report_failure(const struct workbook *workbook, const size_list *row_sizes, int error)
{
    if (error == ENOMEM)
        return false;
    if (!remedy_for_limit(error) && error != EIO && error != EACCES) {
        uint64_t largest = 0;
        for (size_t i = 0; i < row_sizes->count; i++)
            largest = MAXIMUM(largest, row_sizes->items[i]);
        error = is_too_large(largest + MEBIBYTE) ? EFBIG : ENOSPC;
    }
    return diagnose_scratch_failure(workbook->diagnostics, error);
}

static bool finish(struct workbook *workbook, size_list *row_sizes)
{
    errno = 0;
    if (!measure_rows(workbook, row_sizes))
        return report_failure(workbook, row_sizes, errno);

    /* Not every reader takes the larger form of zip, so only a sheet that may pass 4 GiB has it. */
    workbook->file->options.use_zip64 = workbook->cell_count > 30000000;
    lxw_error result = workbook_close(workbook->file);
    int error =
        result == LXW_ERROR_MEMORY_MALLOC_FAILED && !remedy_for_limit(errno) ? ENOMEM : errno;
    workbook->file = NULL;
    if (result != LXW_NO_ERROR)
        return report_failure(workbook, row_sizes, error);
    return workbook_is_whole(workbook->scratch.path, row_sizes->items, row_sizes->count) ||
           report_failure(workbook, row_sizes,
                          errno == ENOMEM || remedy_for_limit(errno) ? errno : error);
}

static bool copy_out(const struct workbook *workbook, const struct sink *sink)
{
    char part[64 * KIBIBYTE];
    int descriptor = system_open(workbook->scratch.path);
    ssize_t count = descriptor < 0 ? -1 : 0;
    while (descriptor >= 0 && (count = system_read(descriptor, part, sizeof part)) > 0 &&
           sink->write(sink->context, part, (size_t)count))
        ;
    int error = errno;
    if (descriptor >= 0)
        system_close(descriptor);
    return count == 0 || (count < 0 && diagnose_scratch_failure(workbook->diagnostics, error));
}

bool workbook_write(struct workbook *workbook, const struct sink *sink)
{
    size_list row_sizes = {0};
    end_sheet(workbook);
    bool is_finished = !workbook->failed && finish(workbook, &row_sizes);
    free(row_sizes.items);
    return is_finished && copy_out(workbook, sink);
}

void workbook_free(struct workbook *workbook)
{
    if (!workbook)
        return;
    if (workbook->file)
        lxw_workbook_free(workbook->file);
    system_close_scratch(&workbook->scratch);
    map_clear(&workbook->formats, NULL);
    free(workbook);
}
