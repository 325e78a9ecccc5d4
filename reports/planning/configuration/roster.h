/* Who the site's systems and users are, wherever they have run. */
#pragma once

#include "reports/measured/ports.h"

/* One system, on one machine after another. */
struct system {
    const struct description *key;          /* where it ran last */
    ARRAY(const struct system_data *) runs; /* in order of their end */
    coverage covered;
    bool is_superseded; /* by a namesake, after a trial or a short time side by side */
};

struct user {
    const struct system *system;
    struct description key; /* as it was first seen */
    struct user_name name;
    struct time_span life;
};

struct roster {
    ARRAY(struct system *) systems;
    ARRAY(struct user *) users; /* in order of name */
    struct map by_system, by_user;
};

void roster_make(struct roster *roster, const struct ports *ports);
void roster_free(struct roster *roster);

const struct user *roster_user(const struct roster *roster, const struct port_user *rows);

/* Orders pointers to users as the roster does. */
int user_compare(const void *left, const void *right);

static inline int64_t system_end(const struct system *system)
{
    return coverage_extent(&system->covered).end;
}

/* Such as a daily clone. */
static inline bool user_is_short_lived(const struct user *user)
{
    return user->life.end - user->life.start < SHORT_LIFE;
}

void roster_note_moves(const struct roster *roster, const struct settings *settings);
