#include "cli/time_zones.h"

#include <stdio.h>
#include <time.h>

#include "core/text.h"

/* The C library takes a name that it does not know for UTC, without a word. */
static bool is_known_zone(const char *name)
{
    const char *folder = getenv("TZDIR");
    struct buffer path = {0};
    buffer_format(&path, "%s/%s", folder ? folder : "/usr/share/zoneinfo", name);
    FILE *file = fopen(buffer_text(&path), "rb");
    buffer_free(&path);
    char magic[4];
    bool is_known = file && fread(magic, sizeof magic, 1, file) == 1 &&
                    memcmp(magic, "TZif", sizeof magic) == 0;
    if (file)
        fclose(file);
    return is_known;
}

static int64_t system_offset(int64_t instant)
{
    time_t seconds = (time_t)(instant / SECOND);
    struct tm local;
    return localtime_r(&seconds, &local) ? local.tm_gmtoff * SECOND : 0;
}

/* The C library has one zone for the whole process, so its rules are copied into a table. */
static bool copy_rules(struct zone *zone)
{
    int64_t offset = zone->first_offset = system_offset(0),
            end = date_start((struct date){2100, 1, 1});
    for (int64_t day = 0; day < end; day += DAY) {
        if (system_offset(day + DAY) == offset)
            continue;
        int64_t before = day, after = day + DAY;
        while (after - before > SECOND) {
            int64_t middle = (before + after) / (2 * SECOND) * SECOND;
            *(system_offset(middle) == offset ? &before : &after) = middle;
        }
        offset = system_offset(after);
        if (!ARRAY_PUSH(zone->changes, ((struct zone_change){after, offset})))
            return false;
    }
    return true;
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
    if (!is_known_zone(name) || setenv("TZ", name, 1) != 0)
        return false;
    tzset();
    return copy_rules(zone);
}
