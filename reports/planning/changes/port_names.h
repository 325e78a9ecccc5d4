/* From the name of a port or machine, as it was typed, to what it means, and back. */
#pragma once

#include "reports/planning/configuration/configuration.h"

/*
 * How many ports a name may stand for in a given change. `new1` may always stand for all the ports
 * of that card.
 */
enum port_need {
    NEEDS_PORT,         /* one */
    NEEDS_CARD,         /* any of one card */
    NEEDS_PORT_OR_POOL, /* one, or a network's name for all of its pool */
    NEEDS_POOL,         /* the same, or those that one card has in one pool */
};

/*
 * A name is tried as a PCHID or new card, then as a label, then as a network. If it matches no
 * port, or more than `need` allows, this returns false with a `complaint` that lists the
 * candidates.
 */
bool ports_named(const struct configuration *site, const struct port_reference *reference,
                 enum port_need need, address_list *found, struct buffer *complaint);

/* NULL if there is none. `complaint` may be NULL. */
const struct description *machine_named(const struct configuration *site, const char *name,
                                        struct buffer *complaint);

/* Appends a name that matches this port and no other. */
void port_append_name(const struct pool *pool, size_t port, struct buffer *text);
