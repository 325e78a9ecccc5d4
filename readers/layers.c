#include "readers/layers.h"

#include <stdio.h>

#include "core/text.h"
#include "readers/refusals.h"

/* Of equal bids the earlier wins. */
static const struct layer *const layers[] = {
    &odd_lengths_layer,    &smf_rdw_layer,       &smf_blocks_layer,
    &smf_lengths_layer,    &smf_ftp_block_layer, &smf_ftp_record_layer,
    &smf_no_lengths_layer, &rdw_chunks_layer,    &ftp_chunks_layer,
    &monwrite_layer,       &monreader_layer,     &monitor_records_layer,
    &gzip_layer,           &bzip2_layer,         &xz_layer,
    &zstd_layer,           &zip_layer,           &tar_layer,
    &xmit_layer,           &vmarc_layer,         &pack_layer,
    &terse_layer,          &utf16_layer,         &snapshot_layer,
    &json_layer,           &csv_layer,
};

const struct layer *layer_at(size_t index)
{
    return index < LENGTH_OF(layers) ? layers[index] : NULL;
}

static bool is_wrapper(const struct layer *layer)
{
    return layer->role == LAYER_WRAPPER || layer->role == LAYER_MAINFRAME_WRAPPER;
}

static const struct layer *highest_bidder(struct bytes head, enum bid *highest, bool asks_chunks)
{
    const struct layer *winner = NULL;
    *highest = BID_NONE;
    for (size_t i = 0; i < LENGTH_OF(layers) && *highest < BID_RECORDS; i++) {
        bool is_asked =
            asks_chunks || (layers[i] != &rdw_chunks_layer && layers[i] != &ftp_chunks_layer);
        enum bid bid = is_asked ? layers[i]->bid(head) : BID_NONE;
        if (bid > *highest) {
            *highest = bid;
            winner = layers[i];
        }
    }
    return winner;
}

const struct layer *layer_that_bids(struct bytes head, enum bid least)
{
    enum bid bid;
    const struct layer *winner = highest_bidder(bytes_first(head, BID_SIZE), &bid, false);
    return bid >= least ? winner : NULL;
}

bool stream_may_pass_to(const struct stream *stream, const struct layer *layer)
{
    return !stream->input->reading->forced_layer && !stream->has_added_lengths &&
           layer->read != stream->layer->read;
}

static const struct layer *salvager(struct bytes head)
{
    for (size_t i = 0; i < LENGTH_OF(layers); i++)
        if (layers[i]->can_salvage && layers[i]->can_salvage(head))
            return layers[i];
    return NULL;
}

/* What the layers may look at. */
static struct bytes peek_head(struct stream *stream)
{
    return bytes_first(stream_peek(stream, BID_SIZE), BID_SIZE);
}

/* NULL after a refusal. A forced wrapper is the outermost; a forced framing is the innermost. */
static const struct layer *choose_layer_here(struct stream *stream)
{
    struct bytes head = peek_head(stream);
    enum bid bid = BID_NONE;
    const struct layer *winner = head.length > 0 ? highest_bidder(head, &bid, true) : NULL;
    const struct layer *forced = head.length > 0 ? stream->input->reading->forced_layer : NULL;
    bool surely_wrapped =
        winner && is_wrapper(winner) && (bid == BID_SIGNATURE || stream->depth > 0);
    if (forced && (is_wrapper(forced) ? stream->depth == 0 : !surely_wrapped))
        return forced;
    if (bid < BID_RECORDS && stream->has_added_lengths && head.length > 0)
        return &chunks_layer;
    return winner || refuse_known_form(stream->input, head) ? winner : salvager(head);
}

static bool starts_with_zeros(struct stream *stream, size_t count)
{
    struct bytes at = stream_peek(stream, count);
    return at.length >= count && at.data[0] == 0 && memcmp(at.data, at.data + 1, count - 1) == 0;
}

/* Records may begin with zeros of their own, so their layers are asked before all are skipped. */
static const struct layer *choose_layer_behind_zeros(struct stream *stream)
{
    enum { STEP = 4096 };
    while (starts_with_zeros(stream, 2 * (size_t)STEP))
        stream_consume(stream, STEP);
    const struct layer *layer = stream->offset > 0 ? salvager(peek_head(stream)) : NULL;
    if (layer)
        return layer;
    stream_skip_zeros(stream);
    if (!stream_at_end(stream))
        return choose_layer_here(stream);
    stream->input->refusal =
        "it holds nothing but zeros, as after a crash or a transfer that failed; fetch it again";
    return NULL;
}

/* After a crash, a file may begin with zeros where its first data should be. */
static const struct layer *choose_layer(struct stream *stream)
{
    const struct layer *layer = choose_layer_here(stream);
    if (layer || stream->input->state == INPUT_UNREADABLE || !starts_with_zeros(stream, 4))
        return layer;
    layer = choose_layer_behind_zeros(stream);
    if (layer)
        input_damage(stream, 0, stream->offset,
                     "the file begins with zeros, as after a crash; what follows them is used, and "
                     "the rest is lost unless you have another copy");
    return layer;
}

static void add_title(struct stream *stream, const char *joint, const char *title)
{
    size_t used = strlen(stream->chain);
    if (title)
        snprintf(stream->chain + used, CHAIN_SIZE - used, "%s%s", used ? joint : "", title);
    TEXT_COPY(stream->input->format, stream->chain);
}

/* Files of different framings may have been joined, so a layer can pass the stream on. */
static void read_with_layers(struct stream *stream, const struct layer *layer)
{
    stream->layer = layer;
    layer->read(stream);
    while (stream->layer != layer) {
        layer = stream->layer;
        if (!strstr(stream->chain, " and "))
            add_title(stream, " and ", layer->title);
        layer->read(stream);
    }
}

void read_stream(struct stream *stream)
{
    struct input *input = stream->input;
    const struct reading *reading = input->reading;
    input->refusal = REFUSAL_UNKNOWN;
    const struct layer *layer = choose_layer(stream);
    add_title(stream, " > ", layer ? layer->title : NULL);
    if (!layer)
        refuse_if_named_as_volume(input);
    if (layer && layer->title && is_wrapper(layer) && stream->depth >= MOST_WRAPPERS)
        input_unreadable(input,
                         "wrappers are nested more than %d deep, which is the limit; unpack the "
                         "outer ones first",
                         MOST_WRAPPERS);
    else if (layer && !(reading->handler->intercept &&
                        reading->handler->intercept(reading->context, stream, layer)))
        read_with_layers(stream, layer);
    /* A wrapper's checksum or end comes last, maybe after all that the reader wanted. */
    if (stream->depth > 0 ? input->state >= INPUT_ARCHIVE || !layer : reading->handler->raw != NULL)
        stream_skip(stream, UINT64_MAX);
    stream_free(stream);
}

static bool open_contents(struct stream *outer, struct contents contents, struct stream *inner)
{
    *inner = (struct stream){
        .input = outer->input,
        .stopped = outer->stopped,
        .refill = contents.refill,
        .context = contents.context,
        .has_added_lengths = contents.has_added_lengths,
        /* Taking a wrapper's own lengths off again is not another wrapper. */
        .depth = outer->depth + !outer->has_added_lengths,
    };
    TEXT_COPY(inner->chain, outer->chain);
    if (contents.member) {
        outer->input->state = INPUT_ARCHIVE;
        inner->input = input_create(outer->input->reading, outer->input->name, contents.member);
    }
    return inner->input != NULL;
}

void read_contents(struct stream *outer, struct contents contents)
{
    struct stream inner;
    if (open_contents(outer, contents, &inner))
        read_stream(&inner);
}

void refuse_member(struct stream *outer, const char *member, const char *why)
{
    struct stream inner;
    if (open_contents(outer, (struct contents){.member = member}, &inner)) {
        TEXT_COPY(inner.input->format, inner.chain);
        input_unreadable(inner.input, "%s", why);
    }
}

void read_unpacked(struct stream *outer, struct contents contents)
{
    const struct reading *reading = outer->input->reading;
    struct stream inner;
    if (!reading->handler->unpacked) {
        read_contents(outer, contents);
    } else if (open_contents(outer, contents, &inner)) {
        inner.input->state = INPUT_USABLE;
        reading->handler->unpacked(reading->context, &inner, contents.member);
        stream_free(&inner);
    }
}
