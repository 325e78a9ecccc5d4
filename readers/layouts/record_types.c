#include "readers/layouts/record_types.h"

#include "readers/layouts/monitor_record.h"
#include "readers/layouts/rmf_record.h"
#include "readers/layouts/snapshot.h"

static const struct record_type record_types[] = {
    {{FAMILY_SMF, 74, 9}, READER_RMF, ROLE_RMF_PCIE, &smf74_header, NULL},
    {{FAMILY_SMF, 70, 1}, READER_RMF, ROLE_RMF_MACHINE, &smf70_header, NULL},
    {{FAMILY_SMF, 7, NO_SUBTYPE}, READER_SMF_LOSS, ROLE_SMF_LOSS, &smf7_record, NULL},
    {{FAMILY_MONITOR, 6, 39}, READER_MONITOR, ROLE_ACTIVITY, &monitor_activity, NULL},
    {{FAMILY_MONITOR, 1, 3}, READER_MONITOR, ROLE_EVENT, &monitor_lost_events, "lost_events"},
    {{FAMILY_MONITOR, 1, 4}, READER_MONITOR, ROLE_SYSTEM, &monitor_system, NULL},
    {{FAMILY_MONITOR, 1, 9}, READER_MONITOR, ROLE_NONE, &monitor_sampling, NULL},
    {{FAMILY_MONITOR, 1, 19}, READER_MONITOR, ROLE_QDIO, &monitor_qdio_device, NULL},
    {{FAMILY_MONITOR, 1, 27}, READER_MONITOR, ROLE_FUNCTION, &monitor_function, NULL},
    {{FAMILY_MONITOR, 6, 1}, READER_MONITOR, ROLE_EVENT, &monitor_device_on, "vary_on"},
    {{FAMILY_MONITOR, 6, 2}, READER_MONITOR, ROLE_EVENT, &monitor_device_off, "vary_off"},
    {{FAMILY_MONITOR, 6, 25}, READER_MONITOR, ROLE_QDIO, &monitor_qdio_activated, NULL},
    {{FAMILY_MONITOR, 6, 26}, READER_MONITOR, ROLE_QDIO, &monitor_qdio_activity, NULL},
    {{FAMILY_MONITOR, 6, 27}, READER_MONITOR, ROLE_QDIO, &monitor_qdio_deactivated, NULL},
    {{FAMILY_MONITOR, 6, 36}, READER_MONITOR, ROLE_RESET, &monitor_attach, "attach"},
    {{FAMILY_MONITOR, 6, 37}, READER_MONITOR, ROLE_RESET, &monitor_detach, "detach"},
    {{FAMILY_MONITOR, 6, 38}, READER_MONITOR, ROLE_ENABLE, &monitor_enable, "enable"},
    {{FAMILY_MONITOR, 6, 40}, READER_MONITOR, ROLE_RESET, &monitor_disable, "disable"},
    {{FAMILY_MONITOR, 6, 41}, READER_MONITOR, ROLE_EVENT, &monitor_error, "error"},
    {{FAMILY_MONITOR, 6, 42}, READER_MONITOR, ROLE_EVENT, &monitor_add, "add"},
    {{FAMILY_MONITOR, 6, 43}, READER_MONITOR, ROLE_RESET, &monitor_delete, "delete"},
    {{FAMILY_MONITOR, 6, 44}, READER_MONITOR, ROLE_EVENT, &monitor_modify, "modify"},
    {{FAMILY_MONITOR, 6, 45}, READER_MONITOR, ROLE_EVENT, &monitor_function_on, "vary_on"},
    {{FAMILY_MONITOR, 6, 46}, READER_MONITOR, ROLE_RESET, &monitor_function_off, "vary_off"},
    {{FAMILY_LINUX, SNAPSHOT_VERSION, NO_SUBTYPE}, READER_SNAPSHOTS, ROLE_SNAPSHOT, NULL, NULL},
};

const struct record_type *record_type_find(struct record_kind kind)
{
    /* Unrolled, the table becomes a few comparisons, and this runs for every record of a dump. */
#pragma GCC unroll 64
    for (size_t i = 0; i < LENGTH_OF(record_types); i++) {
        const struct record_kind *known = &record_types[i].kind;
        if (known->family == kind.family && known->major == kind.major &&
            known->minor == kind.minor)
            return &record_types[i];
    }
    return NULL;
}

const struct record_type *record_type_at(size_t index)
{
    return index < LENGTH_OF(record_types) ? &record_types[index] : NULL;
}

void record_visit(const struct record_type *type, struct bytes record,
                  const struct section_visitor *visitor)
{
    switch (type->reader) {
    case READER_RMF:
        rmf_record_visit(type, record, visitor);
        break;
    case READER_SMF_LOSS:
        visitor->visit(visitor->context, type->layout, (struct section){.bytes = record}, -1);
        break;
    case READER_MONITOR:
        monitor_record_visit(type, record, visitor);
        break;
    case READER_SNAPSHOTS:
        snapshot_visit(record, visitor);
        break;
    }
}
