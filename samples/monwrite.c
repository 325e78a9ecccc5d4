/* The synthetic site's z/VM monitor data, as MONWRITE files. */
#include <stdio.h>
#include <stdlib.h>

#include "readers/layouts/monitor_layouts.h"
#include "samples/site.h"

enum {
    FRAME = 4096,
    HEADER_SIZE = 20,
    SEGMENT_START = 0x9000000,
    SAMPLE_DATA = 0xE2,
    EVENT_DATA = 0xC5,
    REFRESH_MS = 4000
};

struct running_function {
    struct site_function function;
    struct work totals;
    int64_t enabled;
};

struct monitor {
    const struct plan *plan;
    enum system_name system;
    const struct sink *sink;
    struct running_function *functions;
    size_t function_count;
    int64_t now;
    struct buffer set;
    uint8_t spare[FRAME]; /* takes the records once memory has run out */
};

static uint8_t *append_record(struct monitor *monitor, size_t length, unsigned domain,
                              unsigned number)
{
    buffer_repeat(&monitor->set, 0, length);
    uint8_t *record = monitor->set.failed
                          ? monitor->spare
                          : (uint8_t *)monitor->set.data + monitor->set.length - length;
    put_number(record, &MRHDRLEN, length);
    put_number(record, &MRHDRDM, domain);
    put_number(record, &MRHDRRC, number);
    put_number(record, &MRHDRTOD, tod_of(monitor->now));
    return record;
}

/* A record never crosses a frame, and leaves room for the one that ends it. */
static uint8_t *add_record(struct monitor *monitor, size_t length, unsigned domain, unsigned number)
{
    if (monitor->set.length % FRAME + length + HEADER_SIZE > FRAME) {
        append_record(monitor, HEADER_SIZE, 1, 13);
        buffer_repeat(&monitor->set, 0, (0 - monitor->set.length) % FRAME);
    }
    return append_record(monitor, length, domain, number);
}

static bool write_set(struct monitor *monitor, uint8_t kind)
{
    if (kind == SAMPLE_DATA)
        add_record(monitor, HEADER_SIZE, 1, 11);
    uint8_t control[FRAME] = {[1] = 1, [2] = 0x87, [3] = 9, [19] = 11, [40] = kind, [41] = 0xC2};
    store_big_endian(control + 44, 4, SEGMENT_START);
    store_big_endian(control + 48, 4, SEGMENT_START + monitor->set.length - 1);
    buffer_repeat(&monitor->set, 0, (0 - monitor->set.length) % FRAME);
    return monitor->sink->write(monitor->sink->context, control, sizeof control) &&
           buffer_flush(&monitor->set, monitor->sink);
}

static uint8_t *add_function_record(struct monitor *monitor, size_t length, unsigned domain,
                                    unsigned number, const struct site_function *function)
{
    uint8_t *record = add_record(monitor, length, domain, number);
    put_number(record, &IODPAC_RPCIPFID, function->pfid);
    put_number(record, &IODPAC_VPCIPFID, function->pfid & 0xFF);
    put_text(record, &IODPAC_VMDUSER, function->owner);
    return record;
}

static void add_configuration(struct monitor *monitor, const struct site_function *function)
{
    enum { FIXED_SIZE = 144, DRIVE_SIZE = 96 };
    bool is_drive = function->adapter->type_code == TYPE_CODE_NVME;
    uint8_t *record = add_function_record(monitor, FIXED_SIZE + (is_drive ? DRIVE_SIZE : 0), 1, 27,
                                          function),
            *drive = record + FIXED_SIZE;
    put_number(record, &MTRPCI_RPCIDVID, __builtin_bswap16((uint16_t)function->adapter->device_id));
    put_number(record, &MTRPCI_RPCIVDID,
               __builtin_bswap16((uint16_t)(function->adapter->device_id >> 16)));
    put_number(record, &MTRPCI_RPCICFLG, RPCICFLG_CONFIGURED);
    put_number(record, &MTRPCI_PCHID, function->pchid);
    put_number(record, &MTRPCI_MUI, REFRESH_MS);
    put_number(record, &MTRPCI_CALFLAG, CALFLAG_ENABLED);
    put_number(record, &MTRPCI_FLAG,
               is_drive ? MTRPCI_FLAG_CAPACITY_VALID : MTRPCI_FLAG_NETWORK_VALID);
    put_number(record, &MTRPCI_RPCIPORT, function->port);
    put_number(record, &MTRPCI_RPCIPFT, function->adapter->type_code);
    put_text(record, &MTRPCI_NETID1, function->network);
    put_number(record, &MTRPCI_VAROFSET, FIXED_SIZE);
    if (!is_drive)
        return;
    char serial[24];
    snprintf(serial, sizeof serial, "SYN%08X", (unsigned)function->pfid);
    put_number(record, &MTRPCI_VARLEN, DRIVE_SIZE);
    put_text(drive, &MTRPCI_IDCMN, function->adapter->name);
    put_text(drive, &MTRPCI_IDCSN, serial);
    put_text(drive, &MTRPCI_IDCFR, "1.0");
    put_number(drive, &MTRPCI_IDCWCTMP, 343);
    put_number(drive, &MTRPCI_IDCTNCAP, 7814037168);
}

static void add_qdio_device(struct monitor *monitor)
{
    uint8_t *record = add_record(monitor, 368, 1, 19);
    put_number(record, &MTRQDC_RDEVDEV, 0x0A82);
    put_text(record, &MTRQDC_VMDUSER, monitor->functions[0].function.owner);
    put_number(record, &MTRQDC_VDEVDEV, 0x0602);
    put_number(record, &MTRQDC_QDINPCT, 1);
    put_number(record, &MTRQDC_QDIOUTCT, 4);
    put_number(record, &MTRQDC_BFTOA, 14250000);
    put_number(record, &MTRQDC_BYTOA, 91200000000);
    put_number(record, &MTRQDC_BFFRA, 9800000);
    put_number(record, &MTRQDC_BYFRA, 57400000000);
    put_number(record, &MTRQDC_RDEVOSAS, 2);
}

static bool write_configuration(struct monitor *monitor)
{
    const struct site_system *system = &site_systems[monitor->system];
    uint8_t *record = add_record(monitor, 428, 1, 4);
    char type[8];
    snprintf(type, sizeof type, "%04X", system->machine_type);
    put_text(record, &MTRSYS_HCPCPEID, "SYNTHETC");
    put_number(record, &MTRSYS_SYSTODST, tod_of(USUAL_START - WEEK));
    put_number(record, &MTRSYS_SYSZONE, SITE_OFFSET / SECOND);
    put_text(record, &MTRSYS_SYSTMID, system->name);
    put_text(record, &MTRSYS_SYSMTYPE, type);
    put_text(record, &MTRSYS_SYSMSEQC, system->sequence_code);
    put_text(record, &MTRSYS_LPARNAME, system->partition);
    put_number(add_record(monitor, 52, 1, 9), &MTRSPR_INTERVAL,
               (uint64_t)(monitor->plan->monitor_interval / SECOND));
    add_qdio_device(monitor);
    for (size_t i = 0; i < monitor->function_count; i++)
        add_configuration(monitor, &monitor->functions[i].function);
    return write_set(monitor, SAMPLE_DATA);
}

static void put_drive_health(uint8_t *data, const struct running_function *running)
{
    enum { BYTES_PER_UNIT = 512000 };
    const uint64_t bytes_per_busy_minute = UINT64_C(150000000000);
    const struct work *totals = &running->totals;
    bool is_worn = running->function.pfid == 0x600;
    put_number(data, &IODPAC_LSHDURD, totals->bytes_in / BYTES_PER_UNIT);
    put_number(data, &IODPAC_LSHDUWR, totals->bytes_out / BYTES_PER_UNIT);
    put_number(data, &IODPAC_LSHHRDCM, totals->requests);
    put_number(data, &IODPAC_LSHHWRCM, totals->requests / 2);
    put_number(data, &IODPAC_LSHBUSTM,
               (totals->bytes_in + totals->bytes_out) / bytes_per_busy_minute);
    put_number(data, &IODPAC_LSHASPAR, is_worn ? 71 : 100);
    put_number(data, &IODPAC_LSHPCTUS, is_worn ? 86 : 12);
    put_number(data, &IODPAC_LSHCTEMP, 311);
}

static void put_totals(uint8_t *data, const struct running_function *running)
{
    const struct work *totals = &running->totals;
    uint8_t format = running->function.adapter->data_format;
    if (format == DATA_FORMAT_ETHERNET) {
        put_number(data, &IODPAC_FMBRBCNT, totals->bytes_in);
        put_number(data, &IODPAC_FMBRPKNT, totals->packets_in);
        put_number(data, &IODPAC_FMBTBCNT, totals->bytes_out);
        put_number(data, &IODPAC_FMBTPCNT, totals->packets_out);
    } else if (format == DATA_FORMAT_WORK) {
        put_number(data, &IODPAC_FMBCWUCT, totals->work_units);
        put_number(data, &IODPAC_FMBMWUCT, MOST_WORK_UNITS);
    } else if (format == DATA_FORMAT_ISM) {
        put_number(data, &IODPAC_FMBTRCNT, totals->bytes_out);
    } else {
        put_drive_health(data, running);
    }
}

static void add_activity(struct monitor *monitor, const struct running_function *running)
{
    enum { FIXED_SIZE = 112 };
    static const uint8_t data_sizes[] = {[DATA_FORMAT_ETHERNET] = 32,
                                         [DATA_FORMAT_WORK] = 16,
                                         [DATA_FORMAT_ISM] = 8,
                                         [DATA_FORMAT_NVME] = 160};
    uint8_t format = running->function.adapter->data_format;
    uint8_t *record = add_function_record(monitor, (size_t)FIXED_SIZE + data_sizes[format], 6, 39,
                                          &running->function);
    put_number(record, &IODPAC_RPCICFLG, RPCICFLG_CONFIGURED);
    put_number(record, &IODPAC_CALFLAG, CALFLAG_ENABLED);
    put_number(record, &IODPAC_FMBFMT, format);
    put_number(record, &IODPAC_VAROFSET, FIXED_SIZE);
    put_number(record, &IODPAC_VARLEN, data_sizes[format]);
    put_totals(record + FIXED_SIZE, running);
    if (format == DATA_FORMAT_NVME)
        return;
    put_number(record, &IODPAC_VPCIFC, VPCIFC_DMA_REGISTERED);
    put_number(record, &IODPAC_RPCIHPIN, 4000 + running->totals.loads % 900);
    put_number(record, &IODPAC_RPCIPCNT, 17);
    put_number(record, &IODPAC_VPCIRPCN, running->totals.refreshes);
    put_number(record, &IODPAC_FMBSMPCT,
               (uint64_t)((monitor->now - running->enabled) / REFRESH_MS));
    put_number(record, &IODPAC_FMBTOD, tod_of(monitor->now - running->enabled) - TOD_AT_1970);
    put_number(record, &IODPAC_FMBLGCNT, running->totals.loads);
    put_number(record, &IODPAC_FMBSGCNT, running->totals.stores);
    put_number(record, &IODPAC_FMBSBCNT, running->totals.store_blocks);
    put_number(record, &IODPAC_FMBRPCNT, running->totals.refreshes);
}

static bool write_sample(struct monitor *monitor)
{
    enum { SHORTEST = 100, SPREAD = 700 };
    for (size_t done = 0; done < monitor->plan->filler_bytes;) {
        uint64_t noise = site_noise(monitor->plan, (uint64_t)monitor->now, done);
        size_t length = SHORTEST + noise % SPREAD;
        put_filler(add_record(monitor, length, noise >> 32 & 1 ? 6 : 4, 3) + HEADER_SIZE,
                   length - HEADER_SIZE, noise);
        done += length;
    }
    for (size_t i = 0; i < monitor->function_count; i++)
        if (site_has(monitor->plan, &monitor->functions[i].function, monitor->now))
            add_activity(monitor, &monitor->functions[i]);
    return write_set(monitor, SAMPLE_DATA);
}

/* LINUX02 gives up its functions early in the interval, and takes them again halfway through. */
static bool restart_guest(struct monitor *monitor, int64_t start, int64_t length)
{
    static const struct {
        unsigned record, size, tenths;
    } steps[] = {{40, 116, 1}, {37, 44, 2}, {36, 44, 4}, {38, 40, 5}};
    for (size_t step = 0; step < LENGTH_OF(steps); step++) {
        monitor->now = start + length * steps[step].tenths / 10;
        for (size_t i = 0; i < monitor->function_count; i++) {
            struct running_function *running = &monitor->functions[i];
            if (strcmp(running->function.owner, "LINUX02") != 0)
                continue;
            uint8_t *record = add_function_record(monitor, steps[step].size, 6, steps[step].record,
                                                  &running->function);
            if (steps[step].size == 44)
                put_text(record, &IODPAT_VMDUSERI, "OPERATOR");
            running->totals = (struct work){0};
            running->enabled = monitor->now;
        }
    }
    return monitor->set.length == 0 || write_set(monitor, EVENT_DATA);
}

static void add_work(struct work *totals, struct work work)
{
    totals->bytes_in += work.bytes_in;
    totals->bytes_out += work.bytes_out;
    totals->loads += work.loads;
    totals->stores += work.stores;
    totals->store_blocks += work.store_blocks;
    totals->refreshes += work.refreshes;
    totals->packets_in += work.packets_in;
    totals->packets_out += work.packets_out;
    totals->requests += work.requests;
    totals->work_units += work.work_units;
}

static bool write_intervals(struct monitor *monitor)
{
    const struct plan *plan = monitor->plan;
    int64_t length = plan->monitor_interval;
    bool is_written = write_configuration(monitor) && write_sample(monitor);
    for (int64_t start = plan->start; is_written && start + length <= plan->start + plan->length;
         start += length) {
        is_written =
            !site_happens(plan, 0.45, start, length) || restart_guest(monitor, start, length);
        monitor->now = start + length;
        for (size_t i = 0; i < monitor->function_count; i++) {
            struct running_function *running = &monitor->functions[i];
            int64_t from = MAXIMUM(start, running->enabled);
            add_work(&running->totals,
                     site_work(plan, &running->function, from, monitor->now - from));
        }
        is_written = is_written && write_sample(monitor);
    }
    return is_written;
}

bool synthetic_monwrite(const struct plan *plan, size_t zvm_system, const struct sink *sink)
{
    static const uint8_t end_of_data[FRAME];
    struct monitor monitor = {.plan = plan,
                              .system = (enum system_name)(ZVM01 + zvm_system),
                              .sink = sink,
                              .now = plan->start};
    monitor.functions = calloc(site_function_count * plan->copies, sizeof *monitor.functions);
    if (!monitor.functions)
        return false;
    for (unsigned copy = 0; copy < plan->copies; copy++)
        for (size_t i = 0; i < site_function_count; i++)
            if (site_functions[i].system == monitor.system &&
                (plan->has_history || site_has(plan, &site_functions[i], plan->start)))
                monitor.functions[monitor.function_count++] = (struct running_function){
                    .function = site_copy(i, copy), .enabled = plan->start - HOUR};
    bool is_written =
        write_intervals(&monitor) && sink->write(sink->context, end_of_data, sizeof end_of_data);
    free(monitor.functions);
    buffer_free(&monitor.set);
    return is_written;
}
