/* From the name of a user, as it was typed, to the users that it means, and back. */
#pragma once

#include "reports/planning/verdict/capacity.h"

/*
 * False with a `complaint` that lists the candidates, if the name means nothing or several things.
 * A z/VM system stands for all its guests, also those that have left. A name that no user has may
 * be a platform, or a pattern with `*`.
 */
bool users_find(const struct capacity *site, const struct user_reference *reference,
                user_list *users, struct buffer *complaint);

/* Appends a name that means just that one. */
void user_append_name(const struct capacity *site, const struct user *user, struct buffer *text);

bool user_list_has(const user_list *users, const struct user *user);
