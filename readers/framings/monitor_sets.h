/* z/VM monitor records as CP lays them out: in sets, across the 4K frames of a shared segment. */
#pragma once

#include "readers/layers.h"

enum { MONITOR_HEADER_SIZE = 20, FRAME_SIZE = 4096, ELEMENT_SIZE = 12 };

/* Whether the header has the right form. That is enough at a place where a record is expected. */
static inline bool monitor_header_is_tolerable(struct bytes at)
{
    return at.length >= MONITOR_HEADER_SIZE && load16(at.data) >= MONITOR_HEADER_SIZE &&
           load16(at.data + 2) == 0;
}

/*
 * Whether its domain, number and time are believable too. That is needed when searching for a
 * record.
 */
bool monitor_header_is_sound(struct bytes at);

/* D1R13. What follows it in its frame is left over from earlier data, and may look sound. */
static inline bool monitor_ends_frame(const uint8_t *record)
{
    return record[4] == 1 && load16(record + 6) == 13;
}

static inline void monitor_deliver(struct stream *stream, const uint8_t *record, uint64_t offset)
{
    struct record_kind kind = {FAMILY_MONITOR, record[4], load16(record + 6)};
    input_deliver(stream, kind, (struct bytes){record, load16(record)}, offset);
}

/* Segment addresses, as a control element gives them. */
struct record_set {
    uint64_t start, length;
};

/* False if no valid control element is at the start of `at`. */
bool record_set_from_element(struct bytes at, struct record_set *set);

/* Whether the records in `data` lead exactly to the end of the set, as far as `data` goes. */
bool record_set_is_sound(struct record_set set, struct bytes data);

/* How to know where another file begins, if one was cut off and the other joined to it. */
struct new_file {
    start_test *starts;
    size_t reach;
};

/*
 * Skips `count` bytes that hold no records. If `is_due` does not find what should follow them, they
 * are searched for the start of another file. If one is found, or the stream ends, this reports it
 * and returns false.
 */
bool skip_unused(struct stream *stream, size_t count, start_test *is_due, struct new_file new_file);

/*
 * Reads a set, resuming at the next frame after damage. False if the set breaks off. `is_in_place`
 * says that no bytes can have been lost since its control element.
 */
bool read_record_set(struct stream *stream, struct record_set set, struct new_file new_file,
                     bool is_in_place);

/* Whether a MONWRITE control block surely starts here. It looks at MONWRITE_REACH bytes. */
bool starts_control_block(struct bytes at);

enum { MONWRITE_REACH = 2 * FRAME_SIZE + MONITOR_HEADER_SIZE };
