#include "readers/device.h"

ssize_t device_read(struct device *device, int descriptor, void *data, size_t size)
{
    enum { PATIENCE_MILLISECONDS = 200 };
    while (device->is_in_group || !system_is_interrupted()) {
        if (!system_await_input(descriptor, PATIENCE_MILLISECONDS)) {
            if (system_is_interrupted())
                return 0;
            continue;
        }
        ssize_t count = system_read(descriptor, data, size);
        /* A device that starts with its end is no monitor. */
        if (count != 0 || !device->has_given_data) {
            device->has_given_data = device->is_in_group = true;
            return count;
        }
        if (!device->is_in_group)
            system_pause(PATIENCE_MILLISECONDS);
        device->is_in_group = false;
    }
    return 0;
}
