#include "mapping/archiving/archiver.h"

#include "core/number.h"
#include "core/text.h"
#include "readers/layouts/record_types.h"

#include <nettle/base16.h>
#include <stdlib.h>

static void accept_record(struct intake *intake, struct input *input,
                          const struct accepted_record *accepted)
{
    struct archiver *archiver = (struct archiver *)intake;
    (void)input;
    archiver->has_time = true;
    archiver->time = (struct time_span){floor_quotient(accepted->start, 1000),
                                        floor_quotient(accepted->end, 1000)};
    if (accepted->system && accepted->system->platform == PLATFORM_ZVM &&
        (accepted->system->machine[0] || accepted->record))
        statement_of_system(&archiver->statement, accepted->system);
}

static void add_entry(struct intake *intake, struct input *input, const struct entry *entry)
{
    (void)input;
    statement_of_entry(&((struct archiver *)intake)->statement, entry);
}

static const struct description *keep_description(struct intake *intake, struct input *input,
                                                  const struct description *description)
{
    struct archiver *archiver = (struct archiver *)intake;
    (void)input;
    archiver->row_description = *description;
    return &archiver->row_description;
}

bool archiver_init(struct archiver *archiver)
{
    archiver->intake.accept = accept_record;
    archiver->intake.add = add_entry;
    archiver->intake.keep = keep_description;
    statements_init(&archiver->statements);
    return sources_start(archiver->states);
}

/* An input that comes from a history has that history's name in front of its own. */
static struct bytes own_name(const struct input *input)
{
    size_t prefix = input->is_kept ? strlen(input->reading->inputs.items[0]->name) + 1 : 0;
    return bytes_after(text_bytes(input->name), prefix);
}

static void close_block(struct archiver *archiver)
{
    if (archiver->items.length == 0)
        return;
    struct block_heading heading = {archiver->file->id, archiver->file->block_count++,
                                    archiver->span, archiver->member, own_name(archiver->input)};
    struct bytes items = buffer_bytes(&archiver->items);
    input_stop_unless(
        !archiver->items.failed && !input_is_stopped(archiver->input) &&
            statements_end_block(&archiver->statements, items, &archiver->facts) &&
            block_pack(&archiver->packer, &heading, items, &archiver->packed_items) &&
            block_pack(&archiver->packer, &heading, buffer_bytes(&archiver->facts),
                       &archiver->packed_facts) &&
            history_add_block(archiver->history,
                              &(struct kept_block){heading.file, heading.number, heading.span,
                                                   buffer_bytes(&archiver->packed_facts),
                                                   buffer_bytes(&archiver->packed_items)}),
        archiver->input);
    archiver->items.length = 0;
    archiver->block_has_time = false;
    archiver->span = (struct time_span){0};
}

/* A faulty record has no time, and goes with the one before it. */
static bool is_dropped(struct archiver *archiver, const struct input *input, uint64_t offset)
{
    const struct cutoff *cutoff = archiver->cutoff;
    if (cutoff && archiver->has_time)
        archiver->is_dropping =
            archiver->time.start < cutoff->time && archiver->time.end <= cutoff->time;
    bool is_kept = !cutoff || !archiver->is_dropping ||
                   map_find(&cutoff->spared, &(struct record_address){input->identity, offset});
    archiver->has_kept_any |= is_kept;
    return !is_kept;
}

/* Blocks follow the order of the input, so that each record keeps the D1R4 that it came under. */
static void make_room(struct archiver *archiver, struct input *input)
{
    struct time_span time = archiver->time, *span = &archiver->span;
    bool is_other_day = archiver->has_time && archiver->block_has_time &&
                        floor_quotient(time.start, DAY) != floor_quotient(span->start, DAY);
    if (input != archiver->input || is_other_day || archiver->items.length >= FULL_BLOCK)
        close_block(archiver);
    archiver->member += input != archiver->input;
    archiver->input = input;
    if (!archiver->has_time)
        return;
    *span = archiver->block_has_time
                ? (struct time_span){MINIMUM(span->start, time.start), MAXIMUM(span->end, time.end)}
                : time;
    archiver->block_has_time = true;
    if (archiver->statement.kind != STATEMENT_NONE)
        input_stop_unless(statements_add(&archiver->statements, &archiver->statement, time.start,
                                         archiver->items.length),
                          input);
}

static void forget_record(struct archiver *archiver)
{
    archiver->has_time = false;
    archiver->statement.kind = STATEMENT_NONE;
}

static void take_record(void *context, struct stream *stream, const struct record *record)
{
    struct archiver *archiver = context;
    forget_record(archiver);
    source_of(record)->read_record(archiver->states[record->type->reader], &archiver->intake,
                                   stream, record);
    /* Any D1R4 may name the system of a record that stays. */
    if (is_dropped(archiver, stream->input, record->offset) && record->type->role != ROLE_SYSTEM)
        return;
    make_room(archiver, stream->input);
    block_add_record(&archiver->items, record);
}

/* So that no later reader needs the zone that the file was added with. */
static void add_row_in_utc(struct archiver *archiver, struct text_row row)
{
    char start[NUMBER_TEXT_SIZE], end[NUMBER_TEXT_SIZE];
    *format_instant(start, archiver->time.start) = '\0';
    *format_instant(end, archiver->time.end) = '\0';
    archiver->cells.count = 0;
    for (size_t i = 0; i < row.count; i++) {
        struct text_cell cell = row.cells[i];
        if (strcmp(cell.name, "start") == 0 || strcmp(cell.name, "end") == 0)
            cell.text = cell.name[0] == 's' ? start : end;
        archiver->items.failed |= !ARRAY_PUSH(archiver->cells, cell);
    }
    row.cells = archiver->cells.items;
    row.count = archiver->cells.count;
    block_add_row(&archiver->items, &row);
}

static void take_row(void *context, struct stream *stream, const struct text_row *row)
{
    struct archiver *archiver = context;
    struct input *input = stream->input;
    forget_record(archiver);
    source_at(SOURCE_OF_ROWS)
        ->read_row(archiver->states[SOURCE_OF_ROWS], &archiver->intake, stream, row);
    if (row->is_envelope || input->state != INPUT_USABLE ||
        is_dropped(archiver, input, row->offset))
        return;
    make_room(archiver, input);
    if (archiver->has_time && input->notes_given & 1U << NOTE_NO_ZONE)
        add_row_in_utc(archiver, *row);
    else
        block_add_row(&archiver->items, row);
}

static void take_raw_bytes(void *context, struct bytes bytes)
{
    struct archiver *archiver = context;
    sha256_update(&archiver->hash, bytes.length, bytes.data);
    archiver->file->bytes += (int64_t)bytes.length;
}

const struct handler archiver_handler = {
    .record = take_record, .row = take_row, .raw = take_raw_bytes};

void archiver_begin_file(struct archiver *archiver, struct kept_file *file)
{
    archiver->file = file;
    archiver->input = NULL;
    archiver->member = 0;
    archiver->is_dropping = true;
    archiver->has_kept_any = false;
    sha256_init(&archiver->hash);
}

void hash_spell(struct sha256_ctx *hash, char *text)
{
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_digest(hash, sizeof digest, digest);
    base16_encode_update(text, sizeof digest, digest);
    text[2 * sizeof digest] = '\0';
}

void archiver_end_file(void *context)
{
    struct archiver *archiver = context;
    sources_end_file(archiver->states, &archiver->intake);
    if (!archiver->file->sha256[0])
        hash_spell(&archiver->hash, archiver->file->sha256);
    if (!archiver->input)
        return;
    close_block(archiver);
    input_stop_unless(statements_end_file(&archiver->statements, archiver->history,
                                          archiver->file->id, archiver->intake.assumed_origin),
                      archiver->input);
    if (!archiver->has_kept_any) {
        input_stop_unless(history_forget_file(archiver->history, archiver->file->id),
                          archiver->input);
        archiver->file->block_count = 0;
    }
}

void archiver_free(struct archiver *archiver)
{
    sources_stop(archiver->states);
    statements_free(&archiver->statements);
    block_packer_free(&archiver->packer);
    buffer_free(&archiver->items);
    buffer_free(&archiver->facts);
    buffer_free(&archiver->packed_items);
    buffer_free(&archiver->packed_facts);
    free(archiver->cells.items);
}
