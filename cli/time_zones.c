#include "cli/time_zones.h"

#include <stdio.h>

#include "cli/assets.h"
#include "core/text.h"
#include "core/zone_rules.h"
#include "readers/files.h"

#define LARGEST_RULES (256 * KIBIBYTE)

struct search {
    struct zone *zone;
    const char *wanted; /* the name of the file, or of the archive's member */
    bool is_found;
};

static void read_rules(struct stream *stream)
{
    struct search *search = stream->input->reading->context;
    if (strcmp(stream->input->name, search->wanted) != 0)
        return;
    search->zone->changes.count = 0;
    search->is_found = zone_take_rules(
        search->zone, bytes_first(stream_peek(stream, LARGEST_RULES), LARGEST_RULES));
}

static bool search_files(struct zone *zone, struct file_set *set, const char *wanted)
{
    static const struct layer layer = {.role = LAYER_ROWS, .read = read_rules};
    static const struct handler handler = {0};
    struct search search = {zone, wanted, false};
    file_set_read(set, &(struct file_options){.forced_layer = &layer, .jobs = 1},
                  &(struct file_visitor){.handler = &handler, .context = &search});
    return search.is_found;
}

/* The system's rules are likely to be newer than those in the program, so they come first. */
static bool load_rules(struct zone *zone, const char *name)
{
    const char *folder = getenv("TZDIR");
    struct buffer path = {0}, member = {0};
    struct file_set own = {0}, embedded = {0};
    struct file_status status;
    buffer_format(&path, "%s/%s", folder ? folder : "/usr/share/zoneinfo", name);
    buffer_format(&member, "zones:./%s", name);
    bool is_loaded = system_status(buffer_text(&path), &status) && status.kind == FILE_REGULAR &&
                     file_set_add_path(&own, path.data) && search_files(zone, &own, path.data);
    if (!is_loaded)
        is_loaded = file_set_add_memory(&embedded, "zones",
                                        (struct bytes){asset_zones, asset_zones_size}) &&
                    search_files(zone, &embedded, buffer_text(&member));
    file_set_free(&own);
    file_set_free(&embedded);
    buffer_free(&path);
    buffer_free(&member);
    return is_loaded;
}

bool zone_load(struct zone *zone, const char *name)
{
    *zone = (struct zone){.name = name};
    if (text_same(name, "UTC") || text_same(name, "Z")) {
        zone->name = NULL;
        return true;
    }
    if (*name == '+' || *name == '-') {
        char midnight[48];
        int64_t instant = 0;
        bool is_local;
        snprintf(midnight, sizeof midnight, "1970-01-01T00:00%s", name);
        bool parsed = parse_instant(midnight, &instant, &is_local);
        zone->first_offset = -instant;
        return parsed;
    }
    return load_rules(zone, name);
}
