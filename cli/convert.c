/* `zpcie convert`: the samples as rows, formatted and compressed on all threads. */
#include "cli/job.h"

#include "mapping/model/model.h"
#include "writers/lines.h"

/* Beyond this many, a thread forgets its templates and starts again. */
enum { MOST_TEMPLATES = 8192 };

/* The largest JSON object that DuckDB reads. */
#define LARGEST_DOCUMENT 16000000

/* The rows of one function that have the same counts. */
struct row_template {
    struct template_key {
        const struct description *description;
        uint64_t present, has_histograms;
    } key;
    struct line_template line;
    ARRAY(const struct column *) varying;
};

struct formatter {
    struct buffer rows;
    struct map templates;
    struct spelled_instants instants;
    struct compressor compressor;
    uint64_t size; /* of all its rows, before compression */
};

struct converter {
    struct writer *writer;
    struct output *output;
    struct formatter formatters[];
};

static void release_template(void *entry)
{
    struct row_template *row = entry;
    line_template_free(&row->line);
    free(row->varying.items);
}

static bool make_template(struct row_template *row, const struct writer *writer,
                          const struct sample *sample)
{
    struct model_texts texts;
    struct value values[MOST_COLUMNS];
    bool varies[MOST_COLUMNS];
    model_values(model_columns, model_column_count, sample, NULL, &texts, values);
    for (size_t i = 0; i < model_column_count; i++)
        varies[i] = model_column_varies(&model_columns[i], sample);
    for (size_t i = 0; i < writer->selection.count; i++) {
        size_t column = writer->selection.columns[i];
        if (varies[column] && !ARRAY_PUSH(row->varying, &model_columns[column]))
            return false;
    }
    return line_template_make(&row->line, writer, values, varies);
}

static bool format_line(void *context, size_t worker, const struct sample *sample)
{
    struct converter *converter = context;
    struct formatter *formatter = &converter->formatters[worker];
    if (formatter->templates.entries.count == MOST_TEMPLATES)
        map_clear(&formatter->templates, release_template);
    struct template_key key = {sample->description, sample->present,
                               (sample->response_times[DIRECTION_READ].count > 0) +
                                   2U * (sample->response_times[DIRECTION_WRITE].count > 0)};
    struct row_template *row = map_obtain(&formatter->templates, &key);
    if (!row || (row->line.room == 0 && !make_template(row, converter->writer, sample)))
        return false;
    struct model_texts texts;
    struct value values[MOST_COLUMNS];
    model_varying_values(row->varying.items, row->varying.count, sample, &texts, values);
    line_template_write(&row->line, converter->writer, values, &formatter->instants,
                        &formatter->rows);
    return !formatter->rows.failed;
}

static bool format_row(void *context, size_t worker, const struct sample *sample)
{
    struct converter *converter = context;
    struct model_texts texts;
    struct value values[MOST_COLUMNS];
    model_values(model_columns, model_column_count, sample, NULL, &texts, values);
    converter->writer->format->row(converter->writer, values, &converter->formatters[worker].rows);
    return true;
}

/* The first goes through the writer, which has yet to cut the separator from its first row. */
static void compress_batch(void *context, size_t worker, bool is_first)
{
    struct formatter *formatter = &((struct converter *)context)->formatters[worker];
    formatter->size += formatter->rows.length;
    if (is_first || !formatter->compressor.compression)
        return;
    compressor_add(&formatter->compressor, buffer_bytes(&formatter->rows));
    formatter->rows.length = 0;
}

static bool write_batch(void *context, size_t worker)
{
    struct converter *converter = context;
    struct formatter *formatter = &converter->formatters[worker];
    if (formatter->rows.length > 0 || !formatter->compressor.compression)
        return writer_rows(converter->writer, &formatter->rows);
    return output_write_members(converter->output, &formatter->compressor);
}

bool fill_convert(struct job *job)
{
    size_t jobs = job->reading.files.jobs;
    struct converter *converter = calloc(1, sizeof *converter + jobs * sizeof(struct formatter));
    if (!converter)
        return false;
    converter->writer = &job->writer;
    converter->output = &job->output;
    for (size_t i = 0; i < jobs; i++) {
        converter->formatters[i].templates = MAP_OF(struct template_key, struct row_template);
        converter->formatters[i].compressor.compression = job->output.compressor.compression;
    }
    bool has_lines = job->writer.format->line != NULL;
    bool is_done = dataset_take_all(
        job->dataset, &(struct sample_taker){has_lines ? format_line : format_row, compress_batch,
                                             write_batch, has_lines, .context = converter});
    uint64_t size = 0;
    for (size_t i = 0; i < jobs; i++) {
        size += converter->formatters[i].size;
        buffer_free(&converter->formatters[i].rows);
        compressor_free(&converter->formatters[i].compressor);
        map_clear(&converter->formatters[i].templates, release_template);
    }
    free(converter);
    if (is_done && job->writer.format == &json_format && size > LARGEST_DOCUMENT)
        diagnose_note(
            &job->diagnostics,
            "this JSON document is over 16 MB, which DuckDB refuses, and pandas' read_json "
            "refuses any; both read JSON Lines, so name the output .jsonl, or use --all");
    return is_done;
}

enum exit_status run_convert(struct job *job)
{
    return (job_option(job, OPTION_ALL) ? run_package : run_table_command)(job);
}
