#include "mapping/sources/sources.h"

#include <stdlib.h>

const struct source *source_at(size_t index)
{
    static const struct source *const sources[SOURCE_COUNT] = {
        [READER_RMF] = &zos_source,           [READER_SMF_LOSS] = &smf_loss_source,
        [READER_MONITOR] = &zvm_source,       [READER_SNAPSHOTS] = &linux_source,
        [SOURCE_OF_ROWS] = &converted_source,
    };
    return sources[index];
}

bool sources_start(void *states[SOURCE_COUNT])
{
    for (size_t i = 0; i < SOURCE_COUNT; i++)
        if (!(states[i] = calloc(1, MAXIMUM(source_at(i)->state_size, 1))))
            return false;
    return true;
}

void sources_end_file(void *states[SOURCE_COUNT], struct intake *intake)
{
    for (size_t i = 0; i < SOURCE_COUNT; i++)
        if (source_at(i)->end_file)
            source_at(i)->end_file(states[i], intake);
}

void sources_stop(void *states[SOURCE_COUNT])
{
    for (size_t i = 0; i < SOURCE_COUNT; i++) {
        if (states[i] && source_at(i)->release)
            source_at(i)->release(states[i]);
        free(states[i]);
    }
}
