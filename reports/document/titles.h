/* A planner's words for the names of columns, and for the names that stand in their cells. */
#pragma once

#include "core/buffer.h"
#include "core/table.h"

void append_column_title(struct buffer *text, const struct column *column);

/* Appends `cell` itself, unless it is one of zpcie's own names. */
void append_cell_title(struct buffer *text, const struct column *column, const char *cell);
