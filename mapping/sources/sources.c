#include "mapping/sources/sources.h"

const struct source *source_at(size_t index)
{
    static const struct source *const sources[SOURCE_COUNT] = {
        [READER_RMF] = &zos_source,           [READER_SMF_LOSS] = &smf_loss_source,
        [READER_MONITOR] = &zvm_source,       [READER_SNAPSHOTS] = &linux_source,
        [SOURCE_OF_ROWS] = &converted_source,
    };
    return sources[index];
}
