/* What the site says that the records do not: the files of --systems and --adapters. */
#pragma once

#include "core/buffer.h"
#include "core/diagnostics.h"
#include "core/map.h"
#include "mapping/model/description.h"

/* What a line is about: a system; or a PCHID, perhaps of one machine, perhaps one port of it. */
uint64_t site_subject(const char *name, int64_t pchid, int64_t port);

/* All lines with one subject. It is small, since a file of 16 MiB can have a million. */
struct site_row {
    uint64_t subject;
    double speed_gbps;                                /* NaN if not given */
    int64_t retired;                                  /* a date, or UNKNOWN */
    uint32_t machine, formerly, label, card, pnet_id; /* offsets in `texts`; 0 if not given */
    uint32_t line;                                    /* the first */
    bool is_used;
};

struct site_file {
    const char *path;
    struct map rows;
    struct buffer texts;
    struct buffer contents;  /* the whole file, for a history to keep */
    struct buffer kept_name; /* holds `path` if the file came from a history */
};

/* A zeroed site says nothing. */
struct site {
    struct site_file systems, adapters;
};

/* `path` must outlive the site. `contents`, unless empty, stands for the file's. */
bool site_read_systems(struct site *site, const char *path, struct bytes contents,
                       const struct diagnostics *diagnostics);
bool site_read_adapters(struct site *site, const char *path, struct bytes contents,
                        const struct diagnostics *diagnostics);

/* `25`, `25GbE` or `2,5 Gb/s`. */
bool parse_speed(const char *text, double *gbps);

/* Each is NULL or UNKNOWN if the site does not say. */
struct system_facts {
    const char *machine, *formerly;
    int64_t retired; /* a local date */
};

struct system_facts site_system(struct site *site, const char *system);

struct adapter_facts {
    double speed_gbps;
    const char *label, *card, *pnet_id; /* each NULL if not given */
};

/* Each fact comes from the most specific row that gives it. */
struct adapter_facts site_adapter(struct site *site, const struct description *port);

/* Gives a note for the rows of the file that matched nothing in the data. */
void site_note_unused_systems(const struct site *site, const struct diagnostics *diagnostics);
void site_note_unused_adapters(const struct site *site, const struct diagnostics *diagnostics);

void site_free(struct site *site);
