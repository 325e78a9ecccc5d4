/* Writing a page: a template, filled with tables, texts and the embedded scripts. */
#pragma once

#include "cli/job.h"

struct page {
    const struct job *job;
    const unsigned char *template, *script;
    const struct table *const *tables; /* ends with NULL */
    json_object *document;
    /* Appends the text that the template asks for by a name of its own. */
    void (*fill_text)(const void *context, const char *name, struct buffer *text);
    const void *context;
};

/* The template asks for `table NAME`, `list NAME`, `document`, an asset or a text. */
void page_write(struct buffer *output, struct page page);
