/* A file or archive member being read: where its records go, and what went wrong in it. */
#pragma once

#include <stdatomic.h>

#include "core/array.h"
#include "core/diagnostics.h"
#include "readers/record.h"

struct layer;

/* A row of CSV or JSON. Empty and null cells are left out. */
struct text_cell {
    const char *name, *text;
};

struct text_row {
    const struct text_cell *cells;
    size_t count;
    size_t column_count; /* of a CSV file, empty cells included; 0 for JSON */
    uint64_t offset, line;
    bool is_envelope; /* not a row, but what a JSON document says around its rows */
};

/* Whole lines of CSV or JSON that are not yet parsed. The last ends with a line feed. */
struct text_lines {
    struct bytes bytes;
    uint64_t offset;
    const struct input *input;
    const char *header; /* of CSV with commas: the names, each with a terminator; NULL for JSON */
    size_t column_count;
    uint64_t header_offset; /* tells one header of a file from the next */
    bool is_in_turn;        /* no other thread is at work, and all before these has been taken */
};

/*
 * This many bytes after the end of those lines can safely be read, so that matching can load whole
 * words.
 */
#define LINES_SLACK 32

/*
 * What receives the contents of an input. Any callback may be NULL. One that fails calls
 * input_stop.
 */
struct handler {
    /* Gets each record of a type that zpcie reads. */
    void (*record)(void *context, struct stream *stream, const struct record *record);
    /* Gets every record, of any type, before `record` does. */
    void (*any_record)(void *context, struct stream *stream, const struct record *record);
    void (*row)(void *context, struct stream *stream, const struct text_row *row);
    /*
     * The quick way to read rows, without a parser. `match_lines` returns the length of the leading
     * lines that it recognizes. `take_lines` then takes those lines, and returns their number.
     * Several workers may match at once, while one of them takes.
     */
    size_t (*match_lines)(void *context, size_t worker, const struct text_lines *lines);
    size_t (*take_lines)(void *context, size_t worker, struct input *input);
    /* Gets every byte of a file as it is on the disk, even those that no layer wants. */
    void (*raw)(void *context, struct bytes bytes);
    /* Sees each stream before `layer` reads it. Returns true if it has read the stream itself. */
    bool (*intercept)(void *context, struct stream *stream, const struct layer *layer);
    /*
     * If this is set, it gets the contents of a mainframe wrapper, which are then not read any
     * further. `member` may be NULL.
     */
    void (*unpacked)(void *context, struct stream *stream, const char *member);
};

/* What all threads of one run share. */
struct progress {
    atomic_bool stopped;
    atomic_uint_least64_t bytes_read;
};

/* One thread's reading of one file, with everything inside it. */
struct reading {
    const struct handler *handler;
    void *context;
    const struct diagnostics *diagnostics;
    const struct layer *forced_layer;
    bool strict;
    size_t threads; /* that this file may keep busy */
    struct progress *progress;
    ARRAY(struct input *) inputs; /* the file, then its members */
};

enum input_state {
    INPUT_UNRECOGNISED, /* `refusal` says what it seems to be */
    INPUT_UNSUITABLE,   /* it is sound, but not for this command; `refusal` says why */
    INPUT_UNREADABLE,   /* it may hold measurements; this has been reported */
    INPUT_ARCHIVE,      /* its members are inputs of their own */
    INPUT_USABLE,
};

/* Notes that are given once for each input. */
enum input_note {
    NOTE_NO_LENGTHS,
    NOTE_UNKNOWN_FORMAT,
    NOTE_MIXED_FORMATS,
    NOTE_FEWER_COLUMNS,
    NOTE_NOT_UTF8,
    NOTE_NO_ZONE,
    NOTE_ONLY_SAMPLES,
    NOTE_JOINED_ARCHIVES,
};

struct input {
    struct reading *reading;
    char *name;
    uint32_t identity; /* a hash of the name */
    unsigned families; /* a bit for each that it has records of */
    bool is_kept;      /* in a history, so its damage was named when it was added */
    char format[CHAIN_SIZE];
    enum input_state state;
    const char *refusal;
    uint64_t records, damaged, bytes_lost;
    uint64_t unlisted; /* damaged places that were only counted */
    unsigned notes_given;
};

/* Adds an input named `name`, or `name:member`. NULL, and reading stops, when memory runs out. */
struct input *input_create(struct reading *reading, const char *name, const char *member);
void reading_free(struct reading *reading);

/* Stops the whole run as failed. */
static inline void input_stop(struct input *input)
{
    input->reading->progress->stopped = true;
}

static inline void input_stop_unless(bool succeeded, struct input *input)
{
    if (!succeeded)
        input_stop(input);
}

static inline bool input_is_stopped(const struct input *input)
{
    return atomic_load_explicit(&input->reading->progress->stopped, memory_order_relaxed);
}

void input_deliver(struct stream *stream, struct record_kind kind, struct bytes bytes,
                   uint64_t offset);
void input_deliver_row(struct stream *stream, const struct text_row *row);

/* Counts and reports damage at `offset`. `lost` is the number of bytes given up, if known. */
PRINTF_LIKE(4)
void input_damage(struct stream *stream, uint64_t offset, uint64_t lost, const char *format, ...);

/* The same for a stream that ends too soon, `inside` something that began at `offset`. */
void input_cut_off(struct stream *stream, uint64_t offset, const char *inside);

/* Damage that has no offset. */
void input_lost(struct input *input, const char *message);
/* Gives up on an input that may well hold measurements. */
PRINTF_LIKE(2) void input_unreadable(struct input *input, const char *format, ...);

void input_note(struct input *input, enum input_note note, const char *message);

/* Reports how many damaged places were only counted, and not listed. */
void input_finish(const struct input *input);

#define REMEDY_TRANSFER "transfer the file again in binary"
