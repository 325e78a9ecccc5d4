/* Finding the fixed and variable parts of a monitor record, whose offsets are not trusted. */
#pragma once

#include "readers/layouts/data_formats.h"
#include "readers/layouts/monitor_layouts.h"
#include "readers/layouts/record_types.h"

enum activity_state {
    ACTIVITY_WHOLE,
    ACTIVITY_UNKNOWN_FORMAT, /* only the fixed part can be used */
    ACTIVITY_DATA_CUT,       /* likewise */
    ACTIVITY_UNKNOWN_LAYOUT, /* nothing can */
};

/* The variable part of a D6R39 record. */
struct activity_data {
    enum activity_state state;
    const struct layout *layout; /* NULL unless whole */
    struct section section;
};

struct activity_data monitor_activity_data(struct bytes record);

/* The NVMe identity in a D1R27 record; empty if it has none. */
struct section monitor_drive_identity(struct bytes record);

void monitor_record_visit(const struct record_type *type, struct bytes record,
                          const struct section_visitor *visitor);
