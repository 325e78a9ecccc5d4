/* `zpcie extract`: each input cut down to the records that zpcie reads. */
#include "cli/job.h"

#include <inttypes.h>

#include "core/json.h"
#include "core/text.h"
#include "core/workers.h"
#include "mapping/proof/anonymous.h"
#include "mapping/sources/sources.h"
#include "readers/histories.h"

#define FLUSH_SIZE (256 * KIBIBYTE)

/* The extract that one thread is writing. */
struct extract {
    struct job *job;
    struct pseudonyms *pseudonyms; /* NULL unless it is anonymized */
    const char *file_path;
    struct input *input;
    const char *ending;
    struct output output;
    struct buffer pending, anonymous;
    uint64_t hash;
    bool has_records;
};

static bool flush(struct extract *extract)
{
    struct sink sink = output_as_sink(&extract->output);
    extract->hash = extract->hash * 31 + hash_bytes(extract->pending.data, extract->pending.length);
    return buffer_flush(&extract->pending, &sink);
}

/*
 * The input's own name, and a hash of its path and the extract's contents. So neither another
 * folder's file nor tomorrow's dump of the same name replaces an extract, but a rerun does.
 */
static const char *extract_path(const struct extract *extract, struct buffer *path)
{
    enum { LONGEST_STEM = 64 };
    const char *name = extract->input->name, *stem = system_file_name(name);
    char *whole_path = system_full_path(extract->file_path);
    const char *source = whole_path ? whole_path : extract->file_path,
               *member = name + strnlen(name, strlen(extract->file_path));
    uint64_t hash = (extract->hash * 31 + hash_bytes(source, strlen(source))) * 31 +
                    hash_bytes(member, strlen(member));
    free(whole_path);
    if (extract->pseudonyms) {
        stem = "anonymous";
        hash = pseudonyms_hide(extract->pseudonyms, hash);
    }
    buffer_format(path, "%s/", job_option(extract->job, OPTION_OUTPUT));
    for (size_t i = 0; stem[i] && i < LONGEST_STEM; i++) {
        bool is_plain = is_digit(stem[i]) ||
                        (to_lower(stem[i]) >= 'a' && to_lower(stem[i]) <= 'z') ||
                        (i > 0 && strchr(".-", stem[i]));
        buffer_append_byte(path, (char)(is_plain ? stem[i] : '_'));
    }
    buffer_format(path, "-%016" PRIx64 ".%s", hash, extract->ending);
    return buffer_text(path);
}

static void end_extract(void *context)
{
    struct extract *extract = context;
    if (!extract->input)
        return;
    struct buffer path = {0};
    bool is_whole = !input_is_stopped(extract->input) && flush(extract) &&
                    output_rename(&extract->output, extract_path(extract, &path));
    if (!output_close(&extract->output, is_whole))
        input_stop(extract->input);
    buffer_free(&path);
    buffer_free(&extract->pending);
    buffer_free(&extract->anonymous);
    *extract = (struct extract){
        .job = extract->job, .pseudonyms = extract->pseudonyms, .file_path = extract->file_path};
}

static void begin_extract(struct extract *extract, struct input *input, const char *ending)
{
    end_extract(extract);
    extract->input = input;
    extract->ending = ending;
    struct buffer path = {0};
    if (!output_open(&extract->output, extract_path(extract, &path), input->reading->diagnostics))
        input_stop(input);
    buffer_free(&path);
}

static void append_record(struct extract *extract, const struct record *record)
{
    struct bytes bytes = record->bytes;
    if (extract->pseudonyms) {
        input_stop_unless(anonymize_record(extract->pseudonyms, record, &extract->anonymous),
                          extract->input);
        bytes = buffer_bytes(&extract->anonymous);
    }
    if (record->kind.family == FAMILY_SMF)
        record_append_with_rdw(&extract->pending, bytes_after(bytes, RDW_SIZE),
                               LONGEST_SEGMENT_DATA);
    else
        buffer_append(&extract->pending, bytes.data, bytes.length);
    if (record->kind.family == FAMILY_LINUX)
        buffer_append_byte(&extract->pending, '\n');
}

/*
 * An input with nothing of use still gives a valid file: a dump header or an end-of-interval
 * record, with the time of its first record.
 */
static void begin_with_stand_in(void *context, struct stream *stream, const struct record *record)
{
    static const struct {
        const char *ending;
        uint8_t start[8];
        size_t start_size;
    } families[FAMILY_COUNT] = {[FAMILY_SMF] = {"smf", {0, 18, 0, 0, 0x1E, 2}, 6},
                                [FAMILY_MONITOR] = {"mon", {0, 20, 0, 0, 1, 0, 0, 11}, 8},
                                [FAMILY_LINUX] = {"linux", {0}, 0}};
    struct extract *extract = context;
    uint16_t family = record->kind.family;
    if (extract->input == stream->input)
        return;
    begin_extract(extract, stream->input, families[family].ending);
    uint8_t header[20];
    size_t size = load16(families[family].start);
    memcpy(header, record->bytes.data, size);
    memcpy(header, families[family].start, families[family].start_size);
    if (size > 0)
        append_record(extract, &(struct record){.kind.family = family, .bytes = {header, size}});
}

static void add_record(void *context, struct stream *stream, const struct record *record)
{
    struct extract *extract = context;
    const char *fault = source_of(record)->fault(record);
    if (fault) {
        report_bad_record(stream, record, fault);
        return;
    }
    if (!extract->has_records)
        extract->pending.length = 0;
    extract->has_records = true;
    append_record(extract, record);
    if (extract->pending.length >= FLUSH_SIZE && !flush(extract))
        input_stop(stream->input);
}

#define ROWS_NOT_ANONYMIZED                                                                 \
    "converted rows cannot be anonymized, so they are left out; give the raw data, or its " \
    "extracts"

/* Only a history hands over rows one by one. It keeps their cells, as the text that they were. */
static void add_row(void *context, struct stream *stream, const struct text_row *row)
{
    struct extract *extract = context;
    if (extract->pseudonyms && stream->input->records == 1)
        input_lost(stream->input->reading->inputs.items[0], ROWS_NOT_ANONYMIZED);
    if (extract->pseudonyms)
        return;
    if (extract->input != stream->input)
        begin_extract(extract, stream->input, "jsonl");
    buffer_append_byte(&extract->pending, '{');
    for (size_t i = 0; i < row->count; i++) {
        const struct column *column = model_column_named(row->cells[i].name);
        struct value value = value_text(row->cells[i].text);
        uint128 count;
        if (column && column->type == TYPE_COUNT && parse_count(value.text, &count))
            value = value_count(count);
        if (column)
            json_append_member(&extract->pending, column->name, &value);
    }
    buffer_append_text(&extract->pending, "}\n");
    if (extract->pending.length >= FLUSH_SIZE && !flush(extract))
        input_stop(stream->input);
}

/* What `convert` wrote has nothing to cut away. */
static bool copy_rows(void *context, struct stream *stream, const struct layer *layer)
{
    struct extract *extract = context;
    if (layer->role != LAYER_ROWS)
        return false;
    if (extract->pseudonyms) {
        input_unreadable(stream->input, ROWS_NOT_ANONYMIZED);
        return true;
    }
    begin_extract(extract, stream->input, layer->name);
    stream->input->state = INPUT_USABLE;
    while (!stream_at_end(stream) && !input_is_stopped(stream->input)) {
        struct bytes part = bytes_first(stream_peek(stream, FLUSH_SIZE), FLUSH_SIZE);
        buffer_append(&extract->pending, part.data, part.length);
        stream_consume(stream, part.length);
        if (!flush(extract))
            input_stop(stream->input);
    }
    return true;
}

static void *begin_file(void *context, size_t worker, size_t file)
{
    struct extract *extract = (struct extract *)context + worker;
    extract->file_path = extract->job->files.files.items[file].path;
    return extract;
}

static void note_assumed_systems(const struct job *job)
{
    for (size_t i = 0; !job_option(job, OPTION_ANONYMIZE) && i < job->files.files.count; i++) {
        const struct file *file = &job->files.files.items[i];
        if (file->kept && file->kept->assumed_system[0])
            diagnose(&job->diagnostics, SEVERITY_NOTE, file->path, NO_OFFSET,
                     "it was added with --assume-system %s; give that again to read its extract",
                     file->kept->assumed_system);
    }
}

static bool extract_all(struct job *job, struct pseudonyms *pseudonyms)
{
    static const struct handler handler = {.record = add_record,
                                           .any_record = begin_with_stand_in,
                                           .row = add_row,
                                           .intercept = copy_rows};
    struct extract extracts[MOST_JOBS];
    for (size_t i = 0; i < MOST_JOBS; i++)
        extracts[i] = (struct extract){.job = job, .pseudonyms = pseudonyms};
    if (!file_set_open_histories(&job->files, ALL_TIME, &job->diagnostics))
        return false;
    note_assumed_systems(job);
    progress_start(&job->console, &job->files);
    return file_set_read(&job->files, &job->reading.files,
                         &(struct file_visitor){&handler, begin_file, end_extract, extracts});
}

static bool holds_file(const char *folder, const char *path)
{
    struct file_set set = {0};
    bool is_held = file_set_add_path(&set, folder) && file_set_holds(&set, path) != HELD_NOWHERE;
    file_set_free(&set);
    return is_held;
}

static bool extract_anonymously(struct job *job)
{
    const char *key = job_option(job, OPTION_KEY);
    struct pseudonyms pseudonyms;
    bool is_done = pseudonyms_open(&pseudonyms, key, &job->diagnostics);
    if (is_done && key && holds_file(job_option(job, OPTION_OUTPUT), key))
        is_done = diagnose_error(&job->diagnostics, key,
                                 "the key would be passed on with the extracts; move it elsewhere");
    if (key)
        file_set_drop(&job->files, key);
    else
        diagnose_note(&job->diagnostics,
                      "without --key each run gives other pseudonyms, so do not mix its extracts "
                      "with another's");
    is_done = is_done && extract_all(job, &pseudonyms);
    pseudonyms_close(&pseudonyms);
    return is_done;
}

enum exit_status run_extract(struct job *job)
{
    const char *folder = job_option(job, OPTION_OUTPUT);
    bool anonymizes = job_option(job, OPTION_ANONYMIZE) != NULL;
    if (!folder || strcmp(folder, "-") == 0)
        return wrong_use("extract", "extract needs -o with a folder for the extracts");
    if (job_option(job, OPTION_KEY) && !anonymizes)
        return wrong_use("extract", "--key is for --anonymize; add that, or the names stay");
    enum exit_status status = job_find_files(job);
    if (status != EXIT_COMPLETE)
        return status;
    return job_end(job, make_folder(folder, &job->diagnostics) &&
                            (anonymizes ? extract_anonymously(job) : extract_all(job, NULL)));
}
