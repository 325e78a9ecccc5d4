/*
 * SMF behind lengths that no z/OS transfer makes: swapped, of two bytes, counting differently, or
 * marking chunks that have nothing to do with the records. They become RDWs, or are taken off.
 */
#include "readers/framings/smf_descriptors.h"
#include "readers/framings/smf_joins.h"

enum { LONGEST_PREFIX = 4, REACH = LONGEST_PREFIX + SMF_HEADER_SIZE, MOST_LINKS = 16 };

/* Where a prefix is longer than its number, the rest holds the segment code of an SDW. */
static const struct form {
    uint8_t prefix, width;
    bool is_swapped, counts_itself, is_usual;
} forms[] = {
    {4, 2, false, true, true},   {4, 4, false, false, true}, {4, 2, false, false, false},
    {4, 4, false, true, false},  {4, 2, true, true, false},  {4, 2, true, false, false},
    {4, 4, true, true, false},   {4, 4, true, false, false}, {2, 2, false, true, false},
    {2, 2, false, false, false}, {2, 2, true, true, false},  {2, 2, true, false, false},
};

/* A prefix with its data. */
struct link {
    size_t size; /* 0 if none is here */
    uint8_t segment_code;
    struct bytes data; /* as much as is in sight */
};

/* How the start of a stream looks in one form. */
struct chain {
    const struct form *form;
    size_t evidence;   /* 0 if it does not fit */
    bool has_records;  /* else chunks */
    size_t chunk_size; /* if all have the same */
};

static struct link link_at(const struct form *form, struct bytes at)
{
    if (at.length < form->prefix)
        return (struct link){0};
    size_t size = form->is_swapped   ? load_little_endian(at.data, form->width)
                  : form->width == 2 ? load16(at.data)
                                     : load32(at.data);
    size += form->counts_itself ? 0 : form->prefix;
    unsigned code = form->width < form->prefix ? (unsigned)load_little_endian(at.data + 2, 2) : 0;
    /* Whoever swapped the length may have swapped the code too. */
    code = form->is_swapped && code % 256 == 0 ? code / 256 : code;
    if (size <= form->prefix || size > LONGEST_RECORD || code > SEGMENT_MIDDLE)
        return (struct link){0};
    return (struct link){size, (uint8_t)code, bytes_after(bytes_first(at, size), form->prefix)};
}

static bool holds_record(struct link link)
{
    return link.segment_code != 0 || smf_header_is_tolerable(link.data);
}

/* A segment that continues a record comes after one that leaves it open, and nothing else does. */
static bool may_follow(struct link link, struct link before)
{
    bool continues = link.segment_code == SEGMENT_MIDDLE || link.segment_code == SEGMENT_LAST;
    bool is_open = before.segment_code == SEGMENT_FIRST || before.segment_code == SEGMENT_MIDDLE;
    return continues == is_open && holds_record(link);
}

/* A chunk of a file that has its own RDW, or BDW too, starts with those. */
static bool starts_smf(struct link link)
{
    for (size_t offset = 0; offset <= 2 * (size_t)RDW_SIZE; offset += RDW_SIZE)
        if (smf_header_is_sound(bytes_after(link.data, offset)))
            return true;
    return false;
}

static size_t count_inner_headers(struct bytes data)
{
    size_t count = 0;
    for (size_t at = 0;
         (at = find_start(data, at + 1, data.length, smf_header_stands_out)) < data.length;)
        count++;
    return count;
}

/* The first links, of which `records` in a row start as records do. */
struct walk {
    size_t links, records, alike, first_size;
    size_t headers_in_records, headers_in_links; /* that are not at the start of their link */
    bool is_broken, ends_exactly, has_segments;
};

static struct walk walk_links(const struct form *form, struct bytes head)
{
    struct walk walk = {.first_size = link_at(form, head).size};
    struct link before = {0};
    size_t at = 0;
    for (; at + form->prefix <= head.length && walk.links < MOST_LINKS; walk.links++) {
        struct link link = link_at(form, bytes_after(head, at));
        if ((walk.is_broken = link.size == 0))
            return walk;
        walk.headers_in_links += count_inner_headers(link.data);
        walk.alike += link.size == walk.first_size;
        walk.has_segments |= link.segment_code != 0;
        if (walk.records == walk.links && may_follow(link, before)) {
            walk.records++;
            walk.headers_in_records = walk.headers_in_links;
        }
        at += link.size;
        before = link;
    }
    walk.ends_exactly = at == head.length && head.length < BID_SIZE;
    return walk;
}

static struct chain try_form(const struct form *form, struct bytes head)
{
    struct chain chain = {.form = form};
    if (!starts_smf(link_at(form, head)))
        return chain;
    struct walk walk = walk_links(form, head);
    chain.has_records = walk.headers_in_records < walk.records &&
                        (walk.records > 1 || walk.headers_in_links == 0 || walk.is_broken);
    if (chain.has_records) {
        /* A lone record that is four bytes off a usual length is more likely cut off. */
        bool is_near_usual = form->prefix == RDW_SIZE && !form->is_swapped && !form->is_usual;
        chain.evidence =
            walk.records - 1 + (walk.ends_exactly && (walk.records > 1 || !is_near_usual));
    } else if (!walk.has_segments) {
        /* Any two bytes pass for a length, but few have two zeros beside them. */
        bool holds_up = !walk.is_broken && form->prefix == LONGEST_PREFIX && walk.links >= 4;
        chain.evidence = walk.alike - 1 + walk.ends_exactly + holds_up;
        chain.chunk_size = walk.alike > 1 && walk.alike + 1 >= walk.links ? walk.first_size : 0;
    }
    return chain;
}

static struct chain best_chain(struct bytes head)
{
    struct chain best = {0};
    for (size_t i = 0; i < LENGTH_OF(forms); i++) {
        struct chain chain = try_form(&forms[i], head);
        best = chain.evidence > best.evidence ? chain : best;
    }
    return best;
}

struct follower {
    struct stream *stream;
    struct chain chain;
};

/* The link that lies `distance` ahead, if it is one of this chain. */
static struct link link_ahead(const struct follower *follower, size_t distance)
{
    const struct chain *chain = &follower->chain;
    struct link link = link_at(
        chain->form, bytes_after(stream_peek(follower->stream, distance + REACH), distance));
    if (chain->has_records)
        return holds_record(link) ? link : (struct link){0};
    bool fits = !chain->chunk_size || link.size <= chain->chunk_size;
    return fits && link.segment_code == 0 ? link : (struct link){0};
}

/* If nothing sound follows a link, it may have lost bytes and taken in the next prefix. */
static size_t confirmed_size(const struct follower *follower)
{
    size_t size = link_ahead(follower, 0).size;
    return size > 0 &&
                   (link_ahead(follower, size).size > 0 || stream_ends_at(follower->stream, size) ||
                    smf_other_dump(follower->stream, size))
               ? size
               : 0;
}

static bool can_resume(const struct follower *follower)
{
    struct link link = link_ahead(follower, 0);
    return (follower->chain.has_records ? smf_header_is_sound(link.data)
                                        : link.size == follower->chain.chunk_size) &&
           confirmed_size(follower) > 0;
}

static void skip_damage(const struct follower *follower)
{
    struct stream *stream = follower->stream;
    uint64_t offset = stream->offset;
    do
        stream_consume(stream, 1);
    while (!stream_at_end(stream) && !can_resume(follower));
    input_damage(stream, offset, stream->offset - offset,
                 "the data is cut off, or its chain of lengths breaks here; " REMEDY_TRANSFER
                 " with `quote site rdw`");
}

static bool refill_from_links(void *context, struct buffer *window)
{
    const struct follower *follower = context;
    struct stream *stream = follower->stream;
    bool follows_damage = confirmed_size(follower) == 0;
    if (follows_damage && (stream_ends_at(stream, 0) || smf_pass_on(stream)))
        return false;
    if (follows_damage)
        skip_damage(follower);
    size_t size = confirmed_size(follower);
    if (size == 0)
        return false;
    struct link link = link_at(follower->chain.form, stream_peek(stream, size));
    if (follower->chain.has_records) {
        size_t start = window->length;
        record_append_with_rdw(window, link.data, UINT16_MAX - RDW_SIZE);
        if (link.segment_code && !window->failed)
            window->data[start + 2] = (char)link.segment_code;
    } else {
        /* The rest of a record that was lost must not complete the one before. */
        if (follows_damage)
            link.data = bytes_after(
                link.data, find_start(link.data, 0, link.data.length, smf_header_stands_out));
        buffer_append(window, link.data.data, link.data.length);
    }
    stream_consume(stream, size);
    return true;
}

static void read_odd_lengths(struct stream *stream)
{
    struct follower follower = {stream,
                                best_chain(bytes_first(stream_peek(stream, BID_SIZE), BID_SIZE))};
    if (!follower.chain.form)
        return;
    if (!stream->has_added_lengths)
        input_note(stream->input, NOTE_NO_LENGTHS,
                   follower.chain.has_records
                       ? "the lengths before the SMF records are swapped, of two bytes, or count "
                         "otherwise than an RDW does; the records were recovered"
                       : "the SMF data was cut into chunks, with a length before each; the records "
                         "were recovered");
    read_contents(stream, (struct contents){.refill = refill_from_links, .context = &follower});
}

static enum bid bid_odd_lengths(struct bytes head)
{
    struct chain chain = best_chain(head);
    if (!chain.form)
        return BID_NONE;
    enum block_fit fit = smf_first_block_fit(head);
    bool is_usual = chain.form->is_usual && (chain.has_records || fit == BLOCK_BEGUN);
    if (is_usual || fit == BLOCK_FULL)
        return BID_NONE;
    /* Any two bytes pass for a length, so one link that fits may be chance. */
    return chain.evidence > 1 || chain.form->prefix == LONGEST_PREFIX ? BID_RECORDS : BID_WEAK;
}

const struct layer odd_lengths_layer = {"odd-lengths",   "odd lengths",    LAYER_WRAPPER,
                                        bid_odd_lengths, read_odd_lengths, NULL};
