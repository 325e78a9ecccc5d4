#include "mapping/sources/bad_records.h"

#include "mapping/sources/zos.h"
#include "mapping/sources/zvm.h"

const char *record_fault(const struct record *record)
{
    struct zos_record zos;
    return record->kind.family == FAMILY_SMF ? zos_open(&zos, record) : zvm_check(record);
}

void report_bad_record(struct stream *stream, const struct record *record, const char *fault)
{
    input_damage(stream, record->offset, record->bytes.length,
                 "this %s record %s, so it is skipped; " REMEDY_TRANSFER
                 ", or report it if that changes nothing",
                 record_kind_name(record->kind).text, fault);
}
