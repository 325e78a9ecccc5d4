/* The source for SMF records: a row for each function of a 74.9, and the machine from a 70.1. */
#include "mapping/sources/source.h"

#include "mapping/sources/zos.h"

static uint16_t partition_of(const struct zos_record *zos)
{
    return (uint16_t)(field_number(zos->rmf.product, &SMF74PTN) + 1);
}

/* The pieces of a broken record are one record, and have only their maker in common. */
static struct provenance provenance_of(const struct record *record, const struct zos_record *zos)
{
    struct section product = zos->rmf.product, reassembly = zos->rmf.reassembly;
    struct bytes whole = bytes_after(record->bytes, RDW_SIZE);
    uint64_t hash = field_number(reassembly, &SMF74RBR) > 1
                        ? hash_bytes(product.bytes.data, (size_t)SMF74INT.offset + SMF74INT.width)
                        : hash_bytes(whole.data, whole.length);
    return (struct provenance){.record = (uint32_t)hash | 1,
                               .section = (uint32_t)field_number(reassembly, &SMF74RSQ) << 16,
                               .partition = partition_of(zos)};
}

static void add_functions(struct intake *intake, struct stream *stream, const struct record *record,
                          const struct zos_record *zos)
{
    unsigned oddities = 0;
    struct provenance provenance = provenance_of(record, zos);
    provenance.input = stream->input->identity;
    for (size_t i = 0; i < zos_function_count(zos); i++, provenance.section++) {
        struct description description;
        oddities |= zos_function(zos, i, &description, &intake->sample);
        struct entry entry = row_entry(&intake->sample, &description, provenance, &intake->packed);
        entry.flags = zos_flags(zos, i);
        intake->add(intake, stream->input, &entry);
    }
    if (oddities & ZOS_WILD_INDEX)
        input_damage(stream, record->offset, 0,
                     "a function of this 74.9 record has an index that points outside it, so some "
                     "of its figures are unknown; " REMEDY_TRANSFER);
    if (oddities & ZOS_UNKNOWN_FORMAT)
        note_unknown_format(stream->input);
    if (oddities & ZOS_MIXED_FORMATS)
        input_note(
            stream->input, NOTE_MIXED_FORMATS,
            "some functions have data blocks of several formats; only those of the first are used");
}

static void add_piece(struct intake *intake, struct input *input, const struct record *record,
                      const struct zos_record *zos)
{
    struct piece piece = {input, record->offset, zos->end,
                          (uint32_t)field_number(zos->rmf.reassembly, &SMF74RSQ),
                          (uint32_t)field_number(zos->rmf.reassembly, &SMF74RBR)};
    if (piece.total > 1)
        intake->add(intake, input,
                    &(struct entry){.kind = ENTRY_PIECE,
                                    .time = zos->start * 1000,
                                    .head = {.description = &zos->system},
                                    .body = BYTES_OF(piece),
                                    .distinction = intake->file << 16 | piece.number});
}

static void read_rmf(void *state, struct intake *intake, struct stream *stream,
                     const struct record *record)
{
    (void)state;
    struct zos_record zos;
    const char *fault = zos_open(&zos, record);
    if (fault) {
        report_bad_record(stream, record, fault);
        return;
    }
    bool is_pcie = record->type->role == ROLE_RMF_PCIE;
    intake->accept(intake, stream->input,
                   &(struct accepted_record){record, &zos.system, NULL, zos.start * 1000,
                                             zos.end * 1000, is_pcie});
    if (is_pcie) {
        add_functions(intake, stream, record, &zos);
        add_piece(intake, stream->input, record, &zos);
        return;
    }
    struct description system = zos_machine_and_partition(&zos);
    intake->add(intake, stream->input,
                &(struct entry){.kind = ENTRY_MACHINE,
                                .time = zos.start * 1000,
                                .head = {.description = &system,
                                         .provenance = {.input = stream->input->identity,
                                                        .partition = partition_of(&zos)}},
                                .distinction = record_distinction(record)});
}

static const char *find_fault(const struct record *record)
{
    struct zos_record zos;
    return zos_open(&zos, record);
}

static bool each_function(const struct record *record, const struct function_visitor *visitor)
{
    struct zos_record zos;
    if (zos_open(&zos, record))
        return true;
    size_t count = record->type->role == ROLE_RMF_PCIE ? zos_function_count(&zos) : 0;
    for (size_t i = 0; i < count; i++) {
        struct description description;
        struct sample unused;
        zos_function(&zos, i, &description, &unused);
        if (!visitor->visit(visitor->context, &description, zos.start * 1000, zos.end * 1000,
                            partition_of(&zos)))
            return false;
    }
    return count > 0 || visitor->visit(visitor->context, &zos.system, zos.start * 1000,
                                       zos.end * 1000, partition_of(&zos));
}

const struct source zos_source = {
    .fault = find_fault, .read_record = read_rmf, .each_function = each_function};
