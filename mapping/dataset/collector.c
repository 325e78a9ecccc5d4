#include "mapping/dataset/collector.h"

#include "mapping/sources/bad_records.h"
#include "mapping/sources/zos.h"

#define AS_BYTES(object) ((struct bytes){(const uint8_t *)&(object), sizeof(object)})

void collector_init(struct collector *collector)
{
    survey_init(&collector->survey);
    collector->descriptions = collector->fact_descriptions =
        MAP_OF(struct description, struct description);
    collector->origins = MAP_OF(struct origin, struct origin);
}

static void stop_unless(bool succeeded, struct input *input)
{
    if (!succeeded)
        input_stop(input);
}

/*
 * Orders records of one instant: by the function or device that a monitor record names first, and
 * then by a hash. That leaves out the first four bytes, which depend on how the record travelled.
 */
static uint64_t distinction_of(const struct record *record)
{
    uint64_t subject = field_number((struct section){.bytes = record->bytes}, &IODPAC_RPCIPFID);
    return subject << 28 |
           hash_bytes(record->bytes.data + RDW_SIZE, record->bytes.length - RDW_SIZE) >> 36;
}

/* An entry on its way to a sorter. */
struct draft {
    enum entry_kind kind;
    int64_t time;
    uint64_t distinction;
    struct entry_head head;
    struct bytes body;
};

/* Entries share one lasting copy of each description. */
static void add_entry(struct collector *collector, struct input *input, struct draft draft)
{
    bool is_fact = draft.kind < ENTRY_ROW;
    if (!is_fact && collector->purpose != PURPOSE_SAMPLES)
        return;
    collector->entry_count += !is_fact;
    struct map *catalogue = is_fact ? &collector->fact_descriptions : &collector->descriptions;
    draft.head.description = map_obtain(catalogue, draft.head.description);
    if (catalogue->entries.count > MOST_FUNCTIONS && !input_is_stopped(input))
        stop_unless(diagnose_error(input->reading->diagnostics, input->name, TOO_MANY_FUNCTIONS),
                    input);
    stop_unless(draft.head.description &&
                    sorter_add(is_fact ? collector->facts : collector->measurements,
                               collector->lane,
                               entry_key(draft.time, draft.kind, draft.distinction),
                               AS_BYTES(draft.head), draft.body),
                input);
}

static void add_row(struct collector *collector, struct input *input,
                    const struct description *description)
{
    const struct sample *sample = &collector->sample;
    add_entry(collector, input,
              (struct draft){.kind = ENTRY_ROW,
                             .time = sample->start * 1000,
                             .head = {description, .end = sample->end},
                             .body = sample_pack(sample, &collector->packed)});
}

static bool keeps_record(enum purpose purpose, const struct record_type *type)
{
    bool names_device =
        type->role != ROLE_NONE && type->role != ROLE_SYSTEM && type->role != ROLE_RMF_MACHINE;
    return purpose == PURPOSE_DUMP || (purpose == PURPOSE_EVENTS && type->event) ||
           (purpose == PURPOSE_INVENTORY && names_device);
}

static void keep_record(struct collector *collector, struct input *input,
                        const struct record *record, int64_t time, const struct origin *origin)
{
    if (!keeps_record(collector->purpose, record->type))
        return;
    struct {
        struct entry_head head;
        struct record_place place;
    } front = {{.origin = origin}, {input, record->type, record->offset}};
    struct sort_key key =
        collector->purpose == PURPOSE_DUMP
            ? entry_key((int64_t)collector->file, ENTRY_RECORD, collector->records_kept++)
            : entry_key(time, ENTRY_RECORD, distinction_of(record));
    stop_unless(
        sorter_add(collector->measurements, collector->lane, key, AS_BYTES(front), record->bytes),
        input);
}

/* Counts a record or row that was sound. `system` may be NULL. */
static void count_used(struct collector *collector, struct input *input,
                       const struct description *system, int64_t start, int64_t end,
                       bool is_measurement)
{
    collector->records_used++;
    collector->pcie_records += is_measurement;
    if (collector->purpose == PURPOSE_SURVEY)
        stop_unless(survey_period(&collector->survey, input, start, end, is_measurement) &&
                        (!system || survey_system(&collector->survey, input, system)),
                    input);
}

static void note_unknown_format(struct input *input)
{
    input_note(input, NOTE_UNKNOWN_FORMAT,
               "some functions have a data format that zpcie does not know, so only their "
               "operation counts are used");
}

static void collect_functions(struct collector *collector, struct stream *stream,
                              const struct record *record, const struct zos_record *zos)
{
    unsigned oddities = 0;
    for (size_t i = 0; i < zos_function_count(zos); i++) {
        struct description description;
        oddities |= zos_function(zos, i, &description, &collector->sample);
        add_row(collector, stream->input, &description);
    }
    if (oddities & ZOS_WILD_INDEX)
        input_damage(stream, record->offset, 0,
                     "a function of this 74.9 record has an index that points outside it, so some "
                     "of its figures are null; " REMEDY_TRANSFER);
    if (oddities & ZOS_UNKNOWN_FORMAT)
        note_unknown_format(stream->input);
    if (oddities & ZOS_MIXED_FORMATS)
        input_note(
            stream->input, NOTE_MIXED_FORMATS,
            "some functions have data blocks of several formats; only those of the first are used");
}

static void collect_piece(struct collector *collector, struct input *input,
                          const struct record *record, const struct zos_record *zos)
{
    struct piece piece = {input, record->offset, zos->end,
                          (uint32_t)field_number(zos->rmf.reassembly, &SMF74RSQ),
                          (uint32_t)field_number(zos->rmf.reassembly, &SMF74RBR)};
    if (piece.total > 1)
        add_entry(collector, input,
                  (struct draft){ENTRY_PIECE,
                                 zos->start * 1000,
                                 collector->file << 16 | piece.number,
                                 {.description = &zos->system},
                                 AS_BYTES(piece)});
}

static void collect_rmf(struct collector *collector, struct stream *stream,
                        const struct record *record)
{
    struct zos_record zos;
    const char *fault = zos_open(&zos, record);
    if (fault) {
        report_bad_record(stream, record, fault);
        return;
    }
    bool is_pcie = record->type->role == ROLE_RMF_PCIE;
    count_used(collector, stream->input, &zos.system, zos.start, zos.end, is_pcie);
    keep_record(collector, stream->input, record, zos.start * 1000, NULL);
    if (is_pcie) {
        collect_functions(collector, stream, record, &zos);
        collect_piece(collector, stream->input, record, &zos);
        return;
    }
    struct description whereabouts = zos_whereabouts(&zos);
    add_entry(collector, stream->input,
              (struct draft){.kind = ENTRY_WHEREABOUTS,
                             .time = zos.start * 1000,
                             .distinction = distinction_of(record),
                             .head = {.description = &whereabouts}});
}

static void set_origin(struct collector *collector, struct bytes system_record)
{
    struct origin origin = zvm_origin(
        system_record, collector->assumed_system ? collector->assumed_system : "unknown");
    collector->origin = map_obtain(&collector->origins, &origin);
    stop_unless(collector->origin, collector->input);
    if (collector->placeholder)
        collector->placeholder->stands_for = collector->origin;
    collector->placeholder = NULL;
}

static void end_monitor_file(struct collector *collector)
{
    if (collector->placeholder && !collector->assumed_system)
        diagnose(collector->input->reading->diagnostics, SEVERITY_NOTE, collector->input->name,
                 NO_OFFSET,
                 "there is no D1R4 record, so the system is called 'unknown' and its machine is "
                 "null; name it with --assume-system, "
                 "and do not mix such files from different systems");
    if (collector->placeholder)
        set_origin(collector, (struct bytes){0});
    collector->input = NULL;
    collector->origin = NULL;
}

static void follow_origin(struct collector *collector, struct input *input,
                          const struct record *record)
{
    if (input != collector->input)
        end_monitor_file(collector);
    collector->input = input;
    if (record->type->role == ROLE_SYSTEM) {
        set_origin(collector, record->bytes);
    } else if (!collector->origin) {
        struct origin *placeholder = calloc(1, sizeof *placeholder);
        if (placeholder && ARRAY_PUSH(collector->placeholders, placeholder))
            collector->origin = collector->placeholder = placeholder;
        else
            free(placeholder);
    }
    stop_unless(collector->origin, input);
}

static struct bytes pack_totals(struct collector *collector, struct stream *stream,
                                const struct record *record)
{
    enum activity_state state = zvm_totals(record->bytes, &collector->sample);
    if (state == ACTIVITY_UNKNOWN_FORMAT)
        note_unknown_format(stream->input);
    if (state == ACTIVITY_DATA_CUT)
        input_damage(stream, record->offset, 0,
                     "the variable part of this D6R39 record is too short or lies outside it, so "
                     "only its operation counts are used; " REMEDY_TRANSFER);
    return sample_pack(&collector->sample, &collector->packed);
}

static void collect_monitor(struct collector *collector, struct stream *stream,
                            const struct record *record)
{
    const char *fault = zvm_check(record);
    if (fault)
        report_bad_record(stream, record, fault);
    else
        follow_origin(collector, stream->input, record);
    if (fault || !collector->origin)
        return;
    enum record_role role = record->type->role;
    struct description description;
    struct draft draft = {.time = zvm_time(record->bytes),
                          .head = {&description, .origin = collector->origin}};
    count_used(collector, stream->input, role == ROLE_SYSTEM ? &collector->origin->system : NULL,
               draft.time / 1000, draft.time / 1000, role == ROLE_ACTIVITY);
    keep_record(collector, stream->input, record, draft.time, collector->origin);
    if (role == ROLE_ACTIVITY) {
        draft.kind = ENTRY_TOTALS;
        draft.body = pack_totals(collector, stream, record);
    } else if (role == ROLE_FUNCTION) {
        draft.kind = ENTRY_CONFIGURATION;
    } else if (role == ROLE_RESET || role == ROLE_ENABLE) {
        draft.kind = role == ROLE_RESET ? ENTRY_RESET : ENTRY_ENABLE;
    } else {
        return;
    }
    zvm_describe(record, &description);
    draft.distinction = distinction_of(record);
    add_entry(collector, stream->input, draft);
}

static void collect_record(void *context, struct stream *stream, const struct record *record)
{
    if (record->kind.family == FAMILY_SMF)
        collect_rmf(context, stream, record);
    else
        collect_monitor(context, stream, record);
}

static void collect_row(void *context, struct stream *stream, const struct text_row *row)
{
    struct collector *collector = context;
    struct description description;
    if (collector->purpose > PURPOSE_SURVEY) {
        stream->input->state = INPUT_UNRECOGNISED;
        stream->input->refusal = "this command needs SMF or monitor records, not what `convert` "
                                 "wrote; give it the raw data";
    } else if (converted_read(&collector->converted, stream, row, &description,
                              &collector->sample)) {
        count_used(collector, stream->input, &description, collector->sample.start,
                   collector->sample.end, true);
        add_row(collector, stream->input, &description);
    }
}

static void survey_record(void *context, struct stream *stream, const struct record *record)
{
    stop_unless(survey_any_record(&((struct collector *)context)->survey, stream->input, record),
                stream->input);
}

const struct handler *collector_handler(enum purpose purpose)
{
    static const struct handler plain = {.record = collect_record, .row = collect_row};
    static const struct handler surveying = {
        .record = collect_record, .row = collect_row, .any_record = survey_record};
    return purpose == PURPOSE_SURVEY ? &surveying : &plain;
}

void collector_end_file(void *context)
{
    end_monitor_file(context);
}

void collector_free(struct collector *collector)
{
    for (size_t i = 0; i < collector->placeholders.count; i++)
        free(collector->placeholders.items[i]);
    free(collector->placeholders.items);
    map_clear(&collector->descriptions, NULL);
    map_clear(&collector->fact_descriptions, NULL);
    map_clear(&collector->origins, NULL);
    converted_reader_free(&collector->converted);
    survey_free(&collector->survey);
}
