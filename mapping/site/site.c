/* Looking things up in the site's files. */
#include "mapping/site/site.h"

#include <inttypes.h>
#include <math.h>

#include "core/text.h"

uint64_t site_subject(const char *name, int64_t pchid, int64_t port)
{
    struct {
        int64_t pchid, port;
        char name[sizeof blank_description.machine];
    } subject = {pchid, port, ""};
    for (size_t i = 0; i < sizeof subject.name && name[i]; i++)
        subject.name[i] = to_lower(name[i]);
    return hash_bytes(&subject, sizeof subject);
}

static struct site_row *use_row(struct site_file *file, uint64_t subject)
{
    struct site_row *row = file->rows.entries.count > 0 ? map_find(&file->rows, &subject) : NULL;
    if (row)
        row->is_used = true;
    return row;
}

struct system_facts site_system(struct site *site, const char *system)
{
    struct site_file *file = &site->systems;
    const struct site_row *row = use_row(file, site_subject(system, UNKNOWN, UNKNOWN));
    if (!row)
        return (struct system_facts){.retired = UNKNOWN};
    struct system_facts facts = {NULL, row->formerly ? file->texts.data + row->formerly : NULL,
                                 row->retired};
    /* CEC1 and cec1 are one machine, spelled as it was first. */
    for (size_t i = 0; row->machine && !facts.machine; i++) {
        const struct site_row *earlier = file->rows.entries.items[i];
        if (text_same(file->texts.data + earlier->machine, file->texts.data + row->machine))
            facts.machine = file->texts.data + earlier->machine;
    }
    return facts;
}

struct adapter_facts site_adapter(struct site *site, const struct description *port)
{
    enum { NAMES_PORT = 1, NAMES_MACHINE = 2 };
    struct site_file *file = &site->adapters;
    struct adapter_facts facts = {.speed_gbps = NAN};
    for (int level = 0; level <= (NAMES_MACHINE | NAMES_PORT); level++) {
        const struct site_row *row =
            use_row(file, site_subject(level & NAMES_MACHINE ? port->machine : "", port->pchid,
                                       level & NAMES_PORT ? port->port : UNKNOWN));
        if (!row)
            continue;
        facts.speed_gbps = isnan(row->speed_gbps) ? facts.speed_gbps : row->speed_gbps;
        facts.label = row->label ? file->texts.data + row->label : facts.label;
        facts.card = row->card ? file->texts.data + row->card : facts.card;
        facts.pnet_id = row->pnet_id ? file->texts.data + row->pnet_id : facts.pnet_id;
    }
    return facts;
}

static void note_unused(const struct site_file *file, const char *subject,
                        const struct diagnostics *diagnostics)
{
    enum { MOST_LISTED = 10 };
    size_t unused = 0;
    for (size_t i = 0; i < file->rows.entries.count; i++) {
        const struct site_row *row = file->rows.entries.items[i];
        if (!row->is_used && ++unused <= MOST_LISTED)
            diagnose(diagnostics, SEVERITY_NOTE, file->path, NO_OFFSET,
                     "line %" PRIu32
                     " matches no %s in the data; `zpcie inventory` shows what there is",
                     row->line, subject);
    }
    if (unused > MOST_LISTED)
        diagnose(diagnostics, SEVERITY_NOTE, file->path, NO_OFFSET, "%zu more lines match nothing",
                 unused - MOST_LISTED);
}

void site_note_unused_systems(const struct site *site, const struct diagnostics *diagnostics)
{
    note_unused(&site->systems, "system", diagnostics);
}

void site_note_unused_adapters(const struct site *site, const struct diagnostics *diagnostics)
{
    note_unused(&site->adapters, "adapter port", diagnostics);
}

static void free_file(struct site_file *file)
{
    map_clear(&file->rows, NULL);
    buffer_free(&file->texts);
    buffer_free(&file->contents);
    buffer_free(&file->kept_name);
}

void site_free(struct site *site)
{
    free_file(&site->systems);
    free_file(&site->adapters);
}
