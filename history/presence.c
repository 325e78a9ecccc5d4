/* When each function had rows. Spans that meet are joined, so there are about as many as gaps. */
#include "history/query.h"

bool history_clear_presence(struct history *history, struct time_span span)
{
    const struct parameter *ends = WITH(as_number(span.start), as_number(span.end));
    return query_run(history,
                     "INSERT INTO kept_presence SELECT function, ?2, last FROM kept_presence "
                     "WHERE last > ?2 AND first < ?2 AND ?1 < ?2",
                     ends) &&
           query_run(history,
                     "DELETE FROM kept_presence WHERE last > ?1 AND first >= ?1 AND first < ?2",
                     ends) &&
           query_run(
               history,
               "UPDATE kept_presence SET last = ?1 WHERE last > ?1 AND first < ?1 AND ?1 < ?2",
               ends);
}

bool history_add_presence(struct history *history, struct bytes function, struct time_span span)
{
    const struct parameter *row =
        WITH(as_blob(function), as_number(span.start), as_number(span.end));
    struct query query = query_begin(
        history, "UPDATE kept_presence SET last = ?3 WHERE last = ?2 AND function = ?1", row);
    query_next(&query);
    bool is_joined = !query.failed && sqlite3_changes(sqlite3_db_handle(query.statement)) > 0;
    return query_end(&query) &&
           (is_joined || query_run(history, "INSERT INTO kept_presence VALUES (?, ?, ?)", row));
}

bool history_each_presence(struct history *history,
                           bool (*take)(void *context, struct bytes function,
                                        struct time_span span),
                           void *context)
{
    struct query query = query_begin(
        history,
        "SELECT function, first, last FROM kept_presence ORDER BY CAST(first AS INTEGER), function",
        NULL);
    bool is_taken = true;
    while (is_taken && query_next(&query))
        is_taken = take(context, query_bytes(&query, 0),
                        (struct time_span){query_time(&query, 1), query_time(&query, 2)});
    return query_end(&query) && is_taken;
}
