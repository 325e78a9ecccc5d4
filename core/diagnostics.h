/*
 * How code outside cli/ tells the user anything. A function that fails reports why, and returns
 * false or NULL. A failure for which no error was reported means that memory ran out.
 */
#pragma once

#include <stdarg.h>
#include <stdio.h>

#include "core/system.h"

enum severity {
    SEVERITY_NOTE,   /* nothing was lost */
    SEVERITY_DAMAGE, /* something was lost, and the work goes on */
    SEVERITY_ERROR,  /* the work stops */
};

#define NO_OFFSET INT64_C(-1)
#define MESSAGE_SIZE 1024

/* In a variadic function, fills the array `text` from `format` and the arguments after it. */
#define FORMAT_MESSAGE(text, format)                      \
    do {                                                  \
        va_list arguments;                                \
        va_start(arguments, format);                      \
        vsnprintf(text, sizeof(text), format, arguments); \
        va_end(arguments);                                \
    } while (0)

/* The texts hold no control characters. */
struct diagnostic {
    enum severity severity;
    const char *file; /* or NULL */
    int64_t offset;
    const char *message; /* the cause, then the remedy */
};

struct diagnostics {
    void (*deliver)(void *context, const struct diagnostic *diagnostic);
    void *context;
};

PRINTF_LIKE(5)
void diagnose(const struct diagnostics *diagnostics, enum severity severity, const char *file,
              int64_t offset, const char *format, ...);

#define diagnose_note(diagnostics, ...) \
    diagnose(diagnostics, SEVERITY_NOTE, NULL, NO_OFFSET, __VA_ARGS__)

/* Always returns false, so that a caller can write `return diagnose_error(...)`. */
#define diagnose_error(diagnostics, file, ...) \
    (diagnose(diagnostics, SEVERITY_ERROR, file, NO_OFFSET, __VA_ARGS__), false)

/* Passes on only damage and errors. `diagnostics` must outlive the result. */
struct diagnostics diagnostics_without_notes(const struct diagnostics *diagnostics);

/* The remedy if that error means that the process has met one of its limits; else NULL. */
const char *remedy_for_limit(int error);

/* Reports that a temporary file could not be used, and returns false. */
bool diagnose_scratch_failure(const struct diagnostics *diagnostics, int error);
