/* Finding the sections of an RMF record through its triplets, none of which is trusted. */
#pragma once

#include "readers/layouts/data_formats.h"
#include "readers/layouts/record_types.h"
#include "readers/layouts/smf_layouts.h"

/* Positions of the triplets. */
enum { RMF_PRODUCT };
enum {
    PCIE_FUNCTIONS = 1,
    PCIE_TYPE_DATA,
    PCIE_ACCELERATORS,
    PCIE_COMPRESSION,
    PCIE_LINKS,
    PCIE_BUCKETS,
    RMF_MOST_TRIPLETS
};
enum { CPU_CONTROL = 1, CPU_PARTITIONS = 4 };

struct triplet {
    size_t offset, length, count;
};

struct rmf_record {
    struct bytes bytes;
    struct section header, product;
    struct section reassembly; /* empty unless this is a piece of a broken record */
    struct triplet triplets[RMF_MOST_TRIPLETS]; /* count 0 for those that it lacks */
};

/* Returns NULL, or what is wrong with the record. */
const char *rmf_record_open(struct rmf_record *record, const struct record_type *type,
                            struct bytes bytes);

/* Empty if `index` is past the count. */
struct section rmf_section(const struct rmf_record *record, size_t triplet, size_t index);

/* Where the last section ends; the record's length if the triplets make no sense. */
size_t rmf_extent(struct bytes record);

void rmf_record_visit(const struct record_type *type, struct bytes bytes,
                      const struct section_visitor *visitor);
