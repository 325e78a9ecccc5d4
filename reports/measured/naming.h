/* Adapter ports and lists of things, as reports group and name them. */
#pragma once

#include "core/buffer.h"
#include "core/diagnostics.h"
#include "reports/memory.h"

/* Which ports each PCHID has been seen with. */
struct port_census {
    struct map pchids;
};

/* Counts the ports among the keys of `grouping`, which must include PARTS_OF_PORT. */
void port_census_take(struct port_census *census, const struct grouping *grouping);

/* The key of the adapter port. A function with no port joins its PCHID's, if only one was seen. */
struct description port_census_key(const struct port_census *census,
                                   const struct description *description);

void port_census_free(struct port_census *census);

struct phrase_text {
    char text[256];
};

/* `RoCE 0x0140 port 1 on 3931-45A01`, from a port's key. */
struct phrase_text port_title(const struct description *key, int64_t type);

/* January is 1. */
const char *month_name(int month);

/* `9 April 2026` */
struct phrase_text date_title(int64_t date);

/* `15 minutes`, `1.5 hours` or `1 day`. */
struct phrase_text length_title(int64_t length);

/* The first few of many names, and a count of the rest. */
struct name_list {
    struct buffer names;
    size_t count, last_comma;
};

void name_list_add(struct name_list *list, const char *name);

/* Ends the list: `A, B and C`. The text is valid until `names` is freed. */
const char *name_list_text(struct name_list *list);

/* Appends the names of the systems among `count` keys, in order, each once, blank-separated. */
void list_system_names(struct buffer *text, const struct description **keys, size_t count);

/* Says which systems among the keys of `grouping` are kept apart for want of a machine. */
void note_unknown_machines(const struct grouping *grouping, const struct diagnostics *diagnostics);
