/*
 * One possible remedy. It is tried on a copy of the pool, with the same edits that --what-if makes,
 * so that the advice can be proved by a what-if.
 */
#pragma once

#include "reports/planning/verdict/capacity.h"

enum connecting { CONNECT_NOBODY, CONNECT_STRANDED, CONNECT_EVERYBODY };

/* Failed functions are always repaired first. */
struct remedy {
    size_t cards;
    enum connecting connecting;
    bool balances;
};

struct trial {
    struct remedy remedy;
    pool_verdict verdict;       /* on the changed pool, which is gone: ports are only numbers */
    struct buffer what_if;      /* the changes */
    struct name_list connected; /* the users that get functions on cards that are there already */
    size_t most_functions;      /* on any port that gets more of them */
};

struct trial remedy_try(const struct capacity *capacity, size_t pool, struct remedy remedy);
void trial_free(struct trial *trial);
