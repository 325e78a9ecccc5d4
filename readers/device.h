/* Following /dev/monreader, where a read of no bytes ends a group of sets and not the data. */
#pragma once

#include "core/system.h"

struct device {
    bool has_given_data, is_in_group;
};

/* Like system_read, but 0 only after an interrupt, and then between groups if it can be. */
ssize_t device_read(struct device *device, int descriptor, void *data, size_t size);
