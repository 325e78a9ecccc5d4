/* The cells of RMF's Postprocessor PCIE report, as it printed them. */
#pragma once

#include "core/map.h"
#include "mapping/proof/rmf_columns.h"
#include "readers/files.h"

struct report_column {
    struct {
        struct heading section, header;
    } key;
    uint32_t section, header; /* as first printed; like all texts, offsets in `texts` */
    uint32_t position;        /* among the report's columns, from 1 */
    struct rmf_meaning meaning;
    uint64_t cell_count;
};

struct report_cell {
    uint32_t column, text;
    uint32_t next; /* of the same function, from 1; 0 after the last */
};

/* The report has no offset from UTC, so times are by the system's own clock. */
struct interval_key {
    int64_t local_second;
    char system[16];
};

/* One function in one interval, over all sections. */
struct report_function {
    struct interval_key interval;
    int64_t pfid;
    uint32_t first_cell, last_cell; /* from 1 */
    uint32_t namesake;     /* the next with this key, as when an hour repeats, from 1; or 0 */
    uint32_t block, table; /* which postprocessor element and table it was last seen in */
};

struct rmf_report {
    struct map columns, intervals, first_functions;
    ARRAY(struct report_function) functions;
    ARRAY(struct report_cell) cells;
    struct buffer texts;
    struct buffer others; /* names the reports of other kinds that were passed over */
    bool is_damaged;      /* some of the XML could not be read */
};

void rmf_report_init(struct rmf_report *report);
bool rmf_report_read(struct rmf_report *report, struct file_set *files,
                     const struct file_options *options);

struct interval_key interval_key_of(const char *system, int64_t local_second);

/* The first function with that key, from 1; 0 if there is none. */
uint32_t rmf_report_find(const struct rmf_report *report, struct interval_key interval,
                         int64_t pfid);

/* Adds to `texts`. An empty text is at offset 0. */
uint32_t rmf_report_keep(struct rmf_report *report, const char *text);

static inline const char *rmf_report_text(const struct rmf_report *report, uint32_t offset)
{
    return report->texts.data + offset;
}

void rmf_report_free(struct rmf_report *report);
