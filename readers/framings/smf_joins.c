#include "readers/framings/smf_joins.h"

#include "readers/framings/smf_descriptors.h"
#include "readers/framings/smf_header.h"
#include "readers/framings/smf_segments.h"

/* A dump begins with a record of type 2. */
static bool is_dump_header(struct bytes at)
{
    return smf_header_stands_out(at) && at.data[1] == 2;
}

/* Where a header stands behind a prefix of a usual size; 0 if it does not. */
static size_t find_prefixed_header(struct bytes at)
{
    static const size_t prefixes[] = {2, 3, 4, LONGEST_SMF_PREFIX};
    for (size_t i = 0; i < LENGTH_OF(prefixes); i++)
        if (smf_header_is_sound(bytes_after(at, prefixes[i])))
            return prefixes[i];
    return 0;
}

/* Whether lengths of a usual form begin before the header that lies `header` ahead. */
static bool has_usual_lengths(struct bytes head, size_t header)
{
    return (header >= 4 && smf_layer_of_lengths(bytes_after(head, header - 4), 1)) ||
           (header >= 3 && smf_layer_of_lengths(bytes_after(head, header - 3), 1));
}

/* One record without a length may just be damaged, so the next must lack its own too. */
static const struct layer *layer_of_bare_records(struct bytes head)
{
    size_t next = find_start(head, SMF_HEADER_SIZE, head.length, smf_header_stands_out);
    bool is_bare = next < head.length ? !has_usual_lengths(head, next) : is_dump_header(head);
    return is_bare ? layer_that_bids(head, BID_RECORDS) : NULL;
}

/* Any bytes before a header can look like a length. So they must lead to further records. */
static const struct layer *layer_of_prefixed_records(struct bytes head, size_t prefix)
{
    bool begins_dump = is_dump_header(bytes_after(head, prefix));
    const struct layer *layer = smf_layer_of_lengths(head, begins_dump ? 1 : 2);
    if (layer || !begins_dump || has_usual_lengths(head, prefix))
        return layer;
    return odd_lengths_layer.bid(head) < BID_RECORDS ? NULL : &odd_lengths_layer;
}

const struct layer *smf_other_dump(struct stream *stream, size_t distance)
{
    struct bytes at =
        bytes_after(stream_peek(stream, distance + LONGEST_SMF_PREFIX + SMF_HEADER_SIZE), distance);
    size_t prefix = find_prefixed_header(at);
    if (prefix == 0 && !smf_header_stands_out(at))
        return NULL;

    at = bytes_first(bytes_after(stream_peek(stream, distance + BID_SIZE), distance), BID_SIZE);
    const struct layer *layer =
        prefix > 0 ? layer_of_prefixed_records(at, prefix) : layer_of_bare_records(at);
    return layer && stream_may_pass_to(stream, layer) ? layer : NULL;
}

bool smf_pass_on(struct stream *stream)
{
    const struct layer *layer = smf_other_dump(stream, 0);
    stream->layer = layer ? layer : stream->layer;
    return layer != NULL;
}

bool smf_pass_on_at_join(struct stream *stream)
{
    struct bytes at = stream_peek(stream, SMF_HEADER_SIZE);
    return (is_dump_header(at) || !smf_header_is_sound(at)) && smf_pass_on(stream);
}

bool smf_seek_record(struct stream *stream, start_test *starts_record)
{
    for (; !stream_at_end(stream); stream_consume(stream, 1)) {
        if (smf_pass_on(stream))
            return false;
        if (starts_record(stream_peek(stream, SEGMENT_REACH)))
            break;
    }
    return true;
}
