#include "readers/layouts/monitor_record.h"

static const struct {
    enum data_format format;
    const struct layout *layout;
    size_t size;
} activity_formats[] = {
    {DATA_FORMAT_DMA, &monitor_dma_data, 16},    {DATA_FORMAT_ETHERNET, &monitor_ethernet_data, 32},
    {DATA_FORMAT_WORK, &monitor_work_data, 16},  {DATA_FORMAT_ISM, &monitor_ism_data, 8},
    {DATA_FORMAT_NVME, &monitor_nvme_data, 160},
};

static size_t end_of(const struct field *field)
{
    return (size_t)field->offset + field->width;
}

static bool is_drive_temperature(struct section section, const struct field *field)
{
    uint64_t kelvin = field_number(section, field);
    return kelvin >= 250 && kelvin <= 400;
}

/* IBM does not state the byte order of NVMe data. Big-endian is likely; a temperature tells. */
static struct section in_likely_order(struct bytes bytes, const struct field *temperature)
{
    struct section big = {bytes, false}, little = {bytes, true};
    return !is_drive_temperature(big, temperature) && is_drive_temperature(little, temperature)
               ? little
               : big;
}

struct activity_data monitor_activity_data(struct bytes record)
{
    struct section fixed = {.bytes = record};
    size_t offset = field_number(fixed, &IODPAC_VAROFSET),
           length = field_number(fixed, &IODPAC_VARLEN);
    if (record.length < end_of(&IODPAC_VARLEN) || offset < end_of(&IODPAC_VARLEN) ||
        offset > record.length)
        return (struct activity_data){.state = ACTIVITY_UNKNOWN_LAYOUT};
    for (size_t i = 0; i < LENGTH_OF(activity_formats); i++) {
        if (activity_formats[i].format != field_number(fixed, &IODPAC_FMBFMT))
            continue;
        if (offset + length > record.length || length < activity_formats[i].size)
            return (struct activity_data){.state = ACTIVITY_DATA_CUT};
        struct section section = {.bytes = {record.data + offset, length}};
        if (activity_formats[i].format == DATA_FORMAT_NVME)
            section = in_likely_order(section.bytes, &IODPAC_LSHCTEMP);
        return (struct activity_data){ACTIVITY_WHOLE, activity_formats[i].layout, section};
    }
    return (struct activity_data){.state = ACTIVITY_UNKNOWN_FORMAT};
}

struct section monitor_drive_identity(struct bytes record)
{
    struct section fixed = {.bytes = record};
    size_t offset = field_number(fixed, &MTRPCI_VAROFSET),
           length = field_number(fixed, &MTRPCI_VARLEN);
    if (field_number(fixed, &MTRPCI_RPCIPFT) != TYPE_CODE_NVME || offset < end_of(&MTRPCI_VARLEN) ||
        length < end_of(&MTRPCI_IDCTNCAP) || offset + length > record.length)
        return (struct section){0};
    return in_likely_order((struct bytes){record.data + offset, length}, &MTRPCI_IDCWCTMP);
}

void monitor_record_visit(const struct record_type *type, struct bytes record,
                          const struct section_visitor *visitor)
{
    struct section fixed = {.bytes = record};
    visitor->visit(visitor->context, &monitor_header, fixed, -1);
    visitor->visit(visitor->context, type->layout, fixed, -1);
    if (type->role == ROLE_FUNCTION)
        visitor->visit(visitor->context, &monitor_drive, monitor_drive_identity(record), -1);
    if (type->role == ROLE_ACTIVITY) {
        struct activity_data data = monitor_activity_data(record);
        if (data.layout)
            visitor->visit(visitor->context, data.layout, data.section, -1);
    }
}
