/*
 * All that zpcie knows about machines and the cards that they take. docs/cards.md says how sure
 * each kind of fact is, and when it was true.
 */
#pragma once

#include "core/buffer.h"
#include "core/clock.h"
#include "mapping/model/description.h"

/* One speed at which a card is sold. */
struct card_speed {
    double gbps;
    const char *feature_codes; /* NULL if they are not known */
};

struct card_model {
    const char *name;
    enum function_type type;
    int64_t type_code;           /* of its functions */
    size_t ports;                /* 1 for a card without any, since a pool counts it once */
    size_t functions;            /* on each port */
    struct card_speed speeds[2]; /* the slowest first; one of 0 Gb/s for a card without a link */
    size_t speed_count;
};

struct machine_model {
    const char *type, *family; /* `3931` and `z16` */
    struct date sale_ends;     /* IBM's last day for selling cards; of year 0 if none is set */
    const struct card_model *ethernet;
    const struct card_model *compression; /* NULL if it compresses on the chip */
};

/* By type or family, as in `9175` or `z17`. NULL if there is none. */
const struct machine_model *machine_model_named(const char *word);

/* Of a machine that is named like `9175-77B01`. NULL if its name shows no known type. */
const struct machine_model *machine_model_of(const char *machine);

/* Appends `zEC12 (2827, 2828), ...`, for a message that lists the choices. */
void append_machine_models(struct buffer *text);

/* The family of the first machine that takes no zEDC card. */
const char *first_family_without_zedc(void);

/* The card that such functions are on, or else the usual one of their type. NULL if none. */
const struct card_model *card_model_of(int64_t type, int64_t type_code);

/* The card that has functions of this type code. NULL if there is none. */
const struct card_model *card_model_by_code(int64_t type_code);

/* NULL if the card is not sold at that speed. */
const struct card_speed *card_speed_at(const struct card_model *card, double gbps);

/* Appends `10 or 25 Gb/s`. */
void append_card_speeds(struct buffer *text, const struct card_model *card);

/* The speeds that most Ethernet cards are sold at. */
enum { SLOW_LINK_GBPS = 10, FAST_LINK_GBPS = 25 };

/* Network Express has a PCHID for each port, out of those that its slot has. */
enum { PCHIDS_IN_SLOT = 4 };
