/* The wording that findings and answers share. */
#pragma once

#include "core/number.h"
#include "reports/planning/capacity.h"

enum gravity { GRAVITY_CRITICAL, GRAVITY_WARNING, GRAVITY_INFO, GRAVITY_GOOD };

extern const char *const gravity_names[];

/* Whole percents, with a decimal below 10 and wherever rounding would cross the threshold. */
struct number_text percent_text(double percent, const struct settings *settings);

const char *basis_title(enum basis basis);

/* The port's title, and its label if it has one. */
void append_port(struct buffer *text, const struct port *port);

/* `; ZVM01 drives 61% of it`, if any system does. */
void append_driver(struct buffer *text, const struct port *port);

/* Whether the port is over the threshold, or its trend already is. */
bool port_is_full(const struct port *port);

/* Gives the text a capital and a full stop, and returns it. */
const char *finish_sentence(struct buffer *text);
