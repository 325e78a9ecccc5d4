/* The tables of `info`: the inputs, the kinds of record in them, and the bare list of files. */
#include "mapping/listings/listings.h"

#include "core/text.h"
#include "core/zone.h"
#include "mapping/dataset/dataset_state.h"
#include "readers/layouts/record_types.h"

const struct purpose info_purpose = {.lists_contents = true};

void info_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("file", TEXT, NONE, "The file, or archive:member"),
        COLUMN("format", TEXT, NONE, "The wrappers and framing found, outermost first"),
        COLUMN("records", COUNT, NONE, "Records of every type, or rows"),
        COLUMN("pcie_records", COUNT, NONE,
               "SMF 74.9 and D6R39 records, Linux lines with counters, or rows"),
        COLUMN("damaged", COUNT, NONE, "Damaged places"),
        COLUMN("bytes_lost", COUNT, BYTES, "Bytes given up at them"),
        COLUMN("systems", TEXT, NONE, "Up to 100 system names, or else SMF IDs, blank-separated"),
        COLUMN("first", INSTANT, NONE, "Earliest time in the records that zpcie reads"),
        COLUMN("last", INSTANT, NONE, "Latest time in them"),
        COLUMN("first_written", TEXT, NONE, "Earliest SMF header time, on the system's own clock"),
        COLUMN("last_written", TEXT, NONE, "Latest SMF header time, on the system's own clock"),
    };
    table_init(
        table, "info",
        "!file,format,records,damaged,systems,first,last,pcie_records,first_written,last_written");
    TABLE_ADD_COLUMNS(table, columns);
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(void *const *)left, *(void *const *)right);
}

/* Lists the input's systems, and tells whether the filter wants one of them. */
static bool list_systems(const struct input_contents *entry, const struct filter *filter,
                         struct buffer *list)
{
    struct map names = entry->systems.entries.count ? entry->systems : entry->smf_ids;
    bool has_wanted = filter_list_has(filter->lists[FILTER_SYSTEM], "");
    ARRAY_SORT(names.entries, compare_names);
    for (size_t i = 0; i < names.entries.count; i++) {
        buffer_join(list, " ", names.entries.items[i]);
        has_wanted |= filter_list_has(filter->lists[FILTER_SYSTEM], names.entries.items[i]);
    }
    return has_wanted;
}

static bool is_wanted(const struct input_contents *entry, const struct filter *filter)
{
    bool has_platform = !filter->lists[FILTER_PLATFORM];
    for (int platform = 0; platform < PLATFORM_COUNT; platform++)
        has_platform |= entry->platforms >> platform & 1 && filter_wants_platform(filter, platform);
    const struct period *period = entry->measured.is_known ? &entry->measured : &entry->written;
    return has_platform &&
           (!period->is_known || (period->last >= filter->from && period->first < filter->to));
}

static void set_input(struct table *table, const struct input *input,
                      const struct input_contents *entry)
{
    const struct zone as_written = {0};
    table_set(table, "file", value_text(input->name));
    table_set(table, "format", value_text(input->format));
    table_set(table, "damaged", value_count(input->damaged));
    table_set(table, "bytes_lost", value_count(input->bytes_lost));
    if (input->state == INPUT_USABLE) {
        table_set(table, "records", value_count(input->records));
        table_set(table, "pcie_records", value_count(entry->measurements));
    }
    if (entry->measured.is_known) {
        table_set(table, "first", value_instant(entry->measured.first));
        table_set(table, "last", value_instant(entry->measured.last));
    }
    if (entry->written.is_known) {
        table_set(table, "first_written",
                  value_text(zone_text(&as_written, entry->written.first).text));
        table_set(table, "last_written",
                  value_text(zone_text(&as_written, entry->written.last).text));
    }
}

bool info_fill(struct table *table, struct dataset *dataset)
{
    const struct filter *filter = &dataset->options.filter;
    const struct input_contents nothing = {0};
    struct input_cursor cursor = {0};
    for (const struct input *input; (input = file_set_next_input(dataset->files, &cursor));) {
        const struct input_contents *found = map_find(&dataset->contents.inputs, &input),
                                    *entry = found ? found : &nothing;
        struct buffer systems = {0};
        if ((input->state != INPUT_ARCHIVE || input->damaged) &&
            list_systems(entry, filter, &systems) && is_wanted(entry, filter)) {
            set_input(table, input, entry);
            table_set(table, "systems", value_text(buffer_text(&systems)));
            table_end_row(table);
        }
        buffer_free(&systems);
    }
    return !table->failed;
}

void files_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("path", TEXT, NONE,
               "The file, with %XX for each byte that is not plain ASCII, or is %"),
        COLUMN("in_folder", TEXT, NONE, "yes if it was found in a folder, no if it was named"),
        COLUMN("bytes", COUNT, BYTES, "Its size"),
    };
    table_init(table, "files", "!path,in_folder,bytes");
    TABLE_ADD_COLUMNS(table, columns);
}

bool files_fill(struct table *table, struct file_set *set)
{
    struct buffer path = {0};
    file_set_sort(set);
    for (size_t i = 0; i < set->files.count; i++) {
        const struct file *file = &set->files.items[i];
        path.length = 0;
        for (const uint8_t *at = (const uint8_t *)file->path; *at; at++)
            buffer_format(&path, *at < ' ' || *at > '~' || *at == '%' ? "%%%02X" : "%c", *at);
        table_set(table, "path", value_text(buffer_text(&path)));
        table_set(table, "in_folder", value_text(file->is_from_folder ? "yes" : "no"));
        table_set(table, "bytes", file->inode ? value_count(file->size) : VALUE_MISSING);
        table_end_row(table);
    }
    bool is_done = !table->failed && !path.failed;
    buffer_free(&path);
    return is_done;
}

void record_counts_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("record", TEXT, NONE, "The kind, such as 74.9, 2 or D6R39"),
        COLUMN("count", COUNT, NONE, "Records of that kind"),
        COLUMN("used", TEXT, NONE, "yes if zpcie reads this kind, else no"),
    };
    table_init(table, "record_counts", "record,count,used");
    TABLE_ADD_COLUMNS(table, columns);
}

static int compare_kinds(const void *left, const void *right)
{
    const struct record_kind *first = *(void *const *)left, *second = *(void *const *)right;
    if (first->family != second->family)
        return ORDER_OF(first->family, second->family);
    return first->major != second->major ? ORDER_OF(first->major, second->major)
                                         : ORDER_OF(first->minor, second->minor);
}

bool record_counts_fill(struct table *table, struct dataset *dataset)
{
    struct contents_of_inputs *contents = &dataset->contents;
    ARRAY_SORT(contents->kinds.entries, compare_kinds);
    for (size_t i = 0; i < contents->kinds.entries.count; i++) {
        const struct kind_count *entry = contents->kinds.entries.items[i];
        if (!filter_wants_platform(&dataset->options.filter, platform_of(entry->kind)))
            continue;
        table_set(table, "record", value_text(record_kind_name(entry->kind).text));
        table_set(table, "count", value_count(entry->count));
        table_set(table, "used", value_text(record_type_find(entry->kind) ? "yes" : "no"));
        table_end_row(table);
    }
    return !table->failed;
}
