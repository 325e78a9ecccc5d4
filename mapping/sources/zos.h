/* SMF 74.9 and 70.1 records in terms of the common model. */
#pragma once

#include "mapping/model/flags.h"
#include "mapping/model/sample.h"
#include "readers/layouts/rmf_record.h"

struct zos_record {
    struct rmf_record rmf;
    struct description system;
    int64_t start, end;
};

/* Returns NULL, or what is wrong with the record. */
const char *zos_open(struct zos_record *zos, const struct record *record);

static inline size_t zos_function_count(const struct zos_record *zos)
{
    return zos->rmf.triplets[PCIE_FUNCTIONS].count;
}

enum zos_oddity {
    ZOS_WILD_INDEX = 1 << 0, /* blocks that lie outside the record are left out */
    ZOS_UNKNOWN_FORMAT = 1 << 1,
    ZOS_MIXED_FORMATS = 1 << 2, /* only the blocks of the first format are used */
};

/* Maps one function of a 74.9 record, and returns its oddities. */
unsigned zos_function(const struct zos_record *zos, size_t index, struct description *description,
                      struct sample *sample);

struct function_flags zos_flags(const struct zos_record *zos, size_t index);

/* The system of a 70.1 record, with its machine and partition as far as the record has them. */
struct description zos_machine_and_partition(const struct zos_record *zos);
