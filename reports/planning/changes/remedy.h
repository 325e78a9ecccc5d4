/*
 * One possible remedy. It is tried on a copy of the pool, with the same edits that --what-if makes,
 * so that the advice can be proved by a what-if.
 */
#pragma once

#include "reports/planning/verdict/capacity.h"

#define ALL_USERS SIZE_MAX

/* Failed functions are always repaired first, and users without a spare are connected. */
struct remedy {
    size_t cards;
    size_t spread_users; /* so many of the largest get a function on every port that has room */
    bool balances;
};

struct trial {
    struct remedy remedy;
    pool_verdict verdict;       /* on the changed pool, which is gone: ports are only numbers */
    struct buffer what_if;      /* the changes */
    struct name_list connected; /* the users that get functions on cards that are there already */
    struct buffer overfull;     /* says so if a new card needs more functions than it has */
    size_t spread_users;        /* those of the remedy's that got a function */
};

struct trial remedy_try(const struct capacity *capacity, size_t pool, struct remedy remedy);
void trial_free(struct trial *trial);
