/* Which file said what and when, and how far in time that makes a difference. */
#include "history/query.h"

bool history_add_fact(struct history *history, int64_t file, const struct kept_fact *fact)
{
    return query_run(history, "INSERT OR IGNORE INTO kept_facts VALUES (?, ?, ?, ?, ?)",
                     WITH(as_number(fact->subject), as_number(fact->time), as_number(file),
                          as_number(fact->value), as_number(fact->is_timeless)));
}

/* The nearest fact of the same subject that another file has. */
struct neighbour {
    bool is_there, agrees;
    int64_t time;
};

#define SELECT_NEIGHBOUR \
    "SELECT time, value FROM kept_facts WHERE subject = ? AND +file <> ? AND +file < ? AND "

static bool find_neighbour(struct history *history, const char *sql, const struct kept_fact *fact,
                           const int64_t files[2], struct neighbour *neighbour)
{
    struct query query = query_begin(history, sql,
                                     WITH(as_number(fact->subject), as_number(files[0]),
                                          as_number(files[1]), as_number(fact->time)));
    if (query_next(&query))
        *neighbour =
            (struct neighbour){true, query_number(&query, 1) == fact->value, query_time(&query, 0)};
    return query_end(&query);
}

/*
 * A fact that only repeats what was in force changes nothing. Any other holds up to its neighbours,
 * and the first of a subject also stands for all the time before it.
 */
static bool extend_reach(struct history *history, const struct kept_fact *fact,
                         const int64_t files[2], struct fact_reach *reach)
{
    struct neighbour before = {.time = ALL_TIME.start}, after = {.time = ALL_TIME.end};
    if (!find_neighbour(history, SELECT_NEIGHBOUR "time <= ? ORDER BY time DESC LIMIT 1", fact,
                        files, &before) ||
        !find_neighbour(history, SELECT_NEIGHBOUR "time >= ? ORDER BY time LIMIT 1", fact, files,
                        &after))
        return false;
    bool is_alone = !before.is_there && !after.is_there;
    if (!is_alone && before.agrees == before.is_there && after.agrees == after.is_there)
        return true;
    struct time_span span =
        fact->is_timeless ? ALL_TIME : (struct time_span){before.time, after.time};
    if (reach->span.start < reach->span.end)
        span = (struct time_span){MINIMUM(span.start, reach->span.start),
                                  MAXIMUM(span.end, reach->span.end)};
    reach->span = span;
    reach->has_only_word |= !fact->is_timeless && is_alone;
    reach->contradicts |= !fact->is_timeless && !is_alone && !before.agrees && !after.agrees;
    return true;
}

bool history_reach_of(struct history *history, int64_t file, int64_t others_below,
                      struct fact_reach *reach)
{
    const int64_t files[] = {file, others_below};
    struct query query =
        query_begin(history, "SELECT subject, value, time, timeless FROM kept_facts WHERE file = ?",
                    WITH(as_number(file)));
    bool is_done = true;
    *reach = (struct fact_reach){0};
    while (is_done && query_next(&query))
        is_done =
            extend_reach(history,
                         &(struct kept_fact){query_number(&query, 0), query_number(&query, 1),
                                             query_time(&query, 2), query_number(&query, 3) != 0},
                         files, reach);
    return query_end(&query) && is_done;
}
