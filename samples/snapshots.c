/* The synthetic site's Linux partition, as zpcie-collect's lines. */
#include <stdio.h>

#include "core/text.h"
#include "readers/layouts/snapshot.h"
#include "samples/site.h"

enum { REFRESH_MS = 4000, LINK_MBPS = 25000 };

static void add_number(struct snapshot *snapshot, enum snapshot_key key, uint64_t number)
{
    snapshot->numbers[key] += number;
    snapshot->present |= UINT64_C(1) << key;
}

static void set_text(struct snapshot *snapshot, enum snapshot_key key, const char *text)
{
    TEXT_COPY(snapshot->texts[key], text);
    snapshot->present |= UINT64_C(1) << key;
}

static struct snapshot describe(const struct site_function *function)
{
    const struct site_system *system = &site_systems[function->system];
    struct snapshot snapshot = {0};
    char type[8];
    snprintf(type, sizeof type, "%04X", system->machine_type);
    set_text(&snapshot, SNAPSHOT_ZONE, "+0100");
    set_text(&snapshot, SNAPSHOT_HOST, system->name);
    set_text(&snapshot, SNAPSHOT_BOOT, "synthetic");
    set_text(&snapshot, SNAPSHOT_MACHINE_TYPE, type);
    set_text(&snapshot, SNAPSHOT_SEQUENCE_CODE, system->sequence_code);
    set_text(&snapshot, SNAPSHOT_LPAR, system->partition);
    set_text(&snapshot, SNAPSHOT_UTILITY_STRING, "");
    ebcdic_encode(function->network, snapshot.networks, NETWORK_SLOT_SIZE);
    add_number(&snapshot, SNAPSHOT_FUNCTION_ID, function->pfid);
    add_number(&snapshot, SNAPSHOT_PCHID, function->pchid);
    add_number(&snapshot, SNAPSHOT_PORT, function->port);
    add_number(&snapshot, SNAPSHOT_FUNCTION_TYPE, function->adapter->type_code);
    add_number(&snapshot, SNAPSHOT_VENDOR, function->adapter->device_id >> 16);
    add_number(&snapshot, SNAPSHOT_DEVICE, function->adapter->device_id & UINT16_MAX);
    add_number(&snapshot, SNAPSHOT_SPEED, LINK_MBPS);
    return snapshot;
}

static void advance(struct snapshot *snapshot, struct work work, int64_t now, int64_t length)
{
    char time[64];
    *format_instant(time, now) = '\0';
    set_text(snapshot, SNAPSHOT_TIME, time);
    add_number(snapshot, SNAPSHOT_SAMPLES, (uint64_t)length / REFRESH_MS);
    add_number(snapshot, SNAPSHOT_TOD, tod_of(now) - snapshot->numbers[SNAPSHOT_TOD]);
    add_number(snapshot, SNAPSHOT_LOADS, work.loads);
    add_number(snapshot, SNAPSHOT_STORES, work.stores);
    add_number(snapshot, SNAPSHOT_STORE_BLOCKS, work.store_blocks);
    add_number(snapshot, SNAPSHOT_REFRESHES, work.refreshes);
    add_number(snapshot, SNAPSHOT_RECEIVED_BYTES, work.bytes_in);
    add_number(snapshot, SNAPSHOT_RECEIVED_PACKETS, work.packets_in);
    add_number(snapshot, SNAPSHOT_TRANSMITTED_BYTES, work.bytes_out);
    add_number(snapshot, SNAPSHOT_TRANSMITTED_PACKETS, work.packets_out);
}

/* Lines stand alone, so one function's may all come before the next one's. */
static bool write_function(const struct plan *plan, const struct site_function *function,
                           const struct sink *sink)
{
    struct snapshot snapshot = describe(function);
    struct buffer line = {0};
    int64_t step = plan->monitor_interval;
    bool is_written = true;
    for (int64_t now = plan->start; is_written && now <= plan->start + plan->length; now += step) {
        advance(&snapshot, site_work(plan, function, now - step, step), now, step);
        snapshot_append(&line, &snapshot);
        is_written = buffer_flush(&line, sink);
    }
    buffer_free(&line);
    return is_written;
}

bool synthetic_snapshots(const struct plan *plan, const struct sink *sink)
{
    for (unsigned copy = 0; copy < plan->copies; copy++) {
        for (size_t i = 0; i < site_function_count; i++) {
            struct site_function function = site_copy(i, copy);
            if (function.system == KVMHOST && !write_function(plan, &function, sink))
                return false;
        }
    }
    return true;
}
