/* Which samples the user asked for. */
#pragma once

#include "core/buffer.h"
#include "core/diagnostics.h"
#include "mapping/model/description.h"

enum filter_list {
    FILTER_PLATFORM,
    FILTER_SYSTEM,
    FILTER_TYPE,
    FILTER_PFID,
    FILTER_PCHID,
    FILTER_OWNER,
    FILTER_MACHINE,
    FILTER_LIST_COUNT
};

struct filter {
    const char *lists[FILTER_LIST_COUNT]; /* separated by commas; NULL wants everything */
    int64_t from, to;
};

#define FILTER_NONE ((struct filter){.from = INT64_MIN, .to = INT64_MAX})

/* False if the list cannot be right, with the reason in `complaint`. */
bool filter_check_list(enum filter_list which, const char *list, struct buffer *complaint);

bool filter_has_lists(const struct filter *filter);

/* Appends the lists as they are typed: `--system SYSA --type roce`. */
void filter_describe(const struct filter *filter, struct buffer *text);

bool filter_is_set(const struct filter *filter);
bool filter_list_has(const char *list, const char *name);
bool filter_wants_platform(const struct filter *filter, int64_t platform);
bool filter_wants(const struct filter *filter, const struct description *description);

/* Names each value of the filter that none of `count` descriptions has. */
void filter_note_unmatched(const struct filter *filter, void *const *descriptions, size_t count,
                           const struct diagnostics *diagnostics);

static inline bool filter_wants_time(const struct filter *filter, int64_t instant)
{
    return instant >= filter->from && instant < filter->to;
}
