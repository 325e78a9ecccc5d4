#include "readers/layouts/rmf_record.h"

enum { FIRST_TRIPLET = 28, TRIPLET_SIZE = 8 };

/* The layout of each triplet's sections, and the least that any release has written. */
struct section_kind {
    const struct layout *layout;
    size_t least_length;
};

static const struct section_kind pcie_sections[RMF_MOST_TRIPLETS] = {
    [RMF_PRODUCT] = {&smf74_product, 68},         [PCIE_FUNCTIONS] = {&smf74_function, 116},
    [PCIE_TYPE_DATA] = {&smf74_data_format, 16},  [PCIE_ACCELERATORS] = {&smf74_accelerator, 1},
    [PCIE_COMPRESSION] = {&smf74_compression, 1}, [PCIE_LINKS] = {&smf74_link, 1},
    [PCIE_BUCKETS] = {&smf74_bucket, 1},
};

static const struct section_kind machine_sections[RMF_MOST_TRIPLETS] = {
    [RMF_PRODUCT] = {&smf70_product, 68},
    [CPU_CONTROL] = {&smf70_control, 1},
    [CPU_PARTITIONS] = {&smf70_partition, 1},
};

static const struct section_kind *sections_of(const struct record_type *type)
{
    return type->role == ROLE_RMF_PCIE ? pcie_sections : machine_sections;
}

/* Where the triplets end: in older records, data stands where later ones have more triplets. */
static size_t header_length(struct bytes record)
{
    return FIRST_TRIPLET +
           TRIPLET_SIZE * field_number((struct section){.bytes = record}, &SMF74TRN);
}

static struct triplet triplet_at(struct bytes header, size_t index)
{
    struct bytes at = bytes_after(header, FIRST_TRIPLET + TRIPLET_SIZE * index);
    if (at.length < TRIPLET_SIZE || load16(at.data + 6) == 0)
        return (struct triplet){0};
    return (struct triplet){load32(at.data), load16(at.data + 4), load16(at.data + 6)};
}

static size_t end_of(struct triplet triplet)
{
    return triplet.offset + triplet.length * triplet.count;
}

static const char *check_triplet(const struct rmf_record *record, size_t index, size_t least_length)
{
    struct triplet triplet = record->triplets[index];
    if (triplet.count == 0)
        return index == RMF_PRODUCT ? "has no product section" : NULL;
    if (triplet.offset < record->header.bytes.length || end_of(triplet) > record->bytes.length)
        return "has a triplet that points outside it";
    if (triplet.length < least_length)
        return "has a triplet whose sections are too short";
    for (size_t other = 0; other < index; other++)
        if (triplet.offset < end_of(record->triplets[other]) &&
            record->triplets[other].offset < end_of(triplet))
            return "has triplets whose sections overlap";
    return NULL;
}

const char *rmf_record_open(struct rmf_record *record, const struct record_type *type,
                            struct bytes bytes)
{
    *record = (struct rmf_record){.bytes = bytes,
                                  .header = {.bytes = bytes_first(bytes, header_length(bytes))}};
    if (header_length(bytes) > bytes.length)
        return "is too short for its triplets";
    const struct section_kind *kinds = sections_of(type);
    for (size_t i = 0; i < RMF_MOST_TRIPLETS; i++) {
        if (!kinds[i].layout)
            continue;
        record->triplets[i] = triplet_at(record->header.bytes, i);
        const char *fault = check_triplet(record, i, kinds[i].least_length);
        if (fault) {
            record->triplets[i].count = 0;
            return fault;
        }
    }
    record->product = rmf_section(record, RMF_PRODUCT, 0);
    if (field_number(record->product, &SMF74RAN) == 1) {
        size_t offset =
            record->triplets[RMF_PRODUCT].offset + field_number(record->product, &SMF74RAO);
        record->reassembly.bytes =
            bytes_first(bytes_after(bytes, offset), field_number(record->product, &SMF74RAL));
    }
    return NULL;
}

struct section rmf_section(const struct rmf_record *record, size_t triplet, size_t index)
{
    const struct triplet *sections = &record->triplets[triplet];
    if (index >= sections->count)
        return (struct section){0};
    return (struct section){
        .bytes = {record->bytes.data + sections->offset + index * sections->length,
                  sections->length}};
}

size_t rmf_extent(struct bytes record)
{
    struct bytes header = bytes_first(record, header_length(record));
    size_t extent = header_length(record);
    for (size_t i = 0; FIRST_TRIPLET + TRIPLET_SIZE * i < header.length; i++)
        extent = MAXIMUM(extent, end_of(triplet_at(header, i)));
    return MINIMUM(extent, record.length);
}

static void visit_type_data(struct section section, int index,
                            const struct section_visitor *visitor)
{
    static const struct layout *const layouts[] = {
        [DATA_FORMAT_DMA] = &smf74_dma_data,
        [DATA_FORMAT_ETHERNET] = &smf74_ethernet_data,
        [DATA_FORMAT_WORK] = &smf74_work_data,
        [DATA_FORMAT_ISM] = &smf74_ism_data,
        [DATA_FORMAT_SYNCHRONOUS] = &smf74_synchronous_data,
    };
    uint64_t format = field_number(section, &R749DFMT);
    if (format < LENGTH_OF(layouts))
        visitor->visit(visitor->context, layouts[format], section, index);
}

void rmf_record_visit(const struct record_type *type, struct bytes bytes,
                      const struct section_visitor *visitor)
{
    struct rmf_record record;
    rmf_record_open(&record, type, bytes);
    visitor->visit(visitor->context, type->layout, record.header, -1);
    for (size_t triplet = 0; triplet < RMF_MOST_TRIPLETS; triplet++) {
        const struct layout *layout = sections_of(type)[triplet].layout;
        for (size_t i = 0; i < record.triplets[triplet].count; i++) {
            struct section section = rmf_section(&record, triplet, i);
            visitor->visit(visitor->context, layout, section, triplet == RMF_PRODUCT ? -1 : (int)i);
            if (layout == &smf74_data_format)
                visit_type_data(section, (int)i, visitor);
        }
    }
    if (type->role == ROLE_RMF_PCIE)
        visitor->visit(visitor->context, &smf74_reassembly, record.reassembly, -1);
}
