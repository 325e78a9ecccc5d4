/* Who the site's systems and users are, wherever they have run. */
#pragma once

#include "reports/measured/ports.h"

/* One system, on one machine after another. */
struct system {
    const struct description *key;          /* where it ran last */
    ARRAY(const struct system_data *) runs; /* one for each machine, in order of their end */
    coverage covered;
    bool is_superseded; /* by a system of the same name, after a short time side by side */
};

/* A z/OS system, a Linux partition, or a guest under one z/VM system after another. */
struct user {
    const struct system *system; /* where it ran last */
    struct description key;
    struct user_name name;
    coverage covered;    /* the time for which it has rows */
    coverage supplied;   /* the time for which the system that it was under supplied any data */
    coverage unmeasured; /* the time in which some of its load was not measured */
    struct time_span life;
    const struct user *predecessor; /* the same guest under its last z/VM system but one, or NULL */
    bool needs_no_spare;            /* --one-card names it */
};

typedef ARRAY(const struct user *) user_list;

struct roster {
    ARRAY(struct system *) systems;
    ARRAY(struct user *) users; /* in order of name */
    struct map by_system, by_user;
    struct map invented; /* the users of a what-if */
};

void roster_make(struct roster *roster, const struct ports *ports);
void roster_free(struct roster *roster);

/* The user that these rows are of, and the system that supplied them. */
const struct user *roster_user(const struct roster *roster, const struct port_user *rows);
const struct system *roster_system(const struct roster *roster, const struct port_user *rows);

/*
 * Adds a user that is not in the data, for the what-if `new`. It is a system of its own at `place`,
 * and counts as having been there from the start.
 */
const struct user *roster_invent(struct roster *roster, const char *name,
                                 const struct description *place);

/* Orders pointers to users as the roster does. */
int user_compare(const void *left, const void *right);

/* The end of the data from the user's system. */
static inline int64_t user_data_end(const struct user *user)
{
    return coverage_extent(&user->system->covered).end;
}

static inline size_t user_cards_needed(const struct user *user)
{
    return user->needs_no_spare ? 1 : 2;
}

static inline bool user_is_short_lived(const struct user *user)
{
    return user->life.end - user->life.start < SHORT_LIFE;
}

void roster_note_moves(const struct roster *roster, const struct settings *settings);
