/* The words for planned figures that tables, notes and the report share. */
#pragma once

#include "core/number.h"
#include "reports/planning/changes/plan.h"

/* Rounded as in a table, so that a figure reads the same wherever it stands. */
struct number_text percent_text(double percent);

/* The port's title, and its label if it has one. */
void append_port(struct buffer *text, const struct planned_port *port);

/* `NVMe function 0x00000010 of ZVM01 (SYSTEM)` */
void append_function(struct buffer *text, const struct description *function);

/* `card 0x0140`, or `card new1`. */
void append_card(struct buffer *text, const struct planned_port *port);

/* `now`, or the date after a word such as `by`. */
void append_date(struct buffer *text, const char *word, int64_t date,
                 const struct outlook *outlook);

/* Appends the first few users, as in `A, B and C`. */
void append_users(struct buffer *text, const user_list *users);

/*
 * Appends the systems whose missing load was copied from other weeks, for those ports where that
 * matters. Returns the first of them.
 */
const struct system *append_assumed(struct buffer *text, const struct port_view *views,
                                    size_t count);

/* Gives the text from `start` on a capital and a full stop. */
void end_sentence(struct buffer *text, size_t start);

/* Returns where a further sentence starts. */
size_t begin_sentence(struct buffer *text);

/* Appends a whole sentence. */
PRINTF_LIKE(2) void add_sentence(struct buffer *text, const char *format, ...);

/* Sentences on what the advice takes for granted, or cannot do. */
void append_cautions(struct buffer *text, const struct advice *advice);

static inline struct value date_value(int64_t date)
{
    return date == UNKNOWN ? VALUE_MISSING : value_date(date);
}
