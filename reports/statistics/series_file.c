#include "reports/statistics/series_file.h"

#include <errno.h>

bool series_write_past(struct series_file *file, struct series *series, written_parts *parts,
                       size_t slot, const struct diagnostics *diagnostics)
{
    series_end_repeats(series);
    struct written_part part = {file->size, slot - series->first};
    size_t kept = series->amounts.count - part.count, size = part.count * sizeof(double);
    if (file->size == 0 && !system_open_scratch(&file->scratch, false))
        return diagnose_scratch_failure(diagnostics, errno);
    file->size += size;
    if (!system_write_at(file->scratch.descriptor, series->amounts.items, size, part.offset))
        return diagnose_scratch_failure(diagnostics, errno);
    struct series rest = {.covered = series->covered};
    APPEND(*parts, part);
    series_make_zeros(&rest, slot, slot + kept);
    memcpy(rest.amounts.items, series->amounts.items + part.count, kept * sizeof(double));
    free(series->amounts.items);
    *series = rest;
    return true;
}

static bool read_part(const struct series_file *file, struct written_part part, double *amounts)
{
    size_t size = part.count * sizeof *amounts;
    for (size_t done = 0; done < size;) {
        ssize_t count = system_read_at(file->scratch.descriptor, (char *)amounts + done,
                                       size - done, part.offset + done);
        if (count <= 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

bool series_restore(const struct series_file *file, struct series *series, written_parts *parts,
                    const struct diagnostics *diagnostics)
{
    size_t first = series->first, done = 0;
    for (size_t i = 0; i < parts->count; i++)
        first -= parts->items[i].count;
    struct series whole = {.covered = series->covered};
    if (parts->count == 0)
        return true;
    series_make_zeros(&whole, first, series_end(series));
    memcpy(whole.amounts.items + (series->first - first), series->amounts.items,
           series->amounts.count * sizeof(double));
    free(series->amounts.items);
    *series = whole;
    for (size_t i = 0; i < parts->count; done += parts->items[i++].count)
        if (!read_part(file, parts->items[i], whole.amounts.items + done))
            return diagnose_scratch_failure(diagnostics, errno);
    parts->count = 0;
    return true;
}

void series_file_free(struct series_file *file)
{
    if (file->size > 0)
        system_close_scratch(&file->scratch);
}
