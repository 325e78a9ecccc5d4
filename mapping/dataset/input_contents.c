#include "mapping/dataset/input_contents.h"

#include "core/clock.h"
#include "core/text.h"
#include "mapping/sources/sources.h"
#include "readers/layouts/smf_layouts.h"

void contents_init(struct contents_of_inputs *contents)
{
    *contents = (struct contents_of_inputs){MAP_OF(void *, struct input_contents),
                                            MAP_OF(struct record_kind, struct kind_count)};
}

static struct input_contents *contents_of(struct contents_of_inputs *contents,
                                          const struct input *input)
{
    struct input_contents *entry = map_obtain(&contents->inputs, &input);
    if (entry && !entry->systems.key_size)
        entry->systems = entry->smf_ids = MAP_OF(struct system_name, struct system_name);
    return entry;
}

static void widen(struct period *period, int64_t first, int64_t last)
{
    period->first = period->is_known ? MINIMUM(period->first, first) : first;
    period->last = period->is_known ? MAXIMUM(period->last, last) : last;
    period->is_known = true;
}

static bool add_name(struct map *names, const char *text)
{
    enum { MOST_NAMES = 100 };
    struct system_name name;
    TEXT_COPY(name.text, text);
    return !*text || names->entries.count >= MOST_NAMES || map_obtain(names, &name);
}

static bool add_smf_header(struct input_contents *entry, const struct record *record)
{
    enum { DUMP_HEADER = 2, DUMP_TRAILER = 3 };
    /*
     * These two tell of the job that made the dump, which may have run elsewhere and weeks later.
     */
    if (record->kind.major == DUMP_HEADER || record->kind.major == DUMP_TRAILER)
        return true;
    struct section header = {.bytes = record->bytes};
    int64_t date, time = (int64_t)field_number(header, &SMF74TME) * 10;
    if (unpack_date((uint32_t)field_number(header, &SMF74DTE), &date) && time < DAY)
        widen(&entry->written, date + time, date + time);
    struct field_text id;
    FIELD_TEXT_INTO(id.text, header, &SMF74SID);
    return add_name(&entry->smf_ids, id.text);
}

bool contents_add_record(struct contents_of_inputs *contents, const struct input *input,
                         const struct record *record)
{
    struct kind_count *kind = map_obtain(&contents->kinds, &record->kind);
    struct input_contents *entry = contents_of(contents, input);
    if (!kind || !entry)
        return false;
    kind->count++;
    entry->platforms |= 1U << platform_of(record->kind);
    return record->kind.family != FAMILY_SMF || add_smf_header(entry, record);
}

bool contents_add_system(struct contents_of_inputs *contents, const struct input *input,
                         const struct description *system)
{
    struct input_contents *entry = contents_of(contents, input);
    if (entry)
        entry->platforms |= 1U << system->platform;
    return entry && add_name(&entry->systems, system->system);
}

bool contents_add_period(struct contents_of_inputs *contents, const struct input *input,
                         int64_t start, int64_t end, bool is_measurement)
{
    struct input_contents *entry = contents_of(contents, input);
    if (entry) {
        widen(&entry->measured, start, end);
        entry->measurements += is_measurement;
    }
    return entry != NULL;
}

bool contents_merge(struct contents_of_inputs *contents, struct contents_of_inputs *other)
{
    for (size_t i = 0; i < other->kinds.entries.count; i++) {
        const struct kind_count *from = other->kinds.entries.items[i];
        struct kind_count *to = map_obtain(&contents->kinds, &from->kind);
        if (!to)
            return false;
        to->count += from->count;
    }
    for (size_t i = 0; i < other->inputs.entries.count; i++) {
        struct input_contents *from = other->inputs.entries.items[i],
                              *to = map_obtain(&contents->inputs, &from->input);
        if (!to)
            return false;
        *to = *from;
        from->systems = from->smf_ids = (struct map){0};
    }
    return true;
}

static void release_input(void *entry)
{
    map_clear(&((struct input_contents *)entry)->systems, NULL);
    map_clear(&((struct input_contents *)entry)->smf_ids, NULL);
}

void contents_free(struct contents_of_inputs *contents)
{
    map_clear(&contents->inputs, release_input);
    map_clear(&contents->kinds, NULL);
}
