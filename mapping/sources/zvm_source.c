/* The source for monitor records: totals, configuration and events, each with its system. */
#include "mapping/sources/source.h"

#include "mapping/sources/zvm.h"

struct monitor_state {
    struct map origins;
    ARRAY(struct origin *) placeholders;

    /* The monitor file being read */
    struct input *input;
    const struct origin *origin;
    struct origin *placeholder;
};

static void set_origin(struct monitor_state *state, const struct intake *intake,
                       struct bytes system_record)
{
    struct origin origin = zvm_origin(
        system_record, intake->assumed_origin ? intake->assumed_origin->system.system : "unknown");
    if (!state->origins.key_size)
        state->origins = MAP_OF(struct origin, struct origin);
    state->origin = map_obtain(&state->origins, &origin);
    input_stop_unless(state->origin, state->input);
    if (state->placeholder)
        state->placeholder->stands_for = state->origin;
    state->placeholder = NULL;
}

static void end_monitor_file(void *context, struct intake *intake)
{
    struct monitor_state *state = context;
    if (state->placeholder && intake->assumed_origin) {
        state->placeholder->stands_for = intake->assumed_origin;
    } else if (state->placeholder) {
        diagnose(state->input->reading->diagnostics, SEVERITY_NOTE, state->input->name, NO_OFFSET,
                 "there is no D1R4 record, so the system is called 'unknown' and its machine is "
                 "unknown; name it with --assume-system, "
                 "and do not mix such files from different systems");
        set_origin(state, intake, (struct bytes){0});
    }
    state->placeholder = NULL;
    state->input = NULL;
    state->origin = NULL;
}

static void follow_origin(struct monitor_state *state, struct intake *intake, struct input *input,
                          const struct record *record)
{
    if (input != state->input)
        end_monitor_file(state, intake);
    state->input = input;
    if (record->type->role == ROLE_SYSTEM) {
        set_origin(state, intake, record->bytes);
    } else if (!state->origin) {
        struct origin *placeholder = calloc(1, sizeof *placeholder);
        if (placeholder && ARRAY_PUSH(state->placeholders, placeholder))
            state->origin = state->placeholder = placeholder;
        else
            free(placeholder);
    }
    input_stop_unless(state->origin, input);
}

static struct bytes pack_totals(struct intake *intake, struct stream *stream,
                                const struct record *record)
{
    enum activity_state state = zvm_totals(record->bytes, &intake->sample);
    if (state == ACTIVITY_UNKNOWN_FORMAT)
        note_unknown_format(stream->input);
    if (state == ACTIVITY_DATA_CUT)
        input_damage(stream, record->offset, 0,
                     "the variable part of this D6R39 record is too short or lies outside it, so "
                     "only its operation counts are used; " REMEDY_TRANSFER);
    return sample_pack(&intake->sample, &intake->packed);
}

static void read_monitor(void *context, struct intake *intake, struct stream *stream,
                         const struct record *record)
{
    struct monitor_state *state = context;
    const char *fault = zvm_check(record);
    if (fault)
        report_bad_record(stream, record, fault);
    else
        follow_origin(state, intake, stream->input, record);
    if (fault || !state->origin)
        return;
    enum record_role role = record->type->role;
    struct description description;
    struct entry entry = {.time = zvm_time(record->bytes),
                          .head = {&description, .origin = state->origin}};
    intake->accept(
        intake, stream->input,
        &(struct accepted_record){record, role == ROLE_SYSTEM ? &state->origin->system : NULL,
                                  state->origin, entry.time, entry.time, role == ROLE_ACTIVITY});
    zvm_describe(record, &description);
    entry.flags = zvm_flags(record);
    if (role == ROLE_ACTIVITY && !zvm_is_empty_log(record->bytes)) {
        entry.kind = ENTRY_TOTALS;
        entry.body = pack_totals(intake, stream, record);
    } else if (role == ROLE_FUNCTION) {
        entry.kind = ENTRY_CONFIGURATION;
    } else if (role == ROLE_RESET || role == ROLE_ENABLE) {
        entry.kind = role == ROLE_RESET ? ENTRY_RESET : ENTRY_ENABLE;
    } else if (record->type->layout == &monitor_error ||
               (role == ROLE_ACTIVITY && status_is_error(description.status))) {
        entry.kind = ENTRY_ERROR;
    } else {
        return;
    }
    entry.distinction = record_distinction(record);
    intake->add(intake, stream->input, &entry);
}

static bool each_function(const struct record *record, const struct function_visitor *visitor)
{
    struct description description;
    int64_t time = zvm_time(record->bytes);
    zvm_describe(record, &description);
    return visitor->visit(visitor->context, &description, time, time, 0);
}

static void release_state(void *context)
{
    struct monitor_state *state = context;
    for (size_t i = 0; i < state->placeholders.count; i++)
        free(state->placeholders.items[i]);
    free(state->placeholders.items);
    map_clear(&state->origins, NULL);
}

const struct source zvm_source = {.state_size = sizeof(struct monitor_state),
                                  .fault = zvm_check,
                                  .read_record = read_monitor,
                                  .each_function = each_function,
                                  .end_file = end_monitor_file,
                                  .release = release_state};
