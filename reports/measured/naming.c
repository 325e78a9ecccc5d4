#include "reports/measured/naming.h"

#include <stdio.h>

#include "core/clock.h"
#include "core/number.h"

enum { MOST_NAMED = 4 };

struct pchid_ports {
    struct description key;
    int64_t port; /* 0 for none yet, UNKNOWN for several */
};

void port_census_take(struct port_census *census, const struct grouping *grouping)
{
    census->pchids = MAP_OF(struct description, struct pchid_ports);
    for (size_t i = 0; i < grouping_count(grouping); i++) {
        const struct description *description = grouping_at(grouping, i);
        if (description->port == UNKNOWN)
            continue;
        struct description key = description_key(description, PART_PCHID);
        struct pchid_ports *seen = map_entry(&census->pchids, &key);
        seen->port =
            seen->port == 0 || seen->port == description->port ? description->port : UNKNOWN;
    }
}

struct description port_census_key(const struct port_census *census,
                                   const struct description *description)
{
    struct description key = description_key(description, PART_PCHID);
    const struct pchid_ports *seen = map_find(&census->pchids, &key);
    key.port = description->port == UNKNOWN && seen ? seen->port : description->port;
    return key;
}

void port_census_free(struct port_census *census)
{
    map_clear(&census->pchids, NULL);
}

struct phrase_text port_title(const struct description *key, int64_t type)
{
    struct phrase_text title;
    char port[32] = "";
    if (key->port != UNKNOWN)
        snprintf(port, sizeof port, " port %d", (int)key->port);
    if (key->pchid == UNKNOWN)
        snprintf(title.text, sizeof title.text, "%s function 0x%08X of %s",
                 function_type_titles[type], (unsigned)key->pfid, key->system);
    else
        snprintf(title.text, sizeof title.text, "%s 0x%04X%s %s %s", function_type_titles[type],
                 (unsigned)key->pchid, port, key->machine[0] ? "on" : "of",
                 key->machine[0] ? key->machine : key->system);
    return title;
}

const char *month_name(int month)
{
    static const char *const months[] = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
    return months[month - 1];
}

struct phrase_text date_title(int64_t date)
{
    struct date parts = date_of(date);
    struct phrase_text title;
    snprintf(title.text, sizeof title.text, "%d %s %d", parts.day, month_name(parts.month),
             parts.year);
    return title;
}

void name_list_add(struct name_list *list, const char *name)
{
    if (list->count++ >= MOST_NAMED)
        return;
    list->last_comma = list->names.length;
    buffer_join(&list->names, ", ", name);
}

const char *name_list_text(struct name_list *list)
{
    struct buffer *names = &list->names;
    if (list->count > MOST_NAMED) {
        buffer_format(names, " and %zu more", list->count - MOST_NAMED);
    } else if (list->count > 1 && buffer_room(names, sizeof " and")) {
        char *comma = names->data + list->last_comma;
        memmove(comma + strlen(" and"), comma + 1, names->length - list->last_comma - 1);
        memcpy(comma, (char[]){' ', 'a', 'n', 'd'}, strlen(" and"));
        names->length += strlen("and");
    }
    return whole_text(names);
}

static int compare_system_names(const void *left, const void *right)
{
    return strcmp((*(const struct description *const *)left)->system,
                  (*(const struct description *const *)right)->system);
}

void list_system_names(struct buffer *text, const struct description **keys, size_t count)
{
    sort_stably(keys, count, sizeof *keys, compare_system_names);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || strcmp(keys[i]->system, keys[i - 1]->system) != 0)
            buffer_join(text, " ", keys[i]->system);
}

void note_unknown_machines(const struct grouping *grouping, const struct diagnostics *diagnostics)
{
    struct map seen = MAP_OF(struct description, struct description);
    struct name_list systems = {0};
    for (size_t i = 0; i < grouping_count(grouping); i++) {
        struct description system = description_key(grouping_at(grouping, i), PARTS_OF_SYSTEM);
        if (!system.machine[0] && !map_find(&seen, &system) && map_entry(&seen, &system))
            name_list_add(&systems, system.system);
    }
    if (systems.count > 0)
        diagnose_note(diagnostics,
                      "the machine of %s is unknown, so their load is not added to other systems' "
                      "on a shared adapter; "
                      "supply SMF 70.1 or D1R4 records, or name the machine with --systems",
                      name_list_text(&systems));
    buffer_free(&systems.names);
    map_clear(&seen, NULL);
}

struct phrase_text length_title(int64_t length)
{
    static const struct {
        int64_t length;
        const char *name;
    } units[] = {{DAY, "day"}, {HOUR, "hour"}, {MINUTE, "minute"}, {SECOND, "second"}};
    size_t unit = 0;
    while (length < units[unit].length && unit + 1 < LENGTH_OF(units))
        unit++;
    struct number_text count = real_text((double)length / (double)units[unit].length, 1);
    struct phrase_text title;
    snprintf(title.text, sizeof title.text, "%s %s%s", count.text, units[unit].name,
             strcmp(count.text, "1") == 0 ? "" : "s");
    return title;
}
