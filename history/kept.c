/* What a history keeps: texts, files and their blocks. */
#include "core/text.h"
#include "history/query.h"

#include <stdlib.h>

bool history_get_text(struct history *history, const char *name, struct buffer *text)
{
    struct query query =
        query_begin(history, "SELECT text FROM kept_texts WHERE name = ?", WITH(as_text(name)));
    if (query_next(&query)) {
        struct bytes found = query_bytes(&query, 0);
        buffer_append(text, found.data, found.length);
    }
    return query_end(&query) && !text->failed;
}

bool history_set_text(struct history *history, const char *name, struct bytes text)
{
    return query_run(history, "INSERT OR REPLACE INTO kept_texts VALUES (?, ?)",
                     WITH(as_text(name), as_blob(text)));
}

#define SELECT_FILES                                                                            \
    "SELECT id, bytes, blocks, added, name, sha256, assumed_system, options, damaged, trimmed " \
    "FROM kept_files"

/*
 * Of each subject, a reader needs the facts that are nearest before and after its window, and the
 * first and the last. The recursion steps from subject to subject, and so reads little of the
 * index.
 */
static const char files_of_window[] =
    "WITH RECURSIVE subjects (one) AS (SELECT min(subject) FROM kept_facts UNION ALL"
    " SELECT (SELECT min(subject) FROM kept_facts WHERE subject > one) FROM subjects"
    " WHERE one IS NOT NULL) " SELECT_FILES " WHERE id IN ("
    "SELECT file FROM kept_blocks WHERE last >= ?1 AND first <= ?2 UNION "
    "SELECT file FROM subjects CROSS JOIN kept_facts ON subject = one AND time IN ("
    " (SELECT max(time) FROM kept_facts WHERE subject = one AND time < ?1),"
    " (SELECT min(time) FROM kept_facts WHERE subject = one AND time > ?2),"
    " (SELECT min(time) FROM kept_facts WHERE subject = one),"
    " (SELECT max(time) FROM kept_facts WHERE subject = one)))";

static void copy_text(char *field, size_t size, struct bytes text)
{
    struct buffer clean = {0};
    text_append_clean(&clean, bytes_first(text, size));
    text_copy(field, size, buffer_text(&clean));
    buffer_free(&clean);
}

static bool take_file(const struct query *query, kept_file_list *files)
{
    struct buffer name = {0};
    text_append_clean(&name, query_bytes(query, 4));
    buffer_text(&name);
    struct kept_file file = {MINIMUM(query_number(query, 0), INT64_MAX / 2),
                             query_number(query, 1),
                             query_number(query, 2),
                             query_time(query, 3),
                             name.data,
                             .is_damaged = query_number(query, 8) != 0,
                             .is_trimmed = query_number(query, 9) != 0};
    copy_text(file.sha256, sizeof file.sha256, query_bytes(query, 5));
    copy_text(file.assumed_system, sizeof file.assumed_system, query_bytes(query, 6));
    copy_text(file.options, sizeof file.options, query_bytes(query, 7));
    if (!name.failed && ARRAY_PUSH(*files, file))
        return true;
    buffer_free(&name);
    return false;
}

bool history_list_files(struct history *history, struct time_span window, kept_file_list *files)
{
    const struct parameter *ends = WITH(as_number(window.start), as_number(window.end));
    bool is_all = window.start <= ALL_TIME.start && window.end >= ALL_TIME.end;
    struct query query =
        query_begin(history, is_all ? SELECT_FILES : files_of_window, is_all ? NULL : ends);
    bool is_listed = true;
    while (is_listed && query_next(&query))
        is_listed = take_file(&query, files);
    return query_end(&query) && is_listed;
}

void kept_files_free(kept_file_list *files)
{
    for (size_t i = 0; i < files->count; i++)
        free(files->items[i].name);
    free(files->items);
    *files = (kept_file_list){0};
}

bool history_add_file(struct history *history, const struct kept_file *file)
{
    return query_run(history, "INSERT INTO kept_files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                     WITH(as_number(file->id), as_text(file->name), as_text(file->sha256),
                          as_number(file->bytes), as_number(file->added),
                          as_number(file->block_count), as_text(file->assumed_system),
                          as_text(file->options), as_number(file->is_damaged),
                          as_number(file->is_trimmed)));
}

bool history_forget_file(struct history *history, int64_t file)
{
    const struct parameter *id = WITH(as_number(file));
    return query_run(history, "DELETE FROM kept_blocks WHERE file = ?", id) &&
           query_run(history, "DELETE FROM kept_facts WHERE file = ?", id) &&
           query_run(history, "DELETE FROM kept_files WHERE id = ?", id);
}

bool history_add_block(struct history *history, const struct kept_block *block)
{
    return query_run(history, "INSERT INTO kept_blocks VALUES (?, ?, ?, ?, ?, ?)",
                     WITH(as_number(block->file), as_number(block->number),
                          as_number(block->span.start), as_number(block->span.end),
                          as_blob(block->facts), as_blob(block->records)));
}

bool history_read_block(struct history *history, struct kept_block *block, struct time_span window,
                        struct buffer *contents)
{
    struct query query =
        query_begin(history,
                    "SELECT first, last, CASE WHEN last >= ? AND first <= ? THEN records ELSE "
                    "facts END FROM kept_blocks WHERE file = ? AND number = ?",
                    WITH(as_number(window.start), as_number(window.end), as_number(block->file),
                         as_number(block->number)));
    bool is_found = query_next(&query);
    if (is_found) {
        struct bytes found = query_bytes(&query, 2);
        block->span = (struct time_span){query_time(&query, 0), query_time(&query, 1)};
        contents->length = 0;
        buffer_append(contents, found.data, found.length);
    }
    return query_end(&query) && is_found;
}

bool history_add_spans_of(struct history *history, int64_t file, time_span_list *spans)
{
    struct query query = query_begin(history, "SELECT first, last FROM kept_blocks WHERE file = ?",
                                     WITH(as_number(file)));
    bool is_added = true;
    while (is_added && query_next(&query))
        is_added =
            ARRAY_PUSH(*spans, ((struct time_span){query_time(&query, 0), query_time(&query, 1)}));
    return query_end(&query) && is_added;
}

bool history_widen(struct history *history, struct time_span *span)
{
    if (span->start <= ALL_TIME.start && span->end >= ALL_TIME.end)
        return true;
    struct query query = query_begin(history,
                                     "SELECT coalesce(min(first), ?1), coalesce(max(last), ?2) "
                                     "FROM kept_blocks WHERE last >= ?1 AND first <= ?2",
                                     WITH(as_number(span->start), as_number(span->end)));
    if (query_next(&query))
        *span = (struct time_span){MINIMUM(span->start, query_time(&query, 0)),
                                   MAXIMUM(span->end, query_time(&query, 1))};
    return query_end(&query);
}
