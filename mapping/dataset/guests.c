#include "mapping/dataset/guests.h"

#include <inttypes.h>

#include "core/text.h"

struct adapter_key {
    int64_t pchid;
    char machine[sizeof blank_description.machine], lpar[sizeof blank_description.lpar];
};

struct stretch {
    int64_t start, end;
};

struct adapter {
    struct adapter_key key;
    ARRAY(struct stretch) covered; /* in order, and apart */
};

void guests_init(struct guests *guests)
{
    *guests = (struct guests){.adapters = MAP_OF(struct adapter_key, struct adapter)};
}

static struct adapter_key key_of(const struct description *function)
{
    struct adapter_key key = {.pchid = function->pchid};
    TEXT_COPY(key.machine, function->machine);
    TEXT_COPY(key.lpar, function->lpar);
    return key;
}

void guests_cover(struct guests *guests, const struct description *function, int64_t start,
                  int64_t end)
{
    struct adapter_key key = key_of(function);
    struct adapter *adapter = map_obtain(&guests->adapters, &key);
    while (adapter && adapter->covered.count > 0 &&
           adapter->covered.items[adapter->covered.count - 1].end >= start) {
        struct stretch last = adapter->covered.items[--adapter->covered.count];
        start = MINIMUM(start, last.start);
        end = MAXIMUM(end, last.end);
    }
    guests->failed |= !adapter || !ARRAY_PUSH(adapter->covered, ((struct stretch){start, end}));
}

static bool is_covered(const struct guests *guests, struct adapter_key key, struct stretch row)
{
    const struct adapter *adapter = map_find(&guests->adapters, &key);
    size_t next = adapter ? ARRAY_COUNT_UNTIL(adapter->covered, end, row.start) : 0;
    return adapter && next < adapter->covered.count && adapter->covered.items[next].start < row.end;
}

bool guests_admit(struct guests *guests, const struct description *function, int64_t start,
                  int64_t end)
{
    bool is_emulated = function->hypervisor == HYPERVISOR_KVM;
    bool is_twice = function->hypervisor == HYPERVISOR_ZVM &&
                    is_covered(guests, key_of(function), (struct stretch){start, end});
    guests->emulated_rows += is_emulated;
    guests->covered_rows += is_twice;
    return !is_emulated && !is_twice;
}

void guests_give_notes(const struct guests *guests, const struct diagnostics *diagnostics)
{
    if (guests->covered_rows > 0)
        diagnose_note(diagnostics,
                      "%" PRIu64 " row%s of Linux guests left out, since z/VM's monitor data has "
                      "the same load",
                      guests->covered_rows, plural(guests->covered_rows));
    if (guests->emulated_rows > 0)
        diagnose_note(diagnostics,
                      "%" PRIu64
                      " row%s of KVM guests left out, since their counters are emulated; "
                      "their load is known only if the KVM host's own snapshots measure it",
                      guests->emulated_rows, plural(guests->emulated_rows));
}

static void release_adapter(void *entry)
{
    free(((struct adapter *)entry)->covered.items);
}

void guests_free(struct guests *guests)
{
    map_clear(&guests->adapters, release_adapter);
}
