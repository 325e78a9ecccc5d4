/* One thing that is wrong with a port: how badly, by when, and on what evidence. */
#pragma once

#include "reports/planning/forecast/expected_peaks.h"

/* In order from worst to best. A concern is never good, but an answer can be. */
enum rating { RATING_CRITICAL, RATING_WARNING, RATING_INFO, RATING_GOOD };

enum port_status { PORT_OVER, PORT_WATCH, PORT_OK, PORT_UNKNOWN, PORT_RETIRED };

/* Both end with NULL. */
extern const char *const rating_names[], *const port_status_names[];

/* Of concerns that are rated alike, the earlier kind is the more pressing. */
enum concern_kind {
    CONCERN_CUT_OFF,           /* a what-if has taken a user's last card */
    CONCERN_FULL,              /* the recent load is at the threshold */
    CONCERN_FAILED,            /* a function is in error */
    CONCERN_DRIVE_ALARM,       /* a drive has given a warning, or was too hot */
    CONCERN_STRANDED,          /* a user has only this card */
    CONCERN_NO_SPARE,          /* with a card lost, an expected peak passes 100% */
    CONCERN_FORECAST,          /* the forecast reaches the threshold */
    CONCERN_FAILOVER_ONE_OFF,  /* with a card lost, a one-off would have passed 100% */
    CONCERN_PEAK,              /* an expected peak reaches the threshold */
    CONCERN_ONE_OFF,           /* a one-off did */
    CONCERN_FAILOVER_PEAK,     /* with a card lost, an expected peak reaches the threshold */
    CONCERN_LINKS_ON_ONE_CARD, /* all zHyperLinks to a controller are on this card */
    CONCERN_REJECTS,           /* too many of a zHyperLink's requests are rejected */
    CONCERN_SILENT,   /* a system's load is no longer planned, for want of data; the figure is its
                         share */
    CONCERN_WEAR,     /* a drive is wearing out */
    CONCERN_NO_SPEED, /* the link speed is unknown; the figure is for the slowest link */
    CONCERN_KINDS
};

/* A set of kinds has a bit for each. */
#define CONCERNS(kind) (1U << CONCERN_##kind)
#define ALL_CONCERNS (~0U)

/* These leave the status of their port as it is. */
#define CONCERNS_WITHOUT_STATUS                                                                 \
    (CONCERNS(CUT_OFF) | CONCERNS(STRANDED) | CONCERNS(LINKS_ON_ONE_CARD) | CONCERNS(REJECTS) | \
     CONCERNS(SILENT) | CONCERNS(WEAR) | CONCERNS(NO_SPEED))

/* The past slot that a figure rests on. */
struct evidence {
    int64_t time;                 /* UNKNOWN if the figure rests on no single slot */
    const struct user *user;      /* had most of the load then; may be NULL */
    bool is_assumed;              /* some of that load is copies */
    const struct past_peak *peak; /* or NULL */
    const struct recurrence *why; /* that peak is expected; NULL for a one-off */
};

struct concern {
    enum concern_kind kind;
    enum rating rating;
    size_t port;
    double pct;        /* or NaN */
    int64_t date;      /* the first day on which it holds; the last of the data if it does now */
    bool needs_change; /* the pool is not sound while it stands */
    struct evidence evidence;
    user_list users;                 /* that are cut off or stranded, or have the failed function */
    const struct failure *failure;   /* or NULL */
    const struct system *system;     /* that is silent, or NULL */
    const struct port_member *drive; /* or NULL */
    unsigned alarms;                 /* of that drive */
};

typedef ARRAY(struct concern) concern_list;

/* Orders concerns, the most pressing first. */
int concern_compare(const void *left, const void *right);

/* The status that this concern gives its port. */
enum port_status concern_status(const struct concern *concern);

/* Whether someone must act on it, whatever a plan can do about the pool. */
bool concern_calls_for_action(const struct concern *concern);

/* The most pressing of these kinds, from a list that is in order; NULL if there is none. */
const struct concern *concerns_first(const concern_list *concerns, unsigned kinds);

void concerns_free(concern_list *concerns);
