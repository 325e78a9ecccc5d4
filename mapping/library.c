/* The public interface, over a dataset and the model's columns. */
#include "include/zpcie.h"

#include "core/number.h"
#include "mapping/dataset/dataset.h"
#include "mapping/model/model.h"

struct zpcie_reader {
    struct file_set files;
    ARRAY(void *) copies;
    zpcie_diagnostic_callback *callback;
    void *context;
    bool has_started, has_reported_error;
    zpcie_status state; /* ZPCIE_OK while there is a sample */
    struct site site;   /* what a history keeps */
    struct dataset *dataset;
    struct sample sample;
    struct model_texts texts;
    struct value values[MOST_COLUMNS];
    char spellings[MOST_COLUMNS][NUMBER_TEXT_SIZE];
};

const char *zpcie_version(void)
{
    return ZPCIE_VERSION;
}

zpcie_reader *zpcie_open(void)
{
    return calloc(1, sizeof(zpcie_reader));
}

void zpcie_close(zpcie_reader *reader)
{
    if (!reader)
        return;
    dataset_free(reader->dataset);
    file_set_free(&reader->files);
    site_free(&reader->site);
    for (size_t i = 0; i < reader->copies.count; i++)
        free(reader->copies.items[i]);
    free(reader->copies.items);
    free(reader);
}

zpcie_status zpcie_add_path(zpcie_reader *reader, const char *path)
{
    if (!reader || reader->has_started || !path)
        return ZPCIE_MISUSE;
    return file_set_add_path(&reader->files, path) ? ZPCIE_OK : ZPCIE_FAILED;
}

zpcie_status zpcie_add_memory(zpcie_reader *reader, const char *name, const void *data, size_t size)
{
    if (!reader || reader->has_started || !name || (!data && size > 0))
        return ZPCIE_MISUSE;
    void *copy = malloc(MAXIMUM(size, 1));
    if (!copy || !ARRAY_PUSH(reader->copies, copy)) {
        free(copy);
        return ZPCIE_FAILED;
    }
    if (size > 0)
        memcpy(copy, data, size);
    return file_set_add_memory(&reader->files, name, (struct bytes){copy, size}) ? ZPCIE_OK
                                                                                 : ZPCIE_FAILED;
}

zpcie_status zpcie_on_diagnostic(zpcie_reader *reader, zpcie_diagnostic_callback *callback,
                                 void *context)
{
    if (!reader || reader->has_started)
        return ZPCIE_MISUSE;
    reader->callback = callback;
    reader->context = context;
    return ZPCIE_OK;
}

static void pass_diagnostic(void *context, const struct diagnostic *diagnostic)
{
    static const zpcie_severity severities[] = {[SEVERITY_NOTE] = ZPCIE_NOTE,
                                                [SEVERITY_DAMAGE] = ZPCIE_DAMAGE,
                                                [SEVERITY_ERROR] = ZPCIE_ERROR};
    zpcie_reader *reader = context;
    reader->has_reported_error |= diagnostic->severity == SEVERITY_ERROR;
    if (reader->callback)
        reader->callback(reader->context, severities[diagnostic->severity], diagnostic->file,
                         diagnostic->offset, diagnostic->message);
}

zpcie_status zpcie_next(zpcie_reader *reader)
{
    if (!reader)
        return ZPCIE_MISUSE;
    if (reader->state != ZPCIE_OK)
        return reader->state;
    struct dataset_options options = {
        .files = {.jobs = 1, .diagnostics = {pass_diagnostic, reader}},
        .filter = FILTER_NONE,
        .site = &reader->site};
    if (!reader->has_started) {
        reader->has_started = true;
        reader->dataset = dataset_read(&reader->files, &options);
    }
    if (reader->dataset && dataset_next(reader->dataset, &reader->sample))
        model_values(model_columns, model_column_count, &reader->sample, NULL, &reader->texts,
                     reader->values);
    else
        reader->state =
            reader->dataset && dataset_finish(reader->dataset, true) ? ZPCIE_END : ZPCIE_FAILED;
    if (reader->state == ZPCIE_FAILED && !reader->has_reported_error)
        pass_diagnostic(reader,
                        &(struct diagnostic){SEVERITY_ERROR, NULL, NO_OFFSET, "out of memory"});
    return reader->state;
}

uint64_t zpcie_damage_count(const zpcie_reader *reader)
{
    return reader ? reader->files.summary.damaged + reader->files.summary.unreadable : 0;
}

int zpcie_column_count(void)
{
    return (int)model_column_count;
}

int zpcie_column_index(const char *name)
{
    for (int column = 0; name && column < zpcie_column_count(); column++)
        if (strcmp(model_columns[column].name, name) == 0)
            return column;
    return -1;
}

const char *zpcie_column_name(int column)
{
    return column >= 0 && column < zpcie_column_count() ? model_columns[column].name : NULL;
}

zpcie_type zpcie_column_type(int column)
{
    static const zpcie_type types[] = {
        [TYPE_TEXT] = ZPCIE_TEXT,        [TYPE_COUNT] = ZPCIE_COUNT,
        [TYPE_WIDE_COUNT] = ZPCIE_COUNT, [TYPE_INTEGER] = ZPCIE_INTEGER,
        [TYPE_REAL] = ZPCIE_REAL,        [TYPE_IDENTIFIER] = ZPCIE_IDENTIFIER,
        [TYPE_INSTANT] = ZPCIE_TIME,     [TYPE_DATE] = ZPCIE_TIME};
    return zpcie_column_name(column) ? types[model_columns[column].type] : ZPCIE_NO_COLUMN;
}

/* `types` has a bit for each zpcie_type that the getter takes. */
static zpcie_status check_get(const zpcie_reader *reader, int column, const void *value,
                              unsigned types)
{
    if (!reader || !reader->dataset || reader->state != ZPCIE_OK || !value ||
        !zpcie_column_name(column) || !(types >> zpcie_column_type(column) & 1))
        return ZPCIE_MISUSE;
    return reader->values[column].type == TYPE_MISSING ? ZPCIE_MISSING : ZPCIE_OK;
}

zpcie_status zpcie_get_text(zpcie_reader *reader, int column, const char **value)
{
    zpcie_status status = check_get(reader, column, value, ~0U);
    if (status != ZPCIE_OK)
        return status;
    const struct value *cell = &reader->values[column];
    *value_format(reader->spellings[column], cell) = '\0';
    *value = cell->type == TYPE_TEXT ? cell->text : reader->spellings[column];
    return ZPCIE_OK;
}

zpcie_status zpcie_get_count(const zpcie_reader *reader, int column, uint64_t *value)
{
    zpcie_status status =
        check_get(reader, column, value, 1U << ZPCIE_COUNT | 1U << ZPCIE_IDENTIFIER);
    if (status != ZPCIE_OK)
        return status;
    if (reader->values[column].high)
        return ZPCIE_RANGE;
    *value = reader->values[column].low;
    return ZPCIE_OK;
}

zpcie_status zpcie_get_integer(const zpcie_reader *reader, int column, int64_t *value)
{
    zpcie_status status = check_get(reader, column, value, ~(1U << ZPCIE_TEXT | 1U << ZPCIE_REAL));
    if (status != ZPCIE_OK)
        return status;
    if (zpcie_column_type(column) == ZPCIE_COUNT && count_of(&reader->values[column]) > INT64_MAX)
        return ZPCIE_RANGE;
    *value = reader->values[column].integer;
    return ZPCIE_OK;
}

zpcie_status zpcie_get_real(const zpcie_reader *reader, int column, double *value)
{
    zpcie_status status = check_get(reader, column, value,
                                    1U << ZPCIE_REAL | 1U << ZPCIE_INTEGER | 1U << ZPCIE_COUNT);
    if (status == ZPCIE_OK)
        *value = value_as_real(&reader->values[column]);
    return status;
}
