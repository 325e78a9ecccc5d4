/* Looking things up in the site's files. */
#include "mapping/site/site.h"

#include <inttypes.h>
#include <math.h>

#include "core/text.h"

const char *site_machine(struct site *site, const char *system)
{
    const char *machine = NULL;
    for (size_t i = 0; i < site->systems.rows.count; i++) {
        struct site_row *row = &site->systems.rows.items[i];
        if (text_same(row->subject.system, system)) {
            row->is_used = true;
            machine = row->subject.machine;
        }
    }
    return machine;
}

static bool matches(const struct description *subject, const struct description *port)
{
    return subject->pchid == port->pchid &&
           (!subject->machine[0] || text_same(subject->machine, port->machine)) &&
           (subject->port == UNKNOWN || subject->port == port->port);
}

static int specificity(const struct description *subject)
{
    return 2 * (subject->machine[0] != '\0') + (subject->port != UNKNOWN);
}

struct adapter_facts site_adapter(struct site *site, const struct description *port)
{
    struct adapter_facts facts = {.speed_gbps = NAN};
    for (int level = 0; level <= 3; level++) {
        for (size_t i = 0; i < site->adapters.rows.count; i++) {
            struct site_row *row = &site->adapters.rows.items[i];
            if (!matches(&row->subject, port) || specificity(&row->subject) != level)
                continue;
            row->is_used = true;
            facts.speed_gbps = isnan(row->speed_gbps) ? facts.speed_gbps : row->speed_gbps;
            facts.label = row->label ? row->label : facts.label;
            facts.card = row->card ? row->card : facts.card;
        }
    }
    return facts;
}

static void note_unused(const struct site_file *file, const char *subject,
                        const struct diagnostics *diagnostics)
{
    enum { MOST_LISTED = 10 };
    size_t unused = 0;
    for (size_t i = 0; i < file->rows.count; i++)
        if (!file->rows.items[i].is_used && ++unused <= MOST_LISTED)
            diagnose(diagnostics, SEVERITY_NOTE, file->path, NO_OFFSET,
                     "line %" PRIu64
                     " matches no %s in the data; `zpcie inventory` shows what there is",
                     file->rows.items[i].line, subject);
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
    for (size_t i = 0; i < file->rows.count; i++) {
        free(file->rows.items[i].label);
        free(file->rows.items[i].card);
    }
    free(file->rows.items);
}

void site_free(struct site *site)
{
    free_file(&site->systems);
    free_file(&site->adapters);
}
