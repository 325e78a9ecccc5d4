/* Following /dev/monreader, where a read of no bytes ends a group of sets and not the data. */
#pragma once

#include "core/system.h"

struct device {
    bool has_given_data, is_in_group;
};

/*
 * Like system_read, but it returns 0 only after an interrupt. If it can, it first reads to the end
 * of the present group.
 */
ssize_t device_read(struct device *device, int descriptor, void *data, size_t size);
