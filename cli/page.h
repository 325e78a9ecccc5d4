/* Writing a page: a template, filled with tables, texts and the embedded scripts. */
#pragma once

#include "cli/job.h"

struct page {
    const struct job *job;
    const unsigned char *template, *script;
    const struct table *const *tables; /* ends with NULL */
    json_object *document;
    /* Appends the text for a placeholder that only this page has. */
    void (*fill_text)(const void *context, const char *name, struct buffer *text);
    const void *context;
};

/*
 * A placeholder in the template is `table NAME`, `list NAME`, `document`, the name of an asset, or
 * a name for `fill_text`.
 */
void page_write(struct buffer *output, struct page page);
