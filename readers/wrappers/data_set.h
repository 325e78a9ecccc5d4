/*
 * The data set that a mainframe wrapper holds. Fixed records are given back to back, and variable
 * ones each behind an RDW. An SMF dump then looks as if FTP had delivered it.
 */
#pragma once

#include "readers/layers.h"

enum unpacking {
    UNPACKING_GOES_ON,
    UNPACKING_ENDED,
    UNPACKING_CUT_OFF,
    UNPACKING_CORRUPT,
};

struct data_set {
    struct stream *packed;
    const char *wrapper;
    bool is_variable;
    /* Unpacks a bounded amount, through the functions below. */
    enum unpacking (*step)(void *context, struct data_set *data_set);
    void *context;

    enum unpacking state;
    struct buffer *window;
    struct buffer record; /* the variable one that is still open */
};

/* Where the next bytes of the present record go. */
static inline struct buffer *data_set_output(struct data_set *data_set)
{
    return data_set->is_variable ? &data_set->record : data_set->window;
}

void data_set_end_record(struct data_set *data_set);

/* Reads the contents as a stream of their own. `member` may be NULL. */
void data_set_read(struct data_set *data_set, const char *member);

/* Unpacks and drops what the reader left, to find where it ends. True if it ended well. */
bool data_set_skip_rest(struct data_set *data_set);
