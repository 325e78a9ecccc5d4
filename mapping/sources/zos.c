#include "mapping/sources/zos.h"

#include <stdio.h>

#include "core/clock.h"
#include "core/text.h"
#include "mapping/sources/fields.h"

const char *zos_open(struct zos_record *zos, const struct record *record)
{
    const char *fault = rmf_record_open(&zos->rmf, record->type, record->bytes);
    if (fault)
        return fault;
    struct section product = zos->rmf.product;
    int64_t date, time, length;
    int64_t offset = field_signed(product, &SMF74LGO) / (TOD_PER_MICROSECOND * SECOND);
    if (!unpack_date((uint32_t)field_number(product, &SMF74DAT), &date) ||
        !unpack_time((uint32_t)field_number(product, &SMF74IST), &time) ||
        !unpack_interval((uint32_t)field_number(product, &SMF74INT), &length) || offset < -DAY ||
        offset > DAY)
        return "has an impossible date, time or interval";
    zos->start = date + time - offset;
    zos->end = zos->start + length;

    struct description *system = &zos->system;
    *system = blank_description;
    system->platform = PLATFORM_ZOS;
    system->utc_offset_minutes = floor_quotient(offset + MINUTE / 2, MINUTE);
    FIELD_TEXT_INTO(system->smf_id, zos->rmf.header, &SMF74SID);
    FIELD_TEXT_INTO(system->sysplex, product, &SMF74XNM);
    FIELD_TEXT_INTO(system->system, product, &SMF74SNM);
    if (!system->system[0])
        TEXT_COPY(system->system, system->smf_id[0] ? system->smf_id : "unknown");
    return NULL;
}

struct description zos_machine_and_partition(const struct zos_record *zos)
{
    struct description description = description_key(&zos->system, PART_SYSTEM);
    struct section control = rmf_section(&zos->rmf, CPU_CONTROL, 0);
    char type[8];
    struct field_text sequence;
    snprintf(type, sizeof type, "%04X", (unsigned)(uint16_t)field_number(control, &SMF70MOD));
    FIELD_TEXT_INTO(sequence.text, control, &SMF70CSC);
    description_set_machine(&description, type, sequence.text);
    for (size_t i = 0; i < zos->rmf.triplets[CPU_PARTITIONS].count && !description.lpar[0]; i++) {
        struct section partition = rmf_section(&zos->rmf, CPU_PARTITIONS, i);
        if (field_code(partition, &SMF70LPN) == field_code(zos->rmf.product, &SMF70PTN))
            FIELD_TEXT_INTO(description.lpar, partition, &SMF70LPM);
    }
    return description;
}

/* One function on its way into the model. */
struct function {
    const struct rmf_record *rmf;
    struct section section;
    uint64_t flags;
    struct description *description;
    struct sample *sample;
    uint128 accelerator_read, accelerator_written;
    size_t next_bucket[DIRECTION_COUNT];
    unsigned oddities;
};

static int64_t status_of(struct section section)
{
    uint64_t during = field_number(section, &R749PFFL), at_end = field_number(section, &R749PFF1);
    if (at_end & R749PFF1_DEALLOCATED)
        return STATUS_DEALLOCATED;
    if (at_end & R749PFF1_REALLOCATED)
        return STATUS_REALLOCATED;
    if (during & R749PFFL_ERROR)
        return STATUS_ERROR;
    if (during & R749PFFL_DEALLOCATE_PENDING)
        return STATUS_DEALLOCATE_PENDING;
    return during & R749PFFL_ALLOCATED ? STATUS_ACTIVE : UNKNOWN;
}

static void describe(struct function *function)
{
    static const struct field *const networks[] = {&R749NET1, &R749NET2};
    struct description *description = function->description;
    struct section section = function->section;
    description->pfid = field_code(section, &R749PFID);
    description->pchid = field_code(section, &R749PCID);
    description->device_id = field_code(section, &R749DEVT);
    description->port = field_port(section, &R749PORT);
    description->status = status_of(section);
    if (description->status != STATUS_ERROR && field_number(section, &R749PFFL) & R749PFFL_ERROR)
        description->error_seen = 0;
    FIELD_TEXT_INTO(description->device_name, section, &R749DEVN);
    FIELD_TEXT_INTO(description->owner, section, &R749JOBN);
    if (function->flags & R749FLAG_TYPE_VALID)
        description->type_code = field_code(section, &R749PFT);
    if (function->flags & R749FLAG_NETWORK_VALID)
        choose_network(description, section, networks, LENGTH_OF(networks));
}

/* For capacities and machine-wide counters, which every block repeats. */
static void keep_highest(struct sample *sample, struct section section, const struct feed *feeds)
{
    for (; feeds->field; feeds++) {
        uint128 value = field_wide(section, feeds->field);
        if (field_is_present(section, feeds->field) &&
            (!sample_has(sample, feeds->count) || value > sample->counts[feeds->count]))
            sample_set(sample, feeds->count, value);
    }
}

static void add_type_data(struct function *function, struct section block)
{
    static const struct feed by_format[][8] = {
        [DATA_FORMAT_DMA] = {{&R749DMAR, COUNT_DMA_READ_BYTES}, {&R749DMAW, COUNT_DMA_WRITE_BYTES}},
        [DATA_FORMAT_ETHERNET] = {{&R749DBYR, COUNT_BYTES_IN},
                                  {&R749DBYT, COUNT_BYTES_OUT},
                                  {&R749DPKR, COUNT_PACKETS_IN},
                                  {&R749DPKT, COUNT_PACKETS_OUT}},
        [DATA_FORMAT_WORK] = {{&R749DWUP, COUNT_WORK_UNITS}},
        [DATA_FORMAT_ISM] = {{&R749DBYX, COUNT_BYTES_OUT}},
        [DATA_FORMAT_SYNCHRONOUS] = {{&R749SRBF, COUNT_BYTES_IN},
                                     {&R749SWBF, COUNT_BYTES_OUT},
                                     {&R749SSRF, COUNT_REQUESTS},
                                     {&R749SSRF, COUNT_SYNC_REQUESTS},
                                     {&R749SLRF, COUNT_LOCAL_REJECTS},
                                     {&R749SRRF, COUNT_REMOTE_REJECTS},
                                     {&R749STPF, COUNT_BUSY_US}},
    };
    static const struct feed capacity[] = {{&R749DWUM, COUNT_WORK_UNITS_MAX}, {0}};
    static const struct feed machine_wide[] = {{&R749SRBC, COUNT_LINK_BYTES_IN},
                                               {&R749SWBC, COUNT_LINK_BYTES_OUT},
                                               {&R749SSRC, COUNT_LINK_REQUESTS},
                                               {&R749SLRC, COUNT_LINK_LOCAL_REJECTS},
                                               {&R749SRRC, COUNT_LINK_REMOTE_REJECTS},
                                               {&R749STPC, COUNT_LINK_BUSY_US},
                                               {0}};

    int64_t format = (int64_t)field_number(block, &R749DFMT);
    if (function->description->data_format == UNKNOWN)
        function->description->data_format = format;
    if (format != function->description->data_format || format >= (int64_t)LENGTH_OF(by_format)) {
        function->oddities |=
            format == function->description->data_format ? ZOS_UNKNOWN_FORMAT : ZOS_MIXED_FORMATS;
        return;
    }
    add_feeds(function->sample, block, by_format[format]);
    if (format == DATA_FORMAT_WORK)
        keep_highest(function->sample, block, capacity);
    if (format == DATA_FORMAT_SYNCHRONOUS && function->flags & R749FLAG_MACHINE_WIDE)
        keep_highest(function->sample, block, machine_wide);
}

static void add_accelerator(struct function *function, struct section block)
{
    enum { DMA_UNIT = 256 };
    static const struct feed feeds[] = {
        {&R749FRQC, COUNT_REQUESTS},        {&R749FRQC, COUNT_ACCELERATOR_REQUESTS},
        {&R749FRQE, COUNT_FAILED_REQUESTS}, {&R749FQFL, COUNT_QUEUE_FULL},
        {&R749FTET, COUNT_BUSY_US},         {&R749FTET, COUNT_EXEC_US},
        {&R749FSQE, COUNT_EXEC_SQUARES},    {&R749FTQT, COUNT_QUEUE_US},
        {&R749FSQQ, COUNT_QUEUE_SQUARES},   {0}};
    add_feeds(function->sample, block, feeds);
    if (!field_is_present(block, &R749FDWR))
        return;
    uint128 read = DMA_UNIT * field_wide(block, &R749FDRD),
            written = DMA_UNIT * field_wide(block, &R749FDWR);
    sample_add(function->sample, COUNT_ACCELERATOR_BYTES, read + written);
    function->accelerator_read += read;
    function->accelerator_written += written;
}

/* Early machines write format 0 with DMA counts of 0 while the accelerator moves data. */
static void settle_bytes(const struct function *function)
{
    struct sample *sample = function->sample;
    bool has_dma = sample_real(sample, COUNT_DMA_READ_BYTES) > 0 ||
                   sample_real(sample, COUNT_DMA_WRITE_BYTES) > 0;
    if (sample_has(sample, COUNT_ACCELERATOR_BYTES) && !has_dma) {
        sample_set(sample, COUNT_DMA_READ_BYTES, function->accelerator_read);
        sample_set(sample, COUNT_DMA_WRITE_BYTES, function->accelerator_written);
    }
    if (sample_has(sample, COUNT_DMA_READ_BYTES) && !sample_has(sample, COUNT_BYTES_OUT)) {
        sample_set(sample, COUNT_BYTES_IN, sample->counts[COUNT_DMA_WRITE_BYTES]);
        sample_set(sample, COUNT_BYTES_OUT, sample->counts[COUNT_DMA_READ_BYTES]);
    }
}

static void add_compression(struct function *function, struct section block)
{
    static const struct feed feeds[] = {
        {&R7491DCT, COUNT_COMPRESS_REQUESTS}, {&R7491DIB, COUNT_COMPRESS_INPUT},
        {&R7491DOB, COUNT_COMPRESS_OUTPUT},   {&R7491ICT, COUNT_DECOMPRESS_REQUESTS},
        {&R7491IIB, COUNT_DECOMPRESS_INPUT},  {&R7491IOB, COUNT_DECOMPRESS_OUTPUT},
        {&R7491BPC, COUNT_POOL_USED},         {0}};
    static const struct feed capacity[] = {{&R7491BPS, COUNT_POOL_SIZE}, {0}};
    add_feeds(function->sample, block, feeds);
    keep_highest(function->sample, block, capacity);
}

static void add_link(struct function *function, struct section block)
{
    struct field_text type, model, serial;
    FIELD_TEXT_INTO(type.text, block, &R749SNDT);
    FIELD_TEXT_INTO(model.text, block, &R749SNDM);
    FIELD_TEXT_INTO(serial.text, block, &R749SNDS);
    char *at = function->description->controller;
    if (!*at && type.text[0])
        text_put(text_put(text_put(text_put(text_put(at, type.text), "-"), model.text),
                          serial.text[0] ? " " : ""),
                 serial.text);
}

static void add_bucket(struct function *function, struct section block)
{
    uint64_t flags = field_number(block, &R749RFLG);
    if (!(flags & (R749RFLG_READ | R749RFLG_WRITE)) || !field_is_present(block, &R749RTSC))
        return;
    enum direction direction = flags & R749RFLG_READ ? DIRECTION_READ : DIRECTION_WRITE;
    struct histogram *histogram = &function->sample->response_times[direction];
    uint32_t limit = (uint32_t)field_number(block, &R749RTRV);
    /* A second set of buckets begins with the first limit again, and adds to the first set. */
    size_t *next = &function->next_bucket[direction];
    if (*next > 1 && limit == histogram->limits[0])
        *next = 0;
    size_t bucket = MINIMUM(*next, MOST_BUCKETS - 1);
    if (bucket == histogram->count) {
        histogram->limits[histogram->count] = limit;
        histogram->samples[histogram->count++] = 0;
    }
    histogram->samples[bucket] += field_number(block, &R749RTSC);
    ++*next;
}

static void add_blocks(struct function *function)
{
    static const struct {
        size_t triplet;
        const struct field *first, *count;
        void (*add)(struct function *function, struct section block);
    } kinds[] = {
        {PCIE_TYPE_DATA, &R749DMAO, &R749DMAN, add_type_data},
        {PCIE_ACCELERATORS, &R749FPFO, &R749FPFN, add_accelerator},
        {PCIE_COMPRESSION, &R749FP1O, &R749FP1N, add_compression},
        {PCIE_LINKS, &R749SIOO, &R749SION, add_link},
        {PCIE_BUCKETS, &R749RTDO, &R749RTDN, add_bucket},
    };
    for (size_t kind = 0; kind < LENGTH_OF(kinds); kind++) {
        size_t first = field_number(function->section, kinds[kind].first),
               count = field_number(function->section, kinds[kind].count);
        if (count > 0 && first + count > function->rmf->triplets[kinds[kind].triplet].count) {
            function->oddities |= ZOS_WILD_INDEX;
            continue;
        }
        for (size_t i = 0; i < count; i++)
            kinds[kind].add(function, rmf_section(function->rmf, kinds[kind].triplet, first + i));
    }
}

unsigned zos_function(const struct zos_record *zos, size_t index, struct description *description,
                      struct sample *sample)
{
    static const struct feed always[] = {{&R749ERRT, COUNT_ERROR_MS}, {&R749ASID, COUNT_ASID}, {0}};
    static const struct feed operations[] = {{&R749LOOP, COUNT_LOADS},
                                             {&R749STOP, COUNT_STORES},
                                             {&R749SBOP, COUNT_STORE_BLOCKS},
                                             {&R749RFOP, COUNT_REFRESHES},
                                             {0}};

    struct section section = rmf_section(&zos->rmf, PCIE_FUNCTIONS, index);
    struct function function = {.rmf = &zos->rmf,
                                .section = section,
                                .flags = field_number(section, &R749FLAG),
                                .description = description,
                                .sample = sample};
    *description = zos->system;
    describe(&function);
    sample_clear(sample);
    sample->start = zos->start;
    sample->end = zos->end;
    sample_set(sample, COUNT_MICROSECONDS, 1000 * field_wide(section, &R749ALLT));
    add_feeds(sample, section, always);
    if (!(function.flags & R749FLAG_OPERATIONS_INVALID))
        add_feeds(sample, section, operations);
    add_blocks(&function);
    settle_bytes(&function);
    int64_t type = type_from_identity(description);
    description->type = type != UNKNOWN ? type : type_from_data_format(description);
    return function.oddities;
}

struct function_flags zos_flags(const struct zos_record *zos, size_t index)
{
    struct section section = rmf_section(&zos->rmf, PCIE_FUNCTIONS, index);
    uint64_t state = field_number(section, &R749PFFL) << 16 | field_number(section, &R749PFF1);
    return (struct function_flags){true, .state = (uint32_t)state};
}
