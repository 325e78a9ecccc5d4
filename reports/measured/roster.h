/* Who the site's systems and users are, wherever they have run, and whose data is missing. */
#pragma once

#include "reports/measured/ports.h"

/* Whether a system should go on supplying data, and if not, why. */
enum system_fate {
    SYSTEM_EXPECTED,
    SYSTEM_RETIRED,
    SYSTEM_SUPERSEDED,   /* by a system of the same name, after a short time side by side */
    SYSTEM_GUESTS_MOVED, /* all of them, to other z/VM systems */
    SYSTEM_SELDOM_RUNS,
    SYSTEM_IS_GUEST, /* a short-lived Linux guest, or one that z/VM measures too */
};

/* One system, on one machine after another. */
struct system {
    const struct description *key;          /* where it ran last */
    ARRAY(const struct system_data *) runs; /* one for each machine, in order of their end */
    coverage covered;
    enum system_fate fate;
    struct time_span expected; /* from its first data, for as long as it should supply some */
    coverage missing, paused;  /* the gaps in that time; the second at a move or a new name */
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
    const struct user *predecessor; /* the same guest under its previous z/VM system, or NULL */
    bool needs_no_spare;            /* --one-card names it */
    size_t number;    /* tells it from all others, and stays when a what-if adds users */
    int64_t starting; /* the date on which a what-if brings it; 0 if it is there now */
};

typedef ARRAY(const struct user *) user_list;

struct roster {
    const struct ports *ports;
    ARRAY(struct system *) systems;
    ARRAY(struct user *) users; /* in order of name */
    struct map by_system, by_user;
    struct map invented; /* the users of a what-if */
};

/* Also tells the ports whose network has gone on under another name. */
void roster_make(struct roster *roster, struct ports *ports);
void roster_free(struct roster *roster);

/* The user that these rows are of, and the system that supplied them. */
const struct user *roster_user(const struct roster *roster, const struct port_user *rows);
const struct system *roster_system(const struct roster *roster, const struct port_user *rows);

/* The system of any function, under its old name too; NULL if it gave no sample. */
const struct system *roster_find_system(const struct roster *roster,
                                        const struct description *function);

/*
 * Adds a user that is not in the data, for the what-if `new`. It is a system of its own at `place`,
 * and its load counts as having been there for all of the data.
 */
const struct user *roster_invent(struct roster *roster, const char *name,
                                 const struct description *place, int64_t starting);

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

/* ---- In missing.c ---- */

#define MISSING_REMEDY \
    "add the data, or for a system that is gone for good give its retired date with --systems"

/* Sets each system's `fate`, `expected` and `missing`. */
void roster_find_missing(struct roster *roster);

/* When its retired date begins; far in the future if it has none. */
int64_t system_retirement(const struct system *system, const struct settings *settings);

/* Adds those of the system's gaps that begin or end while it has rows in `used`. */
void system_add_missing(coverage *missing, const struct system *system, const coverage *used);

/* Whether it has no data in a slot that touches `missing`. */
static inline bool system_lacks_slot(const struct system *system, const coverage *missing,
                                     const struct slot *slot)
{
    return coverage_seconds(missing, slot->start, slot->end) > 0 &&
           coverage_seconds(&system->covered, slot->start, slot->end) <= 0;
}

/* How long it has been missing at the end of the data; 0 if it is not expected then. */
int64_t system_silence(const struct system *system, const struct ports *ports);

/* ---- In roster_notes.c ---- */

/* The first tells of new names and of systems that seldom run, the second of moved load. */
void roster_note_systems(const struct roster *roster);
void roster_note_moves(const struct roster *roster);
