/* What all sources share. */
#include "mapping/sources/source.h"

#include "readers/layouts/monitor_layouts.h"

struct entry row_entry(const struct sample *sample, const struct description *description,
                       struct provenance provenance, struct packed_counts *storage)
{
    provenance.doubt = (uint16_t)sample_doubt(sample, description);
    return (struct entry){.kind = ENTRY_ROW,
                          .time = sample->start * 1000,
                          .head = {description, .end = sample->end, provenance},
                          .body = sample_pack(sample, storage)};
}

/*
 * Orders records of one instant: by the function or device that a monitor record names first, and
 * then by a hash. That leaves out the first four bytes, which depend on how the record travelled.
 */
uint64_t record_distinction(const struct record *record)
{
    uint64_t subject = field_number((struct section){.bytes = record->bytes}, &IODPAC_RPCIPFID);
    return subject << 28 |
           hash_bytes(record->bytes.data + RDW_SIZE, record->bytes.length - RDW_SIZE) >> 36;
}

void report_bad_record(struct stream *stream, const struct record *record, const char *fault)
{
    input_damage(stream, record->offset, record->bytes.length,
                 "this %s record %s, so it is skipped; " REMEDY_TRANSFER
                 ", or report it if that changes nothing",
                 record_kind_name(record->kind).text, fault);
}

void note_unknown_format(struct input *input)
{
    input_note(input, NOTE_UNKNOWN_FORMAT,
               "some functions have a data format that zpcie does not know, so only their "
               "operation counts are used");
}
