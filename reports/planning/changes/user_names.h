/* From the name of a user, as it was typed, to the users that it means, and back. */
#pragma once

#include "reports/planning/verdict/capacity.h"

/*
 * A z/VM system stands for all its guests, including those that have left. A name that no user has
 * may be a platform, or a pattern with `*`. If the name matches nothing or is ambiguous, this
 * returns false with a `complaint` that lists the candidates.
 */
bool users_find(const struct capacity *site, const struct user_reference *reference,
                user_list *users, struct buffer *complaint);

/* Appends a name that matches this user and no other. */
void user_append_name(const struct capacity *site, const struct user *user, struct buffer *text);

bool user_list_has(const user_list *users, const struct user *user);
