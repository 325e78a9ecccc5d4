/*
 * libzpcie: PCIe measurements from z/OS SMF dumps and z/VM monitor data, in one model.
 *
 *     zpcie_reader *reader = zpcie_open();
 *     zpcie_add_path(reader, "dumps");
 *     while (zpcie_next(reader) == ZPCIE_OK)
 *         zpcie_get_text(reader, zpcie_column_index("system"), &system);
 *     zpcie_close(reader);
 *
 * The library never prints or exits, keeps no global state and ignores the locale. Readers are
 * independent of each other; one reader is for one thread at a time.
 *
 * If memory runs out, zpcie_next fails and no sample is changed. But json-c and libarchive, which
 * read JSON, zip and tar, may then end the process themselves.
 */
#ifndef ZPCIE_H
#define ZPCIE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ZPCIE_VERSION "1.3.0"

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

typedef struct zpcie_reader zpcie_reader;

typedef enum zpcie_status {
    ZPCIE_OK = 0,
    ZPCIE_END = 1,     /* there are no more samples */
    ZPCIE_MISSING = 2, /* the value is unknown, which is not the same as 0 */
    ZPCIE_FAILED = -1, /* nothing could be read, or reading broke off; a diagnostic says why */
    ZPCIE_MISUSE = -2, /* a NULL argument, no such column, the wrong type, or a call out of turn */
    ZPCIE_RANGE = -3   /* the value does not fit; read it as text */
} zpcie_status;

/* The version of the library in use, in the form of ZPCIE_VERSION. */
const char *zpcie_version(void);

/* NULL if memory runs out. Every function takes a NULL reader, and then gives ZPCIE_MISUSE. */
zpcie_reader *zpcie_open(void);
void zpcie_close(zpcie_reader *reader);

/* ---- Before the first zpcie_next ---- */

/* Adds a file, a folder, or "-" for standard input, in any form that the zpcie program reads. That
 * includes a history, whose systems file is then used. If a history is being written, the first
 * zpcie_next waits for up to ten minutes. */
zpcie_status zpcie_add_path(zpcie_reader *reader, const char *path);

/* Adds a copy of the bytes. `name` stands for them in diagnostics. */
zpcie_status zpcie_add_memory(zpcie_reader *reader, const char *name, const void *data,
                              size_t size);

typedef enum zpcie_severity {
    ZPCIE_NOTE = 0,   /* nothing was lost */
    ZPCIE_DAMAGE = 1, /* something was lost, and reading goes on */
    ZPCIE_ERROR = 2   /* reading stops */
} zpcie_severity;

/*
 * Is called during zpcie_next, on its thread. `file` is NULL and `offset` is -1 where they do not
 * apply. The texts are UTF-8 without control characters, and last only for the call.
 */
typedef void zpcie_diagnostic_callback(void *context, zpcie_severity severity, const char *file,
                                       int64_t offset, const char *message);

zpcie_status zpcie_on_diagnostic(zpcie_reader *reader, zpcie_diagnostic_callback *callback,
                                 void *context);

/* ---- Samples ---- */

/*
 * Moves to the next sample, in the order of `zpcie convert`: ZPCIE_OK, ZPCIE_END or ZPCIE_FAILED.
 * The first call reads all input; beyond 64 MiB of samples it uses a temporary file in TMPDIR.
 */
zpcie_status zpcie_next(zpcie_reader *reader);

/* Damaged places and unreadable inputs met so far. If it is not 0, samples may be missing. */
uint64_t zpcie_damage_count(const zpcie_reader *reader);

/* ---- Columns: those of `zpcie fields convert`. Positions may change between versions. ---- */

typedef enum zpcie_type {
    ZPCIE_NO_COLUMN = 0,
    ZPCIE_TEXT = 1,
    ZPCIE_COUNT = 2,
    ZPCIE_INTEGER = 3,
    ZPCIE_REAL = 4,
    ZPCIE_IDENTIFIER = 5,
    ZPCIE_TIME = 6
} zpcie_type;

int zpcie_column_count(void);
int zpcie_column_index(const char *name);  /* -1 if there is none, which every getter refuses */
const char *zpcie_column_name(int column); /* NULL if there is none */
zpcie_type zpcie_column_type(int column);

/* Each reads the present sample, and leaves `*value` alone unless it returns ZPCIE_OK. */

/* Any column, spelled as in JSON. The text lasts until the reader moves on or is closed. */
zpcie_status zpcie_get_text(zpcie_reader *reader, int column, const char **value);

/* A count or an identifier. */
zpcie_status zpcie_get_count(const zpcie_reader *reader, int column, uint64_t *value);

/* An integer, count or identifier, or a time in milliseconds since 1970-01-01T00:00Z. */
zpcie_status zpcie_get_integer(const zpcie_reader *reader, int column, int64_t *value);

/* A real, integer or count. */
zpcie_status zpcie_get_real(const zpcie_reader *reader, int column, double *value);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
