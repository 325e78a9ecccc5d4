/* MONWRITE files: a 4K control block, the data blocks of the sets it lists, and so on. */
#include "readers/framings/monitor_sets.h"

enum {
    BLOCK_SIZE = 4096,
    IPTYPE = 3,
    MESSAGE_PENDING = 0x08, /* or 0x09 */
    IPRMMSG1 = 12,
    IPRMMSG2 = 16,
    MWTCAREA = 40,
    MOST_ELEMENTS = (BLOCK_SIZE - MWTCAREA) / ELEMENT_SIZE,
    /* Enough of a set to tell how it is placed. */
    TRIAL_SIZE = 64 * BLOCK_SIZE,
};

/* IBM's layouts leave open where a set that starts in mid-frame lies in its first block. */
enum placement { PLACEMENT_UNSEEN, PLACEMENT_AS_IN_FRAME, PLACEMENT_AT_START };

struct monwrite {
    struct stream *stream;
    enum placement placement;
    size_t unused;    /* bytes up to the next block */
    uint64_t damaged; /* the input's count of that at the last control block */
};

/* The number of elements that the control block states; 0 if it makes no sense. */
static size_t stated_elements(struct bytes block)
{
    uint32_t size = load32(block.data + IPRMMSG2) - load32(block.data + IPRMMSG1) + 1;
    return size % ELEMENT_SIZE == 0 && size / ELEMENT_SIZE <= MOST_ELEMENTS ? size / ELEMENT_SIZE
                                                                            : 0;
}

static bool has_first_element(struct bytes at)
{
    struct record_set set;
    return record_set_from_element(bytes_after(at, MWTCAREA), &set);
}

static bool has_first_set(struct bytes at)
{
    struct record_set set;
    return record_set_from_element(bytes_after(at, MWTCAREA), &set) &&
           (monitor_header_is_sound(bytes_after(at, BLOCK_SIZE + set.start % FRAME_SIZE)) ||
            monitor_header_is_sound(bytes_after(at, BLOCK_SIZE)));
}

/* Among other bytes more proof is needed: clock values of these years start like an element. */
bool starts_control_block(struct bytes at)
{
    return has_first_set(at) &&
           ((at.data[IPTYPE] & ~1) == MESSAGE_PENDING || stated_elements(at) > 0);
}

#define NEW_FILE ((struct new_file){starts_control_block, MONWRITE_REACH})

static bool fits_at(struct monwrite *monwrite, struct record_set set, size_t lead)
{
    size_t size = MINIMUM(set.length, TRIAL_SIZE);
    lead += monwrite->unused;
    return record_set_is_sound(
        set, bytes_first(bytes_after(stream_peek(monwrite->stream, lead + size), lead), size));
}

/*
 * The bytes before the set. Leftovers there can pass for the set, so a file that has shown the
 * first placement keeps it even where a set is damaged.
 */
static size_t find_lead(struct monwrite *monwrite, struct record_set set)
{
    size_t lead = set.start % FRAME_SIZE;
    if (lead == 0 || monwrite->placement == PLACEMENT_AS_IN_FRAME)
        return lead;
    bool fits_in_frame = fits_at(monwrite, set, lead), fits_at_start = fits_at(monwrite, set, 0);
    if (fits_in_frame != fits_at_start)
        monwrite->placement = fits_in_frame ? PLACEMENT_AS_IN_FRAME : PLACEMENT_AT_START;
    return monwrite->placement == PLACEMENT_AT_START ? 0 : lead;
}

static bool read_set(struct monwrite *monwrite, struct record_set set)
{
    size_t lead = find_lead(monwrite, set), unused = monwrite->unused + lead;
    monwrite->unused = (0 - lead - set.length) % BLOCK_SIZE;
    return skip_unused(monwrite->stream, unused, monitor_header_is_sound, NEW_FILE) &&
           read_record_set(monwrite->stream, set, NEW_FILE,
                           monwrite->stream->input->damaged == monwrite->damaged);
}

static void resynchronise(struct stream *stream, uint64_t offset, const char *cause)
{
    stream_seek_start(stream, starts_control_block, MONWRITE_REACH);
    input_damage(stream, offset, stream->offset - offset,
                 "%s, so the data up to the next one is skipped; " REMEDY_TRANSFER, cause);
}

/* Without a count, the elements past the true end of the list may be left over and look valid. */
static bool is_leftover(struct monwrite *monwrite, struct record_set set)
{
    return has_first_set(
               bytes_after(stream_peek(monwrite->stream, monwrite->unused + MONWRITE_REACH),
                           monwrite->unused)) ||
           (!fits_at(monwrite, set, set.start % FRAME_SIZE) && !fits_at(monwrite, set, 0));
}

static void read_group(struct monwrite *monwrite, struct bytes ahead)
{
    struct stream *stream = monwrite->stream;
    uint8_t elements[MOST_ELEMENTS][ELEMENT_SIZE];
    size_t stated = stated_elements(ahead), count = stated ? stated : MOST_ELEMENTS;
    memcpy(elements, ahead.data + MWTCAREA, count * ELEMENT_SIZE);
    stream_consume(stream, MWTCAREA);
    monwrite->unused = BLOCK_SIZE - MWTCAREA;
    monwrite->damaged = stream->input->damaged;
    for (size_t i = 0; i < count; i++) {
        struct record_set set;
        bool is_valid = record_set_from_element((struct bytes){elements[i], ELEMENT_SIZE}, &set);
        if (!stated && i > 0 && (!is_valid || is_leftover(monwrite, set)))
            break;
        if (!is_valid)
            resynchronise(stream, stream->offset,
                          "a control block has a bad element for this data");
        if (!is_valid || !read_set(monwrite, set))
            return;
    }
    skip_unused(stream, monwrite->unused, has_first_element, NEW_FILE);
}

/* What the end-of-data block holds is not published; only the end or another file follows it. */
static bool is_end_of_data(struct stream *stream)
{
    return stream_ends_at(stream, BLOCK_SIZE) ||
           has_first_element(
               bytes_after(stream_peek(stream, BLOCK_SIZE + MONWRITE_REACH), BLOCK_SIZE));
}

static void read_monwrite(struct stream *stream)
{
    struct monwrite monwrite = {.stream = stream};
    while (!stream_ends_at(stream, 0) && !input_is_stopped(stream->input)) {
        struct bytes ahead = stream_peek(stream, BLOCK_SIZE);
        if (ahead.length < BLOCK_SIZE) {
            input_cut_off(stream, stream->offset, "a MONWRITE block");
        } else if (has_first_element(ahead)) {
            read_group(&monwrite, ahead);
        } else if (stream->offset > 0 && is_end_of_data(stream)) {
            stream_consume(stream, BLOCK_SIZE);
            monwrite.placement = PLACEMENT_UNSEEN;
        } else {
            resynchronise(stream, stream->offset, "no MONWRITE control block is here");
        }
    }
}

static enum bid bid_monwrite(struct bytes head)
{
    return has_first_set(head) ? BID_RECORDS : BID_NONE;
}

static bool can_salvage(struct bytes head)
{
    return (has_first_element(head) && stated_elements(head) > 0) ||
           find_start(head, 1, head.length, starts_control_block) < head.length;
}

const struct layer monwrite_layer = {"monwrite",   "MONWRITE",    LAYER_RECORDS,
                                     bid_monwrite, read_monwrite, can_salvage};
