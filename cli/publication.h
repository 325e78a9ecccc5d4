/* What the report and the comparison share on their way to a page or a workbook. */
#pragma once

#include "cli/job.h"
#include "reports/document/chart_tables.h"
#include "writers/workbook.h"

struct publication {
    struct job *job;
    const char *title;
    const unsigned char *body, *script;
    ARRAY(const struct table *) tables; /* that the body may name */
    struct table summary, messages;

    /*
     * The maker fills these. The page's scripts and the workbook's charts draw from the document.
     */
    struct json_builder builder;
    json_object *document;
    struct buffer period, missing, caveats;
};

/* `publication` must not move afterwards. Its tables are `tables`, the summary and the messages. */
void publication_init(struct publication *publication, struct job *job, const struct table *tables,
                      size_t count);

/* Reads the input, and calls `work` on it. What is said meanwhile is kept in `messages`. */
bool publication_read(struct publication *publication, bool (*work)(void *context), void *context);

/* A placeholder in the body is `table NAME`, `list NAME`, or the name of a text or an asset. */
bool publish_page(struct publication *publication);

/*
 * Adds the charts, `tables` and the charts' own tables to a workbook that has its first sheet, and
 * writes and frees it. `workbook` may be NULL after a failure.
 */
bool publish_workbook(struct publication *publication, struct workbook *workbook,
                      enum chart_subject charts, const struct table *const *tables, size_t count);

void publication_free(struct publication *publication);
