/* From the names in a change to the users and ports that they mean, and back. */
#pragma once

#include "mapping/site/scenario.h"
#include "reports/planning/configuration/configuration.h"

typedef ARRAY(const struct user *) user_list;

struct directory {
    const struct roster *roster;
    const struct configuration *configuration;
};

/*
 * Each is false with a `complaint` that lists the candidates, if the name means nothing or several
 * things. A z/VM system stands for all its guests, also those that have left.
 */
bool directory_find_users(struct directory directory, const struct user_reference *reference,
                          user_list *users, struct buffer *complaint);

/* With `means_card`, any port will do if all that match are on one card. */
bool directory_find_port(struct directory directory, const struct port_reference *reference,
                         bool means_card, struct port_address *address, struct buffer *complaint);
const struct description *directory_find_machine(struct directory directory, const char *name,
                                                 struct buffer *complaint);

/* Both append a name that means just that one. */
void directory_name_user(struct directory directory, const struct user *user, struct buffer *text);
void pool_name_port(const struct pool *pool, size_t port, struct buffer *text);

/* Whether the user has a function in the pool, and has not left. */
bool pool_has_user(const struct pool *pool, const struct user *user);
