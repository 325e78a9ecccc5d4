/* What the site says that the records do not: the files of --systems and --adapters. */
#pragma once

#include "core/diagnostics.h"
#include "mapping/model/description.h"

struct site_row {
    struct description subject; /* a system and its machine, or a machine, PCHID and port */
    double speed_gbps;          /* NaN if not given */
    char *label, *card;         /* NULL if not given */
    uint64_t line;
    bool is_used;
};

struct site_file {
    const char *path;
    ARRAY(struct site_row) rows;
};

/* A zeroed site says nothing. */
struct site {
    struct site_file systems, adapters;
};

/* `path` must outlive the site. */
bool site_read_systems(struct site *site, const char *path, const struct diagnostics *diagnostics);
bool site_read_adapters(struct site *site, const char *path, const struct diagnostics *diagnostics);

/* `25`, `25GbE` or `2,5 Gb/s`. */
bool parse_speed(const char *text, double *gbps);

/* NULL if the site does not say. */
const char *site_machine(struct site *site, const char *system);

struct adapter_facts {
    double speed_gbps;
    const char *label, *card;
};

/* Each fact comes from the most specific row that gives it. */
struct adapter_facts site_adapter(struct site *site, const struct description *port);

/* Names the rows that nothing has matched. */
void site_note_unused_systems(const struct site *site, const struct diagnostics *diagnostics);
void site_note_unused_adapters(const struct site *site, const struct diagnostics *diagnostics);

void site_free(struct site *site);
