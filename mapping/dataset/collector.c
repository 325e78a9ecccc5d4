#include "mapping/dataset/collector.h"

#include "core/clock.h"
#include "core/text.h"
#include "mapping/dataset/identity.h"

/* Entries share one lasting copy of each description. */
static const struct description *keep_in(const struct collector *collector, struct map *catalogue,
                                         struct input *input, const struct description *description)
{
    description = map_obtain(catalogue, description);
    if (!input_is_stopped(input))
        input_stop_unless(
            check_function_count(catalogue, collector->most_functions, input->reading->diagnostics),
            input);
    input_stop_unless(description != NULL, input);
    return description;
}

static const struct description *keep(struct intake *intake, struct input *input,
                                      const struct description *description)
{
    struct collector *collector = (struct collector *)intake;
    return keep_in(collector, &collector->descriptions, input, description);
}

static void add_entry(struct intake *intake, struct input *input, const struct entry *entry)
{
    struct collector *collector = (struct collector *)intake;
    bool is_fact = entry->kind < ENTRY_ROW;
    bool is_mention = entry_is_mention(entry, &collector->purpose);
    bool needs_body = is_fact || purpose_is_samples(&collector->purpose);
    if (!needs_body && !is_mention)
        return;
    /* Samples of one instant are put in order later, but mentions are not. */
    uint64_t distinction =
        is_mention && entry->kind == ENTRY_ROW
            ? (uint64_t)entry->head.provenance.record << 28 ^ entry->head.provenance.section
            : entry->distinction;
    collector->entry_count += !is_fact;
    collector->has_guests |= entry->head.description->hypervisor != UNKNOWN;
    struct map *catalogue = is_fact ? &collector->fact_descriptions : &collector->descriptions;
    struct {
        struct entry_head head;
        struct function_flags flags;
    } front = {entry->head, entry->flags};
    if (!entry->is_description_kept)
        front.head.description = keep_in(collector, catalogue, input, front.head.description);
    const struct description *kept = front.head.description;
    if (kept && kept->platform == PLATFORM_LINUX)
        input_stop_unless(host_names_add(&collector->host_names, kept, entry->time), input);
    input_stop_unless(kept && sorter_add(is_fact ? collector->facts : collector->measurements,
                                         collector->lane,
                                         entry_key(entry->time, entry->kind, distinction),
                                         is_mention ? BYTES_OF(front) : BYTES_OF(front.head),
                                         bytes_first(entry->body, needs_body ? SIZE_MAX : 0)),
                      input);
}

static bool keep_record(struct collector *collector, struct input *input,
                        const struct accepted_record *accepted)
{
    const struct record *record = accepted->record;
    struct {
        struct entry_head head;
        struct record_place place;
    } front = {{.origin = accepted->origin}, {input, record->type, record->offset}};
    struct sort_key key =
        collector->purpose.keeps_file_order
            ? entry_key((int64_t)collector->intake.file, ENTRY_RECORD, collector->records_kept++)
            : entry_key(accepted->start, ENTRY_RECORD, record_distinction(record));
    return sorter_add(collector->measurements, collector->lane, key, BYTES_OF(front),
                      record->bytes);
}

static bool count_accepted(struct contents_of_inputs *contents, struct input *input,
                           const struct accepted_record *accepted)
{
    return contents_add_period(contents, input, floor_quotient(accepted->start, 1000),
                               floor_quotient(accepted->end, 1000), accepted->is_measurement) &&
           (!accepted->system || contents_add_system(contents, input, accepted->system));
}

/* The systems that a monitor file without a D1R4 could be from. */
static bool keep_if_namesake(struct collector *collector, const struct description *system)
{
    if (!system || !assumed_systems_match(collector->assumed, system))
        return true;
    struct description key = description_key(system, PARTS_OF_SYSTEM);
    key.utc_offset_minutes = system->utc_offset_minutes;
    return map_obtain(&collector->namesakes, &key);
}

static void accept_record(struct intake *intake, struct input *input,
                          const struct accepted_record *accepted)
{
    struct collector *collector = (struct collector *)intake;
    const struct purpose *purpose = &collector->purpose;
    collector->records_used++;
    collector->pcie_records += accepted->is_measurement;
    input_stop_unless(keep_if_namesake(collector, accepted->system), input);
    /* A record of type 7 has no time in UTC, so it cannot widen the period of its input. */
    if (purpose->lists_contents &&
        !(accepted->record && accepted->record->type->role == ROLE_SMF_LOSS))
        input_stop_unless(count_accepted(&collector->contents, input, accepted), input);
    if (purpose->keeps && accepted->record && purpose->keeps(accepted->record))
        input_stop_unless(keep_record(collector, input, accepted), input);
}

bool collector_init(struct collector *collector)
{
    collector->intake.accept = accept_record;
    collector->intake.add = add_entry;
    collector->intake.keep = keep;
    contents_init(&collector->contents);
    host_names_init(&collector->host_names);
    collector->namesakes = collector->descriptions = collector->fact_descriptions =
        MAP_OF(struct description, struct description);
    return sources_start(collector->states);
}

static void collect_record(void *context, struct stream *stream, const struct record *record)
{
    struct collector *collector = context;
    source_of(record)->read_record(collector->states[record->type->reader], &collector->intake,
                                   stream, record);
}

static void collect_row(void *context, struct stream *stream, const struct text_row *row)
{
    struct collector *collector = context;
    if (collector->purpose.keeps_samples)
        input_note(
            stream->input, NOTE_ONLY_SAMPLES,
            "converted rows hold no events and no QDIO devices; for those, give the raw data");
    else if (collector->purpose.keeps) {
        stream->input->state = INPUT_UNSUITABLE;
        stream->input->refusal =
            "this command needs raw SMF or monitor records, which converted rows "
            "no longer hold; give it the dumps, or their extracts";
        return;
    }
    source_at(SOURCE_OF_ROWS)
        ->read_row(collector->states[SOURCE_OF_ROWS], &collector->intake, stream, row);
}

static size_t match_lines(void *context, size_t worker, const struct text_lines *lines)
{
    struct collector *collector = context;
    if (collector->purpose.parses_every_line)
        return 0;
    return source_at(SOURCE_OF_ROWS)->match_lines(collector->states[SOURCE_OF_ROWS], worker, lines);
}

static size_t take_lines(void *context, size_t worker, struct input *input)
{
    struct collector *collector = context;
    return source_at(SOURCE_OF_ROWS)
        ->take_lines(collector->states[SOURCE_OF_ROWS], worker, &collector->intake, input);
}

static void count_record(void *context, struct stream *stream, const struct record *record)
{
    input_stop_unless(
        contents_add_record(&((struct collector *)context)->contents, stream->input, record),
        stream->input);
}

const struct handler *collector_handler(const struct purpose *purpose)
{
    static const struct handler plain = {.record = collect_record,
                                         .row = collect_row,
                                         .match_lines = match_lines,
                                         .take_lines = take_lines};
    static const struct handler counting = {.record = collect_record,
                                            .row = collect_row,
                                            .match_lines = match_lines,
                                            .take_lines = take_lines,
                                            .any_record = count_record};
    return purpose->lists_contents ? &counting : &plain;
}

void collector_end_file(void *context)
{
    struct collector *collector = context;
    sources_end_file(collector->states, &collector->intake);
}

void collector_free(struct collector *collector)
{
    sources_stop(collector->states);
    map_clear(&collector->descriptions, NULL);
    map_clear(&collector->fact_descriptions, NULL);
    map_clear(&collector->namesakes, NULL);
    contents_free(&collector->contents);
    host_names_free(&collector->host_names);
}
