/* The source for SMF's type 7, which says that records were lost. It gives a note, and no entry. */
#include "mapping/sources/source.h"

#include "readers/layouts/smf_layouts.h"

struct loss_state {
    const struct input *input;
    unsigned notes; /* given for it */
};

/* On the system's own clock; UNKNOWN if the fields hold no time. */
static int64_t local_time(const struct record *record, const struct field *date,
                          const struct field *time)
{
    struct section section = {.bytes = record->bytes};
    int64_t day, of_day = (int64_t)field_number(section, time) * 10;
    return unpack_date((uint32_t)field_number(section, date), &day) && of_day < DAY ? day + of_day
                                                                                    : UNKNOWN;
}

static struct time_text loss_time(const struct record *record, const struct field *date,
                                  const struct field *time)
{
    int64_t local = local_time(record, date, time);
    return local == UNKNOWN ? (struct time_text){"an unknown time"}
                            : zone_text(&(struct zone){0}, local / SECOND * SECOND);
}

static int64_t written_at(const struct record *record)
{
    return MAXIMUM(local_time(record, &SMF7DTE, &SMF7TME), 0) * 1000;
}

static void read_loss(void *context, struct intake *intake, struct stream *stream,
                      const struct record *record)
{
    enum { MOST_NOTES = 10 };
    struct loss_state *state = context;
    struct field_text id;
    if (state->input != stream->input)
        *state = (struct loss_state){stream->input, 0};
    FIELD_TEXT_INTO(id.text, (struct section){.bytes = record->bytes}, &SMF7SID);
    intake->accept(
        intake, stream->input,
        &(struct accepted_record){record, .start = written_at(record), .end = written_at(record)});
    if (++state->notes <= MOST_NOTES)
        diagnose(stream->input->reading->diagnostics, SEVERITY_NOTE, stream->input->name,
                 (int64_t)record->offset,
                 "SMF on %s lost records from %s to %s local time, so PCIe intervals may be "
                 "missing then; check the size of its buffers%s",
                 id.text, loss_time(record, &SMF7STD, &SMF7STM).text,
                 loss_time(record, &SMF7DTE, &SMF7TME).text,
                 state->notes == MOST_NOTES ? "; `zpcie dump --record 7` shows any further losses"
                                            : "");
}

static const char *find_no_fault(const struct record *record)
{
    (void)record;
    return NULL;
}

static bool each_function(const struct record *record, const struct function_visitor *visitor)
{
    struct description system = blank_description;
    system.platform = PLATFORM_ZOS;
    FIELD_TEXT_INTO(system.system, (struct section){.bytes = record->bytes}, &SMF7SID);
    return visitor->visit(visitor->context, &system, written_at(record), written_at(record), 0);
}

const struct source smf_loss_source = {.state_size = sizeof(struct loss_state),
                                       .fault = find_no_fault,
                                       .read_record = read_loss,
                                       .each_function = each_function};
