#include "readers/text/known_lines.h"

#include "core/workers.h"

/* A line that is longer than this may be left to the parsers. */
#define LEAST_IN_SIGHT (8 * KIBIBYTE)

/*
 * An unknown line wastes what other threads have matched beyond it. So they join in only after this
 * many known lines in a row.
 */
enum { LINES_BEFORE_SHARING = 8192 };

struct block {
    struct buffer buffer;
    struct text_lines lines;
    size_t known;
};

struct offer {
    struct stream *stream;
    struct input *input;
    struct text_lines form;
    uint64_t line_count;
    atomic_bool has_unknown_line;
    struct buffer returned; /* from that line to the end of the last block */
    struct block blocks[MOST_JOBS];
};

static struct text_lines lines_in_sight(struct stream *stream, struct text_lines form)
{
    stream_peek(stream, LEAST_IN_SIGHT);
    bool has_slack = buffer_room(&stream->window, LINES_SLACK) != NULL;
    form.bytes = bytes_whole_lines(bytes_first(stream_peek(stream, 0), has_slack ? SIZE_MAX : 0));
    form.offset = stream->offset;
    form.input = stream->input;
    return form;
}

static bool cut_block(void *context, size_t worker)
{
    struct offer *offer = context;
    struct block *block = &offer->blocks[worker];
    if (offer->has_unknown_line || input_is_stopped(offer->input))
        return false;
    block->lines = lines_in_sight(offer->stream, offer->form);
    if (block->lines.bytes.length > 0)
        stream_detach(offer->stream, block->lines.bytes.length, &block->buffer);
    return block->lines.bytes.length > 0;
}

static void match_block(void *context, size_t worker)
{
    struct offer *offer = context;
    const struct reading *reading = offer->input->reading;
    struct block *block = &offer->blocks[worker];
    block->known = reading->handler->match_lines(reading->context, worker, &block->lines);
}

static bool take_block(void *context, size_t worker)
{
    struct offer *offer = context;
    const struct reading *reading = offer->input->reading;
    const struct block *block = &offer->blocks[worker];
    struct bytes rest = block->lines.bytes;
    if (!offer->has_unknown_line) {
        offer->line_count += reading->handler->take_lines(reading->context, worker, offer->input);
        rest = bytes_after(rest, block->known);
    }
    if (rest.length > 0) {
        offer->has_unknown_line = true;
        buffer_append(&offer->returned, rest.data, rest.length);
    }
    return true;
}

static uint64_t offer_side_by_side(struct stream *stream, struct text_lines form)
{
    struct offer offer = {.stream = stream, .input = stream->input, .form = form};
    pipeline_run(&(struct pipeline){cut_block, match_block, take_block, &offer},
                 stream->input->reading->threads);
    stream_put_back(stream, &offer.returned);
    for (size_t i = 0; i < MOST_JOBS; i++)
        buffer_free(&offer.blocks[i].buffer);
    return offer.line_count;
}

/* The last offer is always one in turn, so that the handler can learn from the unknown line. */
uint64_t offer_lines(struct stream *stream, struct text_lines form)
{
    struct input *input = stream->input;
    const struct reading *reading = input->reading;
    uint64_t count = 0;
    for (bool has_shared = reading->threads < 2;
         reading->handler->match_lines && !input_is_stopped(input);) {
        if (count >= LINES_BEFORE_SHARING && !has_shared) {
            count += offer_side_by_side(stream, form);
            has_shared = true;
        }
        struct text_lines lines = lines_in_sight(stream, form);
        lines.is_in_turn = true;
        size_t known = reading->handler->match_lines(reading->context, 0, &lines);
        count += reading->handler->take_lines(reading->context, 0, input);
        stream_consume(stream, known);
        if (known == 0 || known < lines.bytes.length)
            break;
    }
    input->records += count;
    return count;
}
