#include "mapping/archiving/statements.h"

#include "readers/blocks.h"

#include <stdlib.h>

struct repeated_statement {
    struct statement statement;
    bool is_in_block;
    struct moment {
        int64_t time;
        size_t position;
    } first, last;        /* in the open block */
    ARRAY(int64_t) times; /* those of the closed ones */
};

void statement_of_entry(struct statement *statement, const struct entry *entry)
{
    const struct description *description = entry->head.description;
    if (entry->kind == ENTRY_MACHINE)
        *statement = (struct statement){*description, NULL, STATEMENT_MACHINE,
                                        entry->head.provenance.partition};
    else if (entry->kind == ENTRY_CONFIGURATION)
        *statement =
            (struct statement){*description, entry->head.origin, STATEMENT_CONFIGURATION, 0};
    else if (description->platform == PLATFORM_LINUX)
        *statement = (struct statement){description_key(description, PARTS_OF_SYSTEM), NULL,
                                        STATEMENT_HOST_NAME, 0};
}

void statement_of_system(struct statement *statement, const struct description *system)
{
    *statement =
        (struct statement){description_key(system, PARTS_OF_SYSTEM), NULL, STATEMENT_SYSTEM, 0};
    statement->description.utc_offset_minutes = system->utc_offset_minutes;
}

void statements_init(struct statements *statements)
{
    *statements =
        (struct statements){MAP_OF(struct statement, struct repeated_statement), {0}, {0}};
}

/* Every D1R4 is copied, since it also names the system of the records after it. */
bool statements_add(struct statements *statements, const struct statement *statement, int64_t time,
                    size_t position)
{
    struct repeated_statement *known = map_obtain(&statements->all, statement);
    if (!known || (!known->is_in_block && !ARRAY_PUSH(statements->of_block, known)))
        return false;
    if (!known->is_in_block || time < known->first.time)
        known->first = (struct moment){time, position};
    if (!known->is_in_block || time >= known->last.time)
        known->last = (struct moment){time, position};
    known->is_in_block = true;
    return statement->kind != STATEMENT_SYSTEM || ARRAY_PUSH(statements->positions, position);
}

static int compare_positions(const void *left, const void *right)
{
    return ORDER_OF(*(const size_t *)left, *(const size_t *)right);
}

bool statements_end_block(struct statements *statements, struct bytes items, struct buffer *facts)
{
    for (size_t i = 0; i < statements->of_block.count; i++) {
        struct repeated_statement *known = statements->of_block.items[i];
        known->is_in_block = false;
        if (!ARRAY_PUSH(known->times, known->first.time) ||
            !ARRAY_PUSH(known->times, known->last.time) ||
            !ARRAY_PUSH(statements->positions, known->first.position) ||
            !ARRAY_PUSH(statements->positions, known->last.position))
            return false;
    }
    ARRAY_SORT(statements->positions, compare_positions);
    const size_t *positions = statements->positions.items;
    facts->length = 0;
    for (size_t i = 0; i < statements->positions.count; i++) {
        struct bytes item = block_item_at(items, positions[i]);
        if (i == 0 || positions[i] != positions[i - 1])
            buffer_append(facts, item.data, item.length);
    }
    statements->of_block.count = statements->positions.count = 0;
    return !facts->failed;
}

static int64_t hash_of(struct description description, uint64_t more)
{
    const uint64_t parts[] = {hash_bytes(&description, sizeof description), more};
    return (int64_t)(hash_bytes(parts, sizeof parts) >> 1);
}

/* An assumed system may turn out to be any, so what is said of it never counts as a repeat. */
static struct kept_fact fact_of_configuration(const struct statement *statement, int64_t file,
                                              const struct origin *assumed)
{
    const struct origin *origin =
        statement->origin->stands_for ? statement->origin->stands_for : statement->origin;
    uint64_t system = (uint64_t)hash_of(description_key(&origin->system, PARTS_OF_SYSTEM),
                                        origin == assumed ? (uint64_t)file : 0);
    return (struct kept_fact){hash_of(description_key(&statement->description, PART_PFID), system),
                              .value = hash_of(statement->description, 0)};
}

/* The subjects are those of the timelines in identity.c, and of host_names.c. */
static size_t facts_of(const struct statement *statement, int64_t file,
                       const struct origin *assumed, struct kept_fact facts[2])
{
    const struct description *said = &statement->description;
    int64_t whole = hash_of(*said, statement->kind);
    if (statement->kind == STATEMENT_CONFIGURATION) {
        facts[0] = fact_of_configuration(statement, file, assumed);
    } else if (statement->kind == STATEMENT_MACHINE) {
        uint64_t parts = statement->partition << 2 | (said->machine[0] ? 2U : 0U) | !said->lpar[0];
        facts[0] =
            (struct kept_fact){hash_of(description_key(said, PART_SYSTEM), parts), .value = whole};
    } else {
        facts[0] = (struct kept_fact){whole, .is_timeless = true};
        facts[1] = (struct kept_fact){
            hash_of(description_key(said, PARTS_OF_SYSTEM | PART_ANY_HOST_NAME), 0), whole,
            .is_timeless = true};
    }
    return statement->kind == STATEMENT_HOST_NAME ? 2 : 1;
}

static bool store_statement(const struct repeated_statement *known, struct history *history,
                            int64_t file, const struct origin *assumed)
{
    struct kept_fact facts[2];
    size_t count = facts_of(&known->statement, file, assumed, facts);
    for (size_t i = 0; i < count * known->times.count; i++) {
        facts[i % count].time = known->times.items[i / count];
        if (!history_add_fact(history, file, &facts[i % count]))
            return false;
    }
    return true;
}

static void release_statement(void *entry)
{
    free(((struct repeated_statement *)entry)->times.items);
}

bool statements_end_file(struct statements *statements, struct history *history, int64_t file,
                         const struct origin *assumed)
{
    bool is_stored = true;
    for (size_t i = 0; is_stored && i < statements->all.entries.count; i++)
        is_stored = store_statement(statements->all.entries.items[i], history, file, assumed);
    map_clear(&statements->all, release_statement);
    statements->of_block.count = statements->positions.count = 0;
    return is_stored;
}

void statements_free(struct statements *statements)
{
    map_clear(&statements->all, release_statement);
    free(statements->of_block.items);
    free(statements->positions.items);
}
