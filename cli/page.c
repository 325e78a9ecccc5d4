#include "cli/page.h"

#include "cli/assets.h"
#include "core/text.h"
#include "include/zpcie.h"
#include "writers/html.h"

static bool fill_with_asset(const struct page *page, const char *name, struct buffer *output)
{
    const struct {
        const char *name;
        const unsigned char *text;
    } assets[] = {{"style", asset_style}, {"script", page->script}, {"dygraphs", asset_dygraphs}};
    for (size_t i = 0; i < LENGTH_OF(assets); i++) {
        if (strcmp(name, assets[i].name) == 0) {
            buffer_append_text(output, (const char *)assets[i].text);
            return true;
        }
    }
    return false;
}

static void fill_with_text(const struct page *page, const char *name, struct buffer *output)
{
    const struct reading_summary *read = &page->job->files.summary;
    struct buffer text = {0};
    if (strcmp(name, "version") == 0)
        buffer_append_text(&text, ZPCIE_VERSION);
    else if (strcmp(name, "licence") == 0)
        buffer_append_text(&text, (const char *)asset_dygraphs_licence);
    else if (strcmp(name, "missing charts") == 0 && !asset_dygraphs[0])
        buffer_append_text(
            &text, "The time charts are missing, because this zpcie was built without dygraphs.");
    else if (strcmp(name, "damage") == 0 && read->damaged + read->unreadable > 0)
        buffer_append_text(&text, "Some input was damaged or unreadable, so load may be missing. "
                                  "The details are at the end.");
    else
        page->fill_text(page->context, name, &text);
    html_text(output, whole_text(&text));
    buffer_free(&text);
}

static void fill_page(void *context, const char *name, struct buffer *output)
{
    const struct page *page = context;
    const char *table_name = strchr(name, ' ');
    for (const struct table *const *table = page->tables; table_name && *table; table++)
        if (strcmp(table_name + 1, (*table)->name) == 0)
            (text_starts_with(name, "list") ? html_list : html_table)(output, *table,
                                                                      &page->job->settings.zone);
    if (strcmp(name, "document") == 0)
        html_json(output, page->document);
    else if (strcmp(name, "platforms") == 0)
        html_template(output, (const char *)asset_platforms, fill_page, context);
    else if (!fill_with_asset(page, name, output))
        fill_with_text(page, name, output);
}

void page_write(struct buffer *output, struct page page)
{
    html_template(output, (const char *)page.template, fill_page, &page);
}
