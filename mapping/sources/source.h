/*
 * A source turns one kind of input, such as SMF records or stored rows, into entries. An entry is
 * one small fact or measurement with a time. The dataset sorts the entries of all files, and then
 * makes rows of them.
 */
#pragma once

#include "core/table.h"
#include "core/zone.h"
#include "mapping/model/doubts.h"
#include "mapping/model/flags.h"
#include "readers/input.h"

/* The system that wrote some records, for records that do not name it themselves. */
struct origin {
    struct description system;
    uint64_t ipl_time; /* 0 if unknown */
    /*
     * A file may name its system only after some records. Those get an empty origin, and this then
     * points from it to the real one.
     */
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

/*
 * Where a finished row or a 70.1 record came from. It tells a duplicate from another section of the
 * same record, and two systems of one name apart.
 */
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
    /* Breaks ties between entries of one kind and instant, so that the order of files does not. */
    uint64_t distinction;
    struct function_flags flags; /* kept only for a purpose that keeps mentions */
    bool is_description_kept;    /* it comes from the intake's `keep` */
};

/* One part of a record that was broken into several. */
struct piece {
    struct input *input;
    uint64_t offset;
    int64_t end;
    uint32_t number, total;
};

/*
 * A record or stored row that was read without a fault, for the counts of `info` and the summary.
 */
struct accepted_record {
    const struct record *record;      /* NULL for a row */
    const struct description *system; /* NULL unless it names one */
    const struct origin *origin;
    int64_t start, end; /* in microseconds */
    bool is_measurement;
};

/* Where a source delivers its results, on one thread. A callback that fails calls input_stop. */
struct intake {
    void (*accept)(struct intake *intake, struct input *input,
                   const struct accepted_record *accepted);
    /* The entry's description is copied, but its origin must last until the source is released. */
    void (*add)(struct intake *intake, struct input *input, const struct entry *entry);
    /*
     * Returns the intake's own copy of a description, or NULL on failure. A source that adds the
     * same description many times saves the look-ups by using that copy.
     */
    const struct description *(*keep)(struct intake *intake, struct input *input,
                                      const struct description *description);
    const struct origin *assumed_origin; /* of monitor files that name none, or NULL */
    const struct zone *zone;             /* of stored times that name none */
    size_t file;
    struct sample sample;
    struct packed_counts packed;
};

/*
 * Called for each function in a record, or once with the system if the record has no function.
 * Times are in microseconds.
 */
struct function_visitor {
    bool (*visit)(void *context, const struct description *function, int64_t start, int64_t end,
                  uint16_t partition);
    void *context;
};

/* Each thread has a `state` of `state_size` bytes for each source. It starts as zeros. */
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

extern const struct source zos_source, smf_loss_source, zvm_source, linux_source, converted_source;

/* Reads one cell of a stored row. The column must be bound to a text, a name or a code. */
bool converted_parse_described(const struct column *column, const char *text,
                               struct description *description);

/* The entry of a finished row. Its body lies in `storage`. */
struct entry row_entry(const struct sample *sample, const struct description *description,
                       struct provenance provenance, struct packed_counts *storage);

/* A value for the `distinction` of a record's entries. It depends only on the record's bytes. */
uint64_t record_distinction(const struct record *record);

void report_bad_record(struct stream *stream, const struct record *record, const char *fault);
void note_unknown_format(struct input *input);
