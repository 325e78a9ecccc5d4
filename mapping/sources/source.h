/* What a source does: it turns the records of one reader, or stored rows, into entries. */
#pragma once

#include "core/zone.h"
#include "mapping/model/doubts.h"
#include "readers/input.h"

/* The system that wrote some records, where they do not say so themselves. */
struct origin {
    struct description system;
    uint64_t ipl_time; /* 0 if unknown */
    /* Records that come before the first word of their system point here until it is read. */
    const struct origin *stands_for;
};

/* Entries of one instant are taken in this order. */
enum entry_kind {
    /* Facts, which are all taken before anything else */
    ENTRY_MACHINE,
    ENTRY_CONFIGURATION,
    ENTRY_PIECE, /* followed by a struct piece */
    /* Measurements */
    ENTRY_ROW,    /* followed by packed counts */
    ENTRY_TOTALS, /* likewise */
    ENTRY_RESET,
    ENTRY_ENABLE,
    ENTRY_ERROR,
    ENTRY_RECORD, /* followed by a struct record_place, then the record */
};

/* Where a finished row or a 70.1 came from, to tell copies from parts and namesakes apart. */
struct provenance {
    uint32_t input;  /* the input's identity */
    uint32_t record; /* the same for sections of one record; 0 for a stored row */
    uint32_t section;
    uint16_t partition; /* its number from 1, or 0 */
    uint16_t doubt;     /* an enum doubt */
};

struct entry_head {
    const struct description *description;
    union {
        int64_t end;                 /* of a row */
        const struct origin *origin; /* of anything else, or NULL */
    };
    struct provenance provenance;
};

/* One thing that a record says. */
struct entry {
    enum entry_kind kind;
    int64_t time; /* in microseconds */
    struct entry_head head;
    struct bytes body;
    uint64_t
        distinction; /* orders entries of one kind and instant, so that their arrival does not */
    bool is_description_kept; /* it comes from the intake's `keep` */
};

/* One part of a record that was broken into several. */
struct piece {
    struct input *input;
    uint64_t offset;
    int64_t end;
    uint32_t number, total;
};

/* A record or row that was sound. */
struct accepted_record {
    const struct record *record;      /* NULL for a row */
    const struct description *system; /* NULL unless it names one */
    const struct origin *origin;
    int64_t start, end; /* in microseconds */
    bool is_measurement;
};

/* What a source works with on one thread. Whatever fails calls input_stop. */
struct intake {
    void (*accept)(struct intake *intake, struct input *input,
                   const struct accepted_record *accepted);
    /* The entry's description is copied, but its origin must last until the source is released. */
    void (*add)(struct intake *intake, struct input *input, const struct entry *entry);
    /* That lasting copy, for a source that would add the same description many times; or NULL. */
    const struct description *(*keep)(struct intake *intake, struct input *input,
                                      const struct description *description);
    const struct origin *assumed_origin; /* of monitor files that name none, or NULL */
    const struct zone *zone;             /* of stored times that name none */
    size_t file;
    struct sample sample;
    struct packed_counts packed;
};

/* Is shown each function that a record tells of, or else its system. Times are in microseconds. */
struct function_visitor {
    bool (*visit)(void *context, const struct description *function, int64_t start, int64_t end,
                  uint16_t partition);
    void *context;
};

/* `state` is the source's own for one thread, and starts as zeros. */
struct source {
    size_t state_size;
    /* A source of records has these three. `fault` returns NULL, or what is wrong. */
    const char *(*fault)(const struct record *record);
    void (*read_record)(void *state, struct intake *intake, struct stream *stream,
                        const struct record *record);
    bool (*each_function)(const struct record *record, const struct function_visitor *visitor);
    /* The source of rows has these three, which `struct handler` explains. */
    size_t (*match_lines)(void *state, size_t worker, const struct text_lines *lines);
    size_t (*take_lines)(void *state, size_t worker, struct intake *intake, struct input *input);
    void (*read_row)(void *state, struct intake *intake, struct stream *stream,
                     const struct text_row *row);
    /* These may be NULL. */
    void (*end_file)(void *state, struct intake *intake);
    void (*release)(void *state);
};

extern const struct source zos_source, zvm_source, linux_source, converted_source;

/* The entry of a finished row. Its body lies in `storage`. */
struct entry row_entry(const struct sample *sample, const struct description *description,
                       struct provenance provenance, struct packed_counts *storage);

/* Adds the intake's sample as a finished row. */
void intake_add_row(struct intake *intake, struct input *input,
                    const struct description *description, struct provenance provenance);

/* A distinction for the entries of a record. */
uint64_t record_distinction(const struct record *record);

void report_bad_record(struct stream *stream, const struct record *record, const char *fault);
void note_unknown_format(struct input *input);
