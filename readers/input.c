#include "readers/input.h"

#include <inttypes.h>

#include "core/map.h"
#include "core/text.h"
#include "readers/layouts/record_types.h"

enum { MOST_DAMAGE_LISTED = 10 };

struct input *input_create(struct reading *reading, const char *name, const char *member)
{
    struct buffer text = {0};
    text_append_clean(&text, text_bytes(name));
    if (member) {
        buffer_append_byte(&text, ':');
        text_append_clean(&text, bytes_first(text_bytes(member), MESSAGE_SIZE));
    }
    buffer_text(&text);
    struct input *input = calloc(1, sizeof *input);
    if (!input || text.failed || !ARRAY_PUSH(reading->inputs, input)) {
        free(input);
        buffer_free(&text);
        reading->progress->stopped = true;
        return NULL;
    }
    input->reading = reading;
    input->name = text.data;
    input->identity = (uint32_t)hash_bytes(text.data, text.length);
    return input;
}

void reading_free(struct reading *reading)
{
    for (size_t i = 0; i < reading->inputs.count; i++) {
        free(reading->inputs.items[i]->name);
        free(reading->inputs.items[i]);
    }
    free(reading->inputs.items);
}

void input_deliver(struct stream *stream, struct record_kind kind, struct bytes bytes,
                   uint64_t offset)
{
    struct input *input = stream->input;
    const struct reading *reading = input->reading;
    input->records++;
    input->families |= 1U << kind.family;
    input->state = INPUT_USABLE;
    struct record record = {kind, record_type_find(kind), bytes, offset};
    if (reading->handler->any_record)
        reading->handler->any_record(reading->context, stream, &record);
    if (record.type && reading->handler->record && !input_is_stopped(input))
        reading->handler->record(reading->context, stream, &record);
}

void input_deliver_row(struct stream *stream, const struct text_row *row)
{
    const struct reading *reading = stream->input->reading;
    stream->input->records += !row->is_envelope;
    if (reading->handler->row && !input_is_stopped(stream->input))
        reading->handler->row(reading->context, stream, row);
}

static void report_loss(struct input *input, int64_t offset, const char *message)
{
    const struct reading *reading = input->reading;
    enum severity severity = input->is_kept    ? SEVERITY_NOTE
                             : reading->strict ? SEVERITY_ERROR
                                               : SEVERITY_DAMAGE;
    diagnose(reading->diagnostics, severity, input->name, offset, "%s", message);
    if (severity == SEVERITY_ERROR)
        input_stop(input);
}

void input_lost(struct input *input, const char *message)
{
    input->damaged++;
    if (!input_is_stopped(input))
        report_loss(input, NO_OFFSET, message);
}

void input_damage(struct stream *stream, uint64_t offset, uint64_t lost, const char *format, ...)
{
    struct input *input = stream->input;
    /* Every stream ends early once the run has stopped, and that is no fault of the file's. */
    if (input_is_stopped(input))
        return;
    input->bytes_lost += input->is_kept ? 0 : lost;
    input->damaged += !input->is_kept;
    /* Each stream has its own limit, so that garbled rows cannot hide a failed checksum. */
    if (stream->damage_listed == MOST_DAMAGE_LISTED) {
        input->unlisted += !input->is_kept;
        return;
    }
    stream->damage_listed++;
    char text[MESSAGE_SIZE];
    FORMAT_MESSAGE(text, format);

    struct buffer message = {0};
    buffer_append_text(&message, text);
    if (lost > 0)
        buffer_format(&message, " (%" PRIu64 " byte%s lost)", lost, plural(lost));
    if (stream->depth > 0)
        buffer_append_text(&message, " (the offset counts unpacked bytes)");
    report_loss(input, (int64_t)offset, buffer_text(&message));
    buffer_free(&message);
}

void input_cut_off(struct stream *stream, uint64_t offset, const char *inside)
{
    stream_skip(stream, UINT64_MAX);
    input_damage(stream, offset, stream->offset - offset,
                 "the data is cut off inside %s; check its size and " REMEDY_TRANSFER, inside);
}

void input_unreadable(struct input *input, const char *format, ...)
{
    if (input_is_stopped(input))
        return;
    char text[MESSAGE_SIZE];
    FORMAT_MESSAGE(text, format);
    input->state = INPUT_UNREADABLE;
    report_loss(input, NO_OFFSET, text);
}

void input_note(struct input *input, enum input_note note, const char *message)
{
    if (!(input->notes_given & 1U << note))
        diagnose(input->reading->diagnostics, SEVERITY_NOTE, input->name, NO_OFFSET, "%s", message);
    input->notes_given |= 1U << note;
}

void input_finish(const struct input *input)
{
    if (input->unlisted > 0)
        diagnose(input->reading->diagnostics, SEVERITY_DAMAGE, input->name, NO_OFFSET,
                 "%" PRIu64 " more damaged places are not listed; %" PRIu64
                 " bytes were lost in all",
                 input->unlisted, input->bytes_lost);
}
