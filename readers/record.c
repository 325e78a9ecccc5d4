#include "readers/record.h"

#include <stdio.h>

struct record_name record_kind_name(struct record_kind kind)
{
    struct record_name name;
    if (kind.family == FAMILY_MONITOR)
        snprintf(name.text, sizeof name.text, "D%dR%d", kind.major, kind.minor);
    else if (kind.family == FAMILY_LINUX)
        snprintf(name.text, sizeof name.text, "linux");
    else if (kind.minor == NO_SUBTYPE)
        snprintf(name.text, sizeof name.text, "%d", kind.major);
    else
        snprintf(name.text, sizeof name.text, "%d.%d", kind.major, kind.minor);
    return name;
}

void record_append_with_rdw(struct buffer *buffer, struct bytes data, size_t longest)
{
    enum { CONTINUES = 1, CONTINUED = 2 };
    size_t step = data.length > longest ? LONGEST_SEGMENT_DATA : longest;
    uint8_t continued = 0;
    do {
        struct bytes segment = bytes_first(data, step);
        data = bytes_after(data, step);
        uint8_t descriptor[RDW_SIZE] = {[2] = (uint8_t)(continued | (data.length ? CONTINUES : 0))};
        store_big_endian(descriptor, 2, segment.length + RDW_SIZE);
        buffer_append(buffer, descriptor, RDW_SIZE);
        buffer_append(buffer, segment.data, segment.length);
        continued = CONTINUED;
    } while (data.length > 0);
}
