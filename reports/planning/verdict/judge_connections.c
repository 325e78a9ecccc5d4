#include "reports/planning/verdict/judging.h"

/* Nothing is known of the spares of a port that is in no pool. */
static void judge_failure(const struct judging *judging, const struct connection *connection)
{
    const struct pool *pool = judging->subject->pool;
    bool has_spare = pool_fails_over(pool) ? pool_count_cards(pool, connection->user) >=
                                                 user_cards_needed(connection->user)
                                           : connection->state == CONNECTION_WORKING;
    struct concern concern =
        concern_now(judging, CONCERN_FAILED, has_spare ? RATING_WARNING : RATING_CRITICAL, NAN);
    concern.needs_change = !has_spare;
    concern.failure = connection->failure;
    APPEND(concern.users, connection->user);
    APPEND(judging->verdict->concerns, concern);
}

static void add_users(const struct judging *judging, enum concern_kind kind, enum rating rating,
                      user_list users)
{
    if (users.count == 0)
        return;
    struct concern concern = concern_now(judging, kind, rating, NAN);
    int64_t starting = INT64_MAX;
    for (size_t i = 0; i < users.count; i++)
        starting = MINIMUM(starting, users.items[i]->starting);
    concern.date = MAXIMUM(concern.date, starting);
    concern.needs_change = concern.date <= judging->verdict->outlook.calendar.horizon;
    concern.users = users;
    ARRAY_SORT(concern.users, user_compare);
    APPEND(judging->verdict->concerns, concern);
}

static bool is_stranded(const struct judging *judging, const struct connection *connection)
{
    const struct pool *pool = judging->subject->pool;
    return pool_fails_over(pool) && connection->state == CONNECTION_WORKING &&
           !connection->user->needs_no_spare &&
           !pool_has_other_card(pool, connection->user, judging->port->card);
}

void judge_connections(const struct judging *judging)
{
    user_list cut_off = {0}, stranded = {0};
    for (size_t i = 0; i < judging->port->connections.count; i++) {
        const struct connection *connection = &judging->port->connections.items[i];
        if (connection->state == CONNECTION_CUT_OFF)
            APPEND(cut_off, connection->user);
        else if (connection->failure)
            judge_failure(judging, connection);
        if (is_stranded(judging, connection))
            APPEND(stranded, connection->user);
    }
    add_users(judging, CONCERN_CUT_OFF, RATING_CRITICAL, cut_off);
    add_users(judging, CONCERN_STRANDED, RATING_WARNING, stranded);
}
