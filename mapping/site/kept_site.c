#include "mapping/site/kept_site.h"

typedef bool site_read(struct site *site, const char *path, struct bytes contents,
                       const struct diagnostics *diagnostics);

static bool is_same(const struct buffer *left, const struct buffer *right)
{
    return left->length == right->length &&
           (left->length == 0 || memcmp(left->data, right->data, left->length) == 0);
}

/* Of several histories, the first that keeps such a file has the word. */
static bool take_file(struct site *site, struct site_file *file, site_read *read, const char *kind,
                      struct history *history, const struct diagnostics *diagnostics)
{
    if ((file->path && !file->kept_name.data) || history_has_stopped(history))
        return true;
    struct buffer contents = {0}, name = {0};
    bool is_read = history_get_text(history, kind, &contents);
    if (!is_read && !contents.failed) {
        diagnose(diagnostics, SEVERITY_DAMAGE, history_path(history), NO_OFFSET,
                 "the history is damaged, so if it keeps a file for --%s, that is not used; give "
                 "the file again, or restore the history from a backup",
                 kind);
        is_read = true;
    } else if (is_read && contents.length > 0 && !file->path) {
        buffer_format(&name, "%s (its %s file)", history_path(history), kind);
        is_read =
            read(site, buffer_text(&name), buffer_bytes(&contents), diagnostics) && !name.failed;
        file->kept_name = name;
    } else if (is_read && contents.length > 0 && !is_same(&contents, &file->contents)) {
        diagnose(diagnostics, SEVERITY_NOTE, history_path(history), NO_OFFSET,
                 "its %s file is not used, only %s; give one for both with --%s", kind, file->path,
                 kind);
    }
    buffer_free(&contents);
    return is_read;
}

bool site_take_kept(struct site *site, struct history *history,
                    const struct diagnostics *diagnostics)
{
    return take_file(site, &site->systems, site_read_systems, "systems", history, diagnostics) &&
           take_file(site, &site->adapters, site_read_adapters, "adapters", history, diagnostics);
}

static bool keep_file(const struct site_file *file, const char *kind, struct history *history,
                      bool *has_changed)
{
    struct buffer kept = {0};
    bool is_done = history_get_text(history, kind, &kept);
    if (is_done && file->path && !is_same(&kept, &file->contents)) {
        *has_changed = true;
        is_done = history_set_text(history, kind, buffer_bytes(&file->contents));
    }
    buffer_free(&kept);
    return is_done;
}

bool site_keep(const struct site *site, struct history *history, bool *has_changed)
{
    return keep_file(&site->systems, "systems", history, has_changed) &&
           keep_file(&site->adapters, "adapters", history, has_changed);
}
