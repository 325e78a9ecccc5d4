#include "tests/support/stored_rows.h"

#include "mapping/dataset/dataset.h"

static void record_message(void *outcome, const struct diagnostic *diagnostic)
{
    buffer_format(outcome, "%d %lld %s\n", diagnostic->severity, (long long)diagnostic->offset,
                  diagnostic->message);
}

static struct buffer outcome_of(struct bytes text, bool parses_every_line)
{
    struct buffer outcome = {0};
    struct file_set files = {0};
    struct dataset_options options = {.purpose.parses_every_line = parses_every_line,
                                      .files.diagnostics = {record_message, &outcome},
                                      .filter = FILTER_NONE};
    struct dataset *dataset =
        file_set_add_memory(&files, "rows", text) ? dataset_read(&files, &options) : NULL;
    struct packed_counts storage;
    for (struct sample sample; dataset && dataset_next(dataset, &sample);) {
        struct bytes packed = sample_pack(&sample, &storage);
        buffer_append(&outcome, sample.description, sizeof *sample.description);
        buffer_append(&outcome, (int64_t[]){sample.start, sample.end}, 2 * sizeof(int64_t));
        buffer_append(&outcome, packed.data, packed.length);
    }
    buffer_format(&outcome, "%llu", (unsigned long long)files.summary.records);
    dataset_free(dataset);
    file_set_free(&files);
    return outcome;
}

bool stored_rows_read_alike(struct bytes text)
{
    struct buffer quick = outcome_of(text, false), parsed = outcome_of(text, true);
    bool are_alike = quick.length == parsed.length &&
                     bytes_match(buffer_bytes(&quick), 0, parsed.data, parsed.length);
    buffer_free(&quick);
    buffer_free(&parsed);
    return are_alike;
}
