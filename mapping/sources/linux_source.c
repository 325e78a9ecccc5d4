/* The source for Linux snapshots: running totals as for z/VM, but each line says all by itself. */
#include "mapping/sources/source.h"

#include "core/clock.h"
#include "core/number.h"
#include "core/text.h"
#include "readers/layouts/snapshot.h"

struct linux_state {
    struct map origins;
};

static int64_t code_of(const struct snapshot *snapshot, enum snapshot_key key)
{
    return snapshot_has(snapshot, key) ? (int64_t)snapshot->numbers[key] : UNKNOWN;
}

static int64_t positive_code_of(const struct snapshot *snapshot, enum snapshot_key key)
{
    return snapshot->numbers[key] > 0 ? code_of(snapshot, key) : UNKNOWN;
}

/* Older drivers give all ones in 16 bits for a link that is down. */
static int64_t speed_of(const struct snapshot *snapshot)
{
    return snapshot->numbers[SNAPSHOT_SPEED] == UINT16_MAX
               ? UNKNOWN
               : positive_code_of(snapshot, SNAPSHOT_SPEED);
}

/* From `+0100`. */
static int64_t offset_minutes(const char *zone)
{
    uint128 digits;
    if (strlen(zone) != 5 || !strchr("+-", zone[0]) || !parse_count(zone + 1, &digits))
        return UNKNOWN;
    return (zone[0] == '-' ? -1 : 1) * (int64_t)(digits / 100 * 60 + digits % 100);
}

static struct description system_of(const struct snapshot *snapshot)
{
    struct description system = blank_description;
    system.platform = PLATFORM_LINUX;
    system.utc_offset_minutes = offset_minutes(snapshot->texts[SNAPSHOT_ZONE]);
    TEXT_COPY(system.system, snapshot->texts[SNAPSHOT_HOST]);
    TEXT_COPY(system.lpar, snapshot->texts[SNAPSHOT_LPAR]);
    description_set_machine(&system, snapshot->texts[SNAPSHOT_MACHINE_TYPE],
                            snapshot->texts[SNAPSHOT_SEQUENCE_CODE]);
    return system;
}

/* The kernel does not print the format, but each has counters of its own. */
static int64_t format_of(const struct snapshot *snapshot)
{
    if (!snapshot_has(snapshot, SNAPSHOT_SAMPLES) ||
        snapshot_has(snapshot, SNAPSHOT_UNKNOWN_FORMAT))
        return UNKNOWN;
    if (snapshot_has(snapshot, SNAPSHOT_RECEIVED_BYTES))
        return DATA_FORMAT_ETHERNET;
    if (snapshot_has(snapshot, SNAPSHOT_TRANSMITTED_BYTES))
        return DATA_FORMAT_ISM;
    return snapshot_has(snapshot, SNAPSHOT_WORK_UNITS) ? DATA_FORMAT_WORK : DATA_FORMAT_DMA;
}

/* Only the first RoCE card has a slot for each port. */
static void find_network(const struct snapshot *snapshot, struct description *function)
{
    size_t slots = function->type_code == TYPE_CODE_ROCE_EXPRESS ? NETWORK_SLOTS : 1;
    size_t own =
        function->port > 0 && (size_t)function->port <= slots ? (size_t)function->port - 1 : 0;
    for (size_t i = 0; i < slots && !function->pnet_id[0]; i++)
        ebcdic_decode((struct bytes){snapshot->networks + (own + i) % slots * NETWORK_SLOT_SIZE,
                                     NETWORK_SLOT_SIZE},
                      function->pnet_id, sizeof function->pnet_id);
}

static struct description function_of(const struct snapshot *snapshot)
{
    struct description function = system_of(snapshot);
    if (!snapshot_has(snapshot, SNAPSHOT_FUNCTION_ID))
        return function;
    function.hypervisor = name_position(hypervisor_names, snapshot->texts[SNAPSHOT_HYPERVISOR]);
    TEXT_COPY(function.owner, snapshot->texts[SNAPSHOT_GUEST]);
    function.pfid = code_of(snapshot, SNAPSHOT_FUNCTION_ID);
    function.pchid = code_of(snapshot, SNAPSHOT_PCHID);
    function.port = positive_code_of(snapshot, SNAPSHOT_PORT);
    function.type_code = code_of(snapshot, SNAPSHOT_FUNCTION_TYPE);
    function.link_mbps = speed_of(snapshot);
    if (snapshot_has(snapshot, SNAPSHOT_VENDOR) && snapshot_has(snapshot, SNAPSHOT_DEVICE))
        function.device_id =
            code_of(snapshot, SNAPSHOT_VENDOR) << 16 | code_of(snapshot, SNAPSHOT_DEVICE);
    function.data_format = format_of(snapshot);
    function.status = snapshot_has(snapshot, SNAPSHOT_SAMPLES) ? STATUS_ACTIVE : UNKNOWN;
    function.type = type_from_identity(&function);
    if (function.type == UNKNOWN)
        function.type = type_from_data_format(&function);
    find_network(snapshot, &function);
    return function;
}

static void take_totals(const struct snapshot *snapshot, struct sample *totals)
{
    /* What the adapter reads by DMA leaves the system. */
    static const struct {
        enum snapshot_key key;
        enum count count;
    } feeds[] = {{SNAPSHOT_SAMPLES, COUNT_BLOCK_UPDATES},
                 {SNAPSHOT_TOD, COUNT_BLOCK_CLOCK},
                 {SNAPSHOT_LOADS, COUNT_LOADS},
                 {SNAPSHOT_STORES, COUNT_STORES},
                 {SNAPSHOT_STORE_BLOCKS, COUNT_STORE_BLOCKS},
                 {SNAPSHOT_REFRESHES, COUNT_REFRESHES},
                 {SNAPSHOT_DMA_READ_BYTES, COUNT_DMA_READ_BYTES},
                 {SNAPSHOT_DMA_READ_BYTES, COUNT_BYTES_OUT},
                 {SNAPSHOT_DMA_WRITE_BYTES, COUNT_DMA_WRITE_BYTES},
                 {SNAPSHOT_DMA_WRITE_BYTES, COUNT_BYTES_IN},
                 {SNAPSHOT_RECEIVED_BYTES, COUNT_BYTES_IN},
                 {SNAPSHOT_RECEIVED_PACKETS, COUNT_PACKETS_IN},
                 {SNAPSHOT_TRANSMITTED_BYTES, COUNT_BYTES_OUT},
                 {SNAPSHOT_TRANSMITTED_PACKETS, COUNT_PACKETS_OUT},
                 {SNAPSHOT_WORK_UNITS, COUNT_WORK_UNITS},
                 {SNAPSHOT_MOST_WORK_UNITS, COUNT_WORK_UNITS_MAX}};
    sample_clear(totals);
    for (size_t i = 0; i < LENGTH_OF(feeds); i++)
        if (snapshot_has(snapshot, feeds[i].key))
            sample_set(totals, feeds[i].count, snapshot->numbers[feeds[i].key]);
}

/* A boot ID serves as z/VM's time of IPL does. */
static const struct origin *find_origin(struct linux_state *state, const struct snapshot *snapshot)
{
    const char *boot = snapshot->texts[SNAPSHOT_BOOT];
    struct origin origin = {system_of(snapshot), *boot ? hash_bytes(boot, strlen(boot)) | 1 : 0,
                            NULL};
    if (!state->origins.key_size)
        state->origins = MAP_OF(struct origin, struct origin);
    return map_obtain(&state->origins, &origin);
}

static void read_snapshot(void *state, struct intake *intake, struct stream *stream,
                          const struct record *record)
{
    struct snapshot snapshot;
    const char *fault = snapshot_parse(&snapshot, record->bytes);
    if (fault) {
        report_bad_record(stream, record, fault);
        return;
    }
    const struct origin *origin = find_origin(state, &snapshot);
    input_stop_unless(origin, stream->input);
    if (!origin)
        return;
    int64_t time = snapshot.time * 1000;
    bool has_counters = snapshot_has(&snapshot, SNAPSHOT_SAMPLES);
    intake->accept(
        intake, stream->input,
        &(struct accepted_record){record, &origin->system, origin, time, time, has_counters});
    if (snapshot_has(&snapshot, SNAPSHOT_UNKNOWN_FORMAT))
        note_unknown_format(stream->input);
    if (!snapshot_has(&snapshot, SNAPSHOT_FUNCTION_ID))
        return;
    struct description function = function_of(&snapshot);
    take_totals(&snapshot, &intake->sample);
    /* Counters that were off start again from zero. */
    intake->add(intake, stream->input,
                &(struct entry){has_counters ? ENTRY_TOTALS : ENTRY_RESET,
                                time,
                                {&function, .origin = origin},
                                sample_pack(&intake->sample, &intake->packed),
                                .distinction = record_distinction(record)});
}

static const char *find_fault(const struct record *record)
{
    struct snapshot snapshot;
    return snapshot_parse(&snapshot, record->bytes);
}

static bool each_function(const struct record *record, const struct function_visitor *visitor)
{
    struct snapshot snapshot;
    snapshot_parse(&snapshot, record->bytes);
    struct description function = function_of(&snapshot);
    return visitor->visit(visitor->context, &function, snapshot.time * 1000, snapshot.time * 1000,
                          0);
}

static void release_state(void *state)
{
    map_clear(&((struct linux_state *)state)->origins, NULL);
}

const struct source linux_source = {.state_size = sizeof(struct linux_state),
                                    .fault = find_fault,
                                    .read_record = read_snapshot,
                                    .each_function = each_function,
                                    .release = release_state};
