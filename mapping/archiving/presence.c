#include "mapping/archiving/presence.h"

#include "core/number.h"
#include "mapping/model/model.h"
#include "mapping/model/parts.h"
#include "mapping/sources/source.h"
#include "readers/blocks.h"

#include <stdlib.h>

/* RMF's intervals do not meet exactly. */
#define LEAST_GAP (5 * SECOND)

/* All that tells who a system or a user is. */
static const char *const kept_columns[] = {"platform", "machine", "system", "lpar",
                                           "sysplex",  "smf_id",  "owner",  "pfid",
                                           "pchid",    "port",    "type",   "hypervisor"};

struct present_function {
    struct description key;
    struct buffer cells;
    struct time_span open; /* the stretch that is not yet written */
};

bool presence_begin(struct presence *presence, struct history *history, struct time_span span)
{
    *presence =
        (struct presence){history, span,
                          grouping_make(PARTS_OF_FUNCTION | PARTS_OF_PORT | PART_OWNER | PART_TYPE,
                                        sizeof(struct present_function))};
    return history_clear_presence(history, span);
}

static void spell_function(struct buffer *cells, const struct sample *sample)
{
    for (size_t i = 0; i < LENGTH_OF(kept_columns); i++) {
        struct model_texts texts;
        struct value value;
        char text[NUMBER_TEXT_SIZE];
        model_values(model_column_named(kept_columns[i]), 1, sample, NULL, &texts, &value);
        *value_format(text, &value) = '\0';
        if (value.type != TYPE_MISSING)
            cells_add(cells, kept_columns[i], value.type == TYPE_TEXT ? value.text : text);
    }
}

static bool write_stretch(const struct presence *presence, const struct present_function *function)
{
    return !function->cells.failed &&
           (function->open.start == function->open.end ||
            history_add_presence(presence->history, buffer_bytes(&function->cells),
                                 function->open));
}

bool presence_add(struct presence *presence, const struct sample *sample)
{
    struct time_span time = {MAXIMUM(sample->start, presence->span.start),
                             MINIMUM(sample_end(sample), presence->span.end)};
    if (time.start >= time.end)
        return true;
    struct present_function *function = grouping_obtain(&presence->functions, sample->description);
    if (!function)
        return false;
    if (function->cells.length > 0 && time.start < function->open.end + LEAST_GAP) {
        function->open.end = MAXIMUM(function->open.end, time.end);
        return true;
    }
    bool is_written = write_stretch(presence, function);
    function->cells.length = 0;
    spell_function(&function->cells, sample);
    function->open = time;
    return is_written;
}

static void release_function(void *group)
{
    buffer_free(&((struct present_function *)group)->cells);
}

bool presence_end(struct presence *presence, bool is_complete)
{
    for (size_t i = 0; is_complete && i < grouping_count(&presence->functions); i++)
        is_complete = write_stretch(presence, grouping_at(&presence->functions, i));
    grouping_free(&presence->functions, release_function);
    return is_complete;
}

struct replay {
    struct history *history;
    struct map *functions;
    sample_take *take;
    void *context;
    text_cell_list cells;
};

static bool parse_function(struct replay *replay, struct bytes cells, struct description *function)
{
    bool is_sound = cells_split(cells, &replay->cells);
    for (size_t i = 0; is_sound && i < replay->cells.count; i++)
        for (size_t j = 0; is_sound && j < LENGTH_OF(kept_columns); j++)
            if (strcmp(replay->cells.items[i].name, kept_columns[j]) == 0)
                is_sound = converted_parse_described(model_column_named(kept_columns[j]),
                                                     replay->cells.items[i].text, function);
    return is_sound && function->platform != UNKNOWN;
}

static bool replay_stretch(void *context, struct bytes cells, struct time_span span)
{
    struct replay *replay = context;
    struct description function = blank_description;
    if (!parse_function(replay, cells, &function) || span.start >= span.end ||
        span.start < date_start((struct date){0, 1, 1}) ||
        span.end > date_start((struct date){10001, 1, 1}))
        return history_fail_as_damaged(replay->history);
    struct sample sample;
    sample_clear(&sample);
    sample.start = span.start;
    sample.end = span.end;
    sample.description = map_obtain(replay->functions, &function);
    return sample.description && replay->take(replay->context, &sample);
}

bool presence_replay(struct history *history, struct map *functions, sample_take *take,
                     void *context)
{
    struct replay replay = {history, functions, take, .context = context};
    bool is_done = history_each_presence(history, replay_stretch, &replay);
    free(replay.cells.items);
    return is_done;
}
