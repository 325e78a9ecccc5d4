/* From the name of a port or machine, as it was typed, to what it means, and back. */
#pragma once

#include "reports/planning/configuration/configuration.h"

/* What a change needs of the ports that a name means. `new1` may always mean all of its ports. */
enum port_need {
    NEEDS_PORT,         /* one */
    NEEDS_CARD,         /* any of one card */
    NEEDS_PORT_OR_POOL, /* one, or a network's name for all of its pool */
    NEEDS_POOL,         /* the same, or those that one card has in one pool */
};

/*
 * A name is tried as a PCHID or new card, then as a label, then as a network. False with a
 * `complaint` that lists the candidates, if it means nothing or too much.
 */
bool ports_named(const struct configuration *site, const struct port_reference *reference,
                 enum port_need need, address_list *found, struct buffer *complaint);

/* NULL if there is none. `complaint` may be NULL. */
const struct description *machine_named(const struct configuration *site, const char *name,
                                        struct buffer *complaint);

/* Appends a name that means just that one. */
void port_append_name(const struct pool *pool, size_t port, struct buffer *text);
