/* The words for planned figures that tables, notes and the report share. */
#pragma once

#include "core/number.h"
#include "reports/planning/verdict/capacity.h"

/* Whole percents, with a decimal below 10 and wherever rounding would cross the threshold or 100.
 */
struct number_text percent_text(double percent, const struct settings *settings);

/* The port's title, and its label if it has one. */
void append_port(struct buffer *text, const struct planned_port *port);

/* `card 0x0140`, or `card new1`. */
void append_card(struct buffer *text, const struct planned_port *port);

/* `around 14 July 2026 (between 2 June and 3 September 2026)`, or `now`. */
void append_when(struct buffer *text, const struct forecast *forecast, const struct zone *zone);

/* The first few of the stranded users, as in a sentence. */
void append_stranded(struct buffer *text, const struct outlook *outlook);

/* The systems whose load is copied on any of `count` ports that rest on copies. Returns the first.
 */
const struct system *append_assumed(struct buffer *text, const struct port_view *views,
                                    size_t count);

/* A few words on why the status is not ok, and on who is stranded. */
void append_reason(struct buffer *text, const struct port_view *view,
                   const struct settings *settings);

static inline struct value date_value(int64_t instant, const struct zone *zone)
{
    return instant == UNKNOWN ? VALUE_MISSING : value_date(zone_date(zone, instant));
}
