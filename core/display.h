/* Values and column names as people read them: rounded, scaled, and on the local clock. */
#pragma once

#include "core/buffer.h"
#include "core/number.h"
#include "core/table.h"
#include "core/zone.h"

/* Such as `1.2 GB/s`. A missing value is a dash. */
void display_value(struct buffer *output, const struct value *value, const struct column *column,
                   const struct zone *zone);

/* The same for a number in a sentence, so that it reads as it does in a table. */
struct number_text display_number(double number);

/* The column's name without the unit, which each value carries. */
void display_heading(struct buffer *output, const struct column *column);

static inline bool is_numeric(const struct column *column)
{
    return column->type >= TYPE_COUNT && column->type <= TYPE_REAL;
}
