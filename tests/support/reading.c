#include "tests/support/reading.h"

#include "core/text.h"
#include "tests/support/forms.h"

struct trickle {
    struct bytes rest;
    size_t step;
};

static bool refill_in_steps(void *context, struct buffer *window)
{
    struct trickle *trickle = context;
    struct bytes part = bytes_first(trickle->rest, trickle->step);
    buffer_append(window, part.data, part.length);
    trickle->rest = bytes_after(trickle->rest, part.length);
    return part.length > 0;
}

static void keep_record(void *context, struct stream *stream, const struct record *record)
{
    (void)stream;
    bool is_smf = record->kind.family == FAMILY_SMF;
    if (is_smf || record->kind.major != 1 || record->kind.minor != 13)
        append_joined(&((struct outcome *)context)->records,
                      bytes_after(record->bytes, is_smf ? RDW_SIZE : 0));
}

static void keep_contents(void *context, struct stream *stream, const char *member)
{
    (void)member;
    while (!stream_at_end(stream)) {
        struct bytes part = stream_peek(stream, 1);
        buffer_append(&((struct outcome *)context)->records, part.data, part.length);
        stream_consume(stream, part.length);
    }
}

static void keep_message(void *context, const struct diagnostic *diagnostic)
{
    buffer_format(&((struct outcome *)context)->messages, "%lld: %s\n",
                  (long long)diagnostic->offset, diagnostic->message);
}

struct outcome read_bytes(struct bytes bytes, size_t step, bool unpacks)
{
    struct outcome outcome = {0};
    struct progress progress = {0};
    struct handler handler = {.any_record = keep_record,
                              .unpacked = unpacks ? keep_contents : NULL};
    struct diagnostics diagnostics = {keep_message, &outcome};
    struct reading reading = {.handler = &handler,
                              .context = &outcome,
                              .diagnostics = &diagnostics,
                              .progress = &progress};
    struct trickle trickle = {bytes, step};
    read_stream(&(struct stream){.input = input_create(&reading, "test", NULL),
                                 .stopped = &progress.stopped,
                                 .refill = refill_in_steps,
                                 .context = &trickle});
    for (size_t i = 0; i < reading.inputs.count; i++) {
        outcome.damaged += reading.inputs.items[i]->damaged;
        outcome.is_usable |= reading.inputs.items[i]->state == INPUT_USABLE;
        TEXT_COPY(outcome.format, reading.inputs.items[i]->format);
    }
    reading_free(&reading);
    return outcome;
}

void outcome_free(struct outcome *outcome)
{
    buffer_free(&outcome->records);
    buffer_free(&outcome->messages);
}
