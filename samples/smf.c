/* The synthetic site's SMF dump. */
#include "readers/layouts/rmf_record.h"
#include "samples/site.h"

enum {
    HEADER_SIZE = 28 + 8 * RMF_MOST_TRIPLETS,
    PRODUCT_SIZE = 104,
    REASSEMBLY_SIZE = 16,
    BUCKETS = 10,
    ROOM = 8192
};

struct interval {
    const struct plan *plan;
    enum system_name system;
    int64_t start, length;
    struct buffer *dump;
};

/* A record's sections, kept apart until their sizes are known. */
struct draft {
    size_t counts[RMF_MOST_TRIPLETS];
    const size_t *sizes;
    uint8_t sections[RMF_MOST_TRIPLETS][ROOM];
};

static uint8_t *add_section(struct draft *draft, size_t triplet)
{
    return memset(draft->sections[triplet] + draft->sizes[triplet] * draft->counts[triplet]++, 0,
                  draft->sizes[triplet]);
}

static uint32_t packed(int64_t digits)
{
    uint32_t number = 0xF;
    for (int shift = 4; shift < 32; shift += 4, digits /= 10)
        number |= (uint32_t)(digits % 10) << shift;
    return number;
}

static uint32_t packed_date(int64_t local)
{
    int year = date_of(local).year;
    return packed((int64_t)(year - 1900) * 1000 +
                  (local - date_start((struct date){year, 1, 1})) / DAY + 1);
}

static uint8_t *add_record(const struct interval *interval, size_t length, unsigned type,
                           int subtype)
{
    uint8_t *record = (uint8_t *)buffer_room(interval->dump, length);
    if (!record)
        return NULL;
    int64_t local = interval->start + interval->length + SITE_OFFSET;
    interval->dump->length += length;
    memset(record, 0, length);
    store_big_endian(record, 2, length);
    put_number(record, &SMF74FLG, subtype == NO_SUBTYPE ? 0x1E : 0xDF);
    put_number(record, &SMF74RTY, type);
    put_number(record, &SMF74TME, (uint64_t)(local % DAY / 10));
    put_number(record, &SMF74DTE, packed_date(local));
    put_text(record, &SMF74SID, site_systems[interval->system].name);
    if (subtype != NO_SUBTYPE)
        put_number(record, &SMF74STY, (unsigned)subtype);
    return record;
}

static uint8_t *add_product(struct draft *draft, const struct interval *interval)
{
    uint8_t *product = add_section(draft, RMF_PRODUCT);
    int64_t local = interval->start + SITE_OFFSET, time = local % DAY;
    put_number(product, &SMF74MFV, 0x798F);
    put_text(product, &SMF74PRD, "SYNTHETC");
    put_number(product, &SMF74IST,
               packed(time / HOUR * 10000 + time / MINUTE % 60 * 100 + time / SECOND % 60));
    put_number(product, &SMF74DAT, packed_date(local));
    put_number(product, &SMF74INT,
               packed(interval->length / MINUTE * 100000 + interval->length % MINUTE));
    put_text(product, &SMF74MVS, "ZV030100");
    put_number(product, &SMF74PTN, interval->system + 1U);
    put_number(product, &SMF74LGO, tod_of(SITE_OFFSET) - TOD_AT_1970);
    put_number(product, &SMF74GIE, tod_of(interval->start + interval->length));
    put_text(product, &SMF74XNM, "SYNPLEX");
    put_text(product, &SMF74SNM, site_systems[interval->system].name);
    return product;
}

static void finish_record(const struct draft *draft, const struct interval *interval, unsigned type,
                          int subtype)
{
    size_t length = HEADER_SIZE, at = HEADER_SIZE;
    for (size_t i = 0; i < RMF_MOST_TRIPLETS; i++)
        length += draft->sizes[i] * draft->counts[i];
    uint8_t *record = add_record(interval, length, type, subtype);
    if (!record)
        return;
    put_text(record, &SMF74SSI, "RMF");
    put_number(record, &SMF74TRN, RMF_MOST_TRIPLETS);
    for (size_t i = 0; i < RMF_MOST_TRIPLETS; i++) {
        put_number(record + 8 * i, &SMF74PRS, draft->counts[i] ? at : 0);
        put_number(record + 8 * i, &SMF74PRL, draft->sizes[i]);
        put_number(record + 8 * i, &SMF74PRN, draft->counts[i]);
        memcpy(record + at, draft->sections[i], draft->sizes[i] * draft->counts[i]);
        at += draft->sizes[i] * draft->counts[i];
    }
}

/* Adds blocks of one kind to a function, and returns the first. */
static uint8_t *add_blocks(struct draft *draft, size_t triplet, uint8_t *function,
                           const struct field *index, size_t count)
{
    put_number(function, index, draft->counts[triplet]);
    put_number(function + index->width, index, count);
    uint8_t *first = add_section(draft, triplet);
    while (--count > 0)
        add_section(draft, triplet);
    return first;
}

static void add_compression(struct draft *draft, uint8_t *function, struct work work)
{
    uint8_t *accelerator = add_blocks(draft, PCIE_ACCELERATORS, function, &R749FPFO, 1);
    put_text(accelerator, &R749FDSC, "zCompression");
    put_number(accelerator, &R749FRQC, work.requests);
    put_number(accelerator, &R749FTET, (uint128)work.requests * 56);
    put_number(accelerator, &R749FSQE, (uint128)work.requests * (56 * 56 + 14 * 14));
    put_number(accelerator, &R749FTQT, (uint128)work.requests * 18);
    put_number(accelerator, &R749FSQQ, (uint128)work.requests * (18 * 18 + 31 * 31));
    put_number(accelerator, &R749FDRD, work.bytes_out / 256);
    put_number(accelerator, &R749FDWR, work.bytes_in / 256);
    uint8_t *compression = add_blocks(draft, PCIE_COMPRESSION, function, &R749FP1O, 1);
    put_number(compression, &R7491DCT, work.requests - work.requests / 8);
    put_number(compression, &R7491DIB, work.bytes_out - work.bytes_out / 100);
    put_number(compression, &R7491DOB, work.bytes_in - work.bytes_in / 5);
    put_number(compression, &R7491ICT, work.requests / 8);
    put_number(compression, &R7491IIB, work.bytes_out / 100);
    put_number(compression, &R7491IOB, work.bytes_in / 5);
    put_number(compression, &R7491BPS, 16);
    put_number(compression, &R7491BPC, (uint128)work.requests * 3);
}

static void add_response_times(struct draft *draft, uint8_t *function, struct work work)
{
    uint8_t *link = add_blocks(draft, PCIE_LINKS, function, &R749SIOO, 1);
    put_text(link, &R749SNDT, "002107");
    put_text(link, &R749SNDM, "998");
    put_text(link, &R749SNDS, "000SYNTHETIC");
    uint8_t *bucket = add_blocks(draft, PCIE_BUCKETS, function, &R749RTDO, 2 * (size_t)BUCKETS);
    for (unsigned i = 0; i < 2 * BUCKETS; i++, bucket += draft->sizes[PCIE_BUCKETS]) {
        uint64_t requests = (i < BUCKETS ? work.bytes_in : work.bytes_out) / 4096,
                 slower = requests >> 3 * (i % BUCKETS);
        put_number(bucket, &R749RFLG, i < BUCKETS ? R749RFLG_READ : R749RFLG_WRITE);
        put_number(bucket, &R749RTRV, 20 + 10 * (i % BUCKETS));
        put_number(bucket, &R749RTSC, slower - (slower >> 3));
    }
}

enum { MICROSECONDS_PER_REQUEST = 18 };

/*
 * The link's machine-wide counts: those of the site's functions, and a tenth more from elsewhere.
 */
static void put_synchronous(uint8_t *data, const struct interval *interval, size_t own,
                            unsigned copy, struct work work)
{
    struct work all = {0};
    for (size_t i = 0; i < site_function_count; i++) {
        struct site_function other = site_copy(i, copy);
        if (site_functions[i].pchid != site_functions[own].pchid ||
            other.port != site_functions[own].port)
            continue;
        struct work more = site_work(interval->plan, &other, interval->start, interval->length);
        all.bytes_in += more.bytes_in * 11 / 10;
        all.bytes_out += more.bytes_out * 11 / 10;
        all.requests += more.requests * 11 / 10;
    }
    put_number(data, &R749SRBF, work.bytes_in);
    put_number(data, &R749SWBF, work.bytes_out);
    put_number(data, &R749SSRF, work.requests);
    put_number(data, &R749SRRF, work.requests / 900);
    put_number(data, &R749STPF, (uint128)work.requests * MICROSECONDS_PER_REQUEST);
    put_number(data, &R749SRBC, all.bytes_in);
    put_number(data, &R749SWBC, all.bytes_out);
    put_number(data, &R749SSRC, all.requests);
    put_number(data, &R749STPC, (uint128)all.requests * MICROSECONDS_PER_REQUEST);
}

static uint8_t *describe_function(struct draft *draft, const struct interval *interval,
                                  const struct site_function *function)
{
    uint8_t *section = add_section(draft, PCIE_FUNCTIONS);
    bool is_in_error = (function->fate == FATE_OLD_CARD || function->fate == FATE_NEW_CARD) &&
                       site_happens(interval->plan, 0.7, interval->start, interval->length);
    bool is_link = function->adapter->data_format == DATA_FORMAT_SYNCHRONOUS;
    put_number(section, &R749PFID, function->pfid);
    put_number(section, &R749PFFL,
               (uint64_t)(R749PFFL_ALLOCATED | (is_in_error ? R749PFFL_ERROR : 0)));
    put_number(section, &R749DEVT, function->adapter->device_id);
    put_text(section, &R749DEVN, function->adapter->name);
    put_text(section, &R749JOBN, function->owner);
    put_number(section, &R749ASID, 0x13);
    put_number(section, &R749PCID, function->pchid);
    put_number(section, &R749ALLT, (uint64_t)interval->length);
    put_number(section, &R749FLAG,
               (uint64_t)(R749FLAG_TYPE_VALID |
                          (is_link ? R749FLAG_OPERATIONS_INVALID | R749FLAG_MACHINE_WIDE
                                   : R749FLAG_NETWORK_VALID)));
    put_number(section, &R749PORT, function->port);
    put_number(section, &R749PFT, function->adapter->type_code);
    put_text(section, &R749NET1, function->network);
    put_text(section, &R749NET2, "");
    return section;
}

static void add_function(struct draft *draft, const struct interval *interval, size_t index,
                         unsigned copy)
{
    struct site_function function = site_copy(index, copy);
    struct work work = site_work(interval->plan, &function, interval->start, interval->length);
    uint8_t *section = describe_function(draft, interval, &function),
            *data = add_blocks(draft, PCIE_TYPE_DATA, section, &R749DMAO, 1);
    put_number(section, &R749LOOP, work.loads);
    put_number(section, &R749STOP, work.stores);
    put_number(section, &R749SBOP, work.store_blocks);
    put_number(section, &R749RFOP, work.refreshes);
    put_number(data, &R749DFMT, function.adapter->data_format);
    if (function.adapter->data_format == DATA_FORMAT_ETHERNET) {
        put_number(data, &R749DBYR, work.bytes_in);
        put_number(data, &R749DBYT, work.bytes_out);
        put_number(data, &R749DPKR, work.packets_in);
        put_number(data, &R749DPKT, work.packets_out);
    } else if (function.adapter->data_format == DATA_FORMAT_ISM) {
        put_number(data, &R749DBYX, work.bytes_out);
    } else if (function.adapter->data_format == DATA_FORMAT_WORK) {
        put_number(data, &R749DWUP, work.work_units);
        put_number(data, &R749DWUM, MOST_WORK_UNITS);
        add_compression(draft, section, work);
    } else {
        put_synchronous(data, interval, index, copy, work);
        add_response_times(draft, section, work);
    }
}

/* Each copy of the site is one piece of a broken record. */
static void add_pcie_record(struct draft *draft, const struct interval *interval, unsigned copy)
{
    static const size_t sizes[RMF_MOST_TRIPLETS] = {
        PRODUCT_SIZE + REASSEMBLY_SIZE, 172, 104, 112, 124, 28, 12};
    memset(draft->counts, 0, sizeof draft->counts);
    draft->sizes = sizes;
    uint8_t *product = add_product(draft, interval);
    if (interval->plan->copies > 1) {
        put_number(product, &SMF74RAO, PRODUCT_SIZE);
        put_number(product, &SMF74RAL, REASSEMBLY_SIZE);
        put_number(product, &SMF74RAN, 1);
        put_number(product + PRODUCT_SIZE, &SMF74RBR, interval->plan->copies);
        put_number(product + PRODUCT_SIZE, &SMF74RSQ, copy + 1);
    }
    for (size_t i = 0; i < site_function_count; i++)
        if (site_functions[i].system == interval->system &&
            site_has(interval->plan, &site_functions[i], interval->start))
            add_function(draft, interval, i, copy);
    finish_record(draft, interval, 74, 9);
}

static void add_machine_record(struct draft *draft, const struct interval *interval)
{
    static const size_t sizes[RMF_MOST_TRIPLETS] = {
        [RMF_PRODUCT] = PRODUCT_SIZE, [CPU_CONTROL] = 96, [CPU_PARTITIONS] = 16};
    const struct site_system *system = &site_systems[interval->system];
    memset(draft->counts, 0, sizeof draft->counts);
    draft->sizes = sizes;
    add_product(draft, interval);
    uint8_t *control = add_section(draft, CPU_CONTROL),
            *partition = add_section(draft, CPU_PARTITIONS);
    put_number(control, &SMF70MOD, system->machine_type);
    put_text(control, &SMF70POM, "02");
    put_text(control, &SMF70CSC, system->sequence_code);
    put_text(partition, &SMF70LPM, system->partition);
    put_number(partition, &SMF70LPN, interval->system + 1U);
    finish_record(draft, interval, 70, 1);
}

static void add_other_records(const struct interval *interval)
{
    enum { SHORTEST = 200, SPREAD = 2600, BODY = 24 };
    static const uint8_t types[] = {30, 42, 74, 101, 110, 116, 119, 92};
    for (size_t done = 0; done < interval->plan->filler_bytes;) {
        uint64_t noise =
            site_noise(interval->plan, (uint64_t)interval->start + interval->system, done);
        size_t length = SHORTEST + noise % SPREAD;
        uint8_t *record =
            add_record(interval, length, types[noise >> 32 & 7], 1 + (int)(noise >> 40 & 3));
        if (record)
            put_filler(record + BODY, length - BODY, noise);
        done += length;
    }
}

/* SYSC's data is missing for some hours of the third Saturday. */
static bool is_missing(const struct interval *interval)
{
    int64_t hours = (interval->start - interval->plan->start) / HOUR;
    if (interval->system == SYSD)
        return !interval->plan->has_history;
    return interval->system == SYSC && hours >= 19 * 24 + 6 && hours < 19 * 24 + 20;
}

bool synthetic_smf(const struct plan *plan, const struct sink *sink)
{
    enum { DUMP_HEADER = 2, DUMP_TRAILER = 3, DUMP_RECORD_SIZE = 18 };
    struct buffer dump = {0};
    struct draft draft;
    struct interval interval = {plan, SYSA, plan->start, plan->rmf_interval, &dump};
    bool is_written = add_record(&interval, DUMP_RECORD_SIZE, DUMP_HEADER, NO_SUBTYPE);
    for (; is_written && interval.start + interval.length <= plan->start + plan->length;
         interval.start += interval.length) {
        for (interval.system = SYSA; interval.system < ZOS_SYSTEM_COUNT; interval.system++) {
            if (is_missing(&interval))
                continue;
            add_other_records(&interval);
            add_machine_record(&draft, &interval);
            for (unsigned copy = 0; copy < plan->copies; copy++)
                add_pcie_record(&draft, &interval, copy);
        }
        is_written = buffer_flush(&dump, sink);
    }
    interval.system = SYSA;
    is_written = is_written && add_record(&interval, DUMP_RECORD_SIZE, DUMP_TRAILER, NO_SUBTYPE) &&
                 buffer_flush(&dump, sink);
    buffer_free(&dump);
    return is_written;
}
