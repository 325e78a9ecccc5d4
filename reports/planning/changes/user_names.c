#include "reports/planning/changes/user_names.h"

#include "core/text.h"
#include "reports/planning/changes/candidates.h"

static bool is_present(const struct capacity *site, const struct user *user)
{
    for (size_t i = 0; i < site->configuration.pools.count; i++)
        if (pool_has_user(&site->configuration.pools.items[i], user))
            return true;
    return false;
}

static bool is_at(const struct user *user, const char *place)
{
    const struct description *system = user->system->key;
    return !*place || text_same(place, system->machine) || text_same(place, system->sysplex) ||
           text_same(place, system->smf_id) || text_same(place, system->lpar);
}

enum match { MATCH_NONE, MATCH_SYSTEM, MATCH_USER };

static bool is_guest_named(const struct user *user, const char *name)
{
    const char *system = user->system->key->system;
    size_t length = strlen(system);
    if (text_starts_with(name, system) && name[length] == ':' &&
        text_same(name + length + 1, user->key.owner))
        return true;
    return text_same(name, user->key.owner);
}

/* `SYSTEM:` means the system's own functions, and none of a guest. */
static enum match match_user(const struct user *user, const struct user_reference *reference)
{
    const struct description *system = user->system->key;
    const char *name = reference->name;
    if (!is_at(user, reference->place))
        return MATCH_NONE;
    if (text_same(name, system->system))
        return MATCH_SYSTEM;
    return is_guest_named(user, name) ? MATCH_USER : MATCH_NONE;
}

static bool means_only(const struct capacity *site, const struct user_reference *reference,
                       const struct user *user)
{
    for (size_t i = 0; i < site->roster.users.count; i++) {
        const struct user *other = site->roster.users.items[i];
        if ((match_user(other, reference) != MATCH_NONE) != (other == user))
            return false;
    }
    return true;
}

void user_append_name(const struct capacity *site, const struct user *user, struct buffer *text)
{
    const struct description *system = user->system->key;
    const char *const places[] = {"", system->machine, system->sysplex, system->smf_id,
                                  system->lpar};
    struct user_reference reference;
    for (size_t form = 0; form < 2 * LENGTH_OF(places); form++) {
        snprintf(reference.name, sizeof reference.name, "%s%s", user->name.text,
                 form % 2 && !user->key.owner[0] ? ":" : "");
        TEXT_COPY(reference.place, places[form / 2]);
        if (means_only(site, &reference, user))
            break;
    }
    append_quoted_name(text, reference.name);
    if (reference.place[0]) {
        buffer_append_text(text, " on ");
        append_quoted_name(text, reference.place);
    }
}

static void list_users(const struct capacity *site, const struct user_reference *reference,
                       struct buffer *complaint)
{
    struct candidates candidates = {complaint, 0};
    for (size_t i = 0; i < site->roster.users.count; i++) {
        const struct user *user = site->roster.users.items[i];
        if ((!reference || match_user(user, reference)) && is_present(site, user) &&
            candidates_offer(&candidates))
            user_append_name(site, user, complaint);
    }
}

static void complain_of_no_user(const struct capacity *site, const struct user_reference *reference,
                                struct buffer *complaint)
{
    struct suggestion suggestion = {.word = reference->name};
    bool has_left = false;
    for (size_t i = 0; i < site->roster.users.count; i++) {
        const struct user *user = site->roster.users.items[i];
        has_left |= match_user(user, reference) != MATCH_NONE;
        if (!is_present(site, user))
            continue;
        suggestion_offer(&suggestion, user->key.system);
        suggestion_offer(&suggestion, user->name.text);
        if (user->key.owner[0])
            suggestion_offer(&suggestion, user->key.owner);
    }
    buffer_format(complaint, has_left ? "%s has left the site" : "there is no user %s",
                  reference->name);
    buffer_format(complaint, "%s%s; the users are ", reference->place[0] ? " on " : "",
                  reference->place);
    list_users(site, NULL, complaint);
    if (!has_left && !reference->place[0])
        suggestion_append(&suggestion, complaint);
}

/* Each `*` takes as little as it can, and one more character whenever the rest does not fit. */
static bool fits_pattern(const char *name, const char *pattern)
{
    const char *after_star = NULL, *retry = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (to_lower(*pattern) == to_lower(*name)) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

static bool is_in_class(const struct user *user, const struct user_reference *reference)
{
    const char *name = reference->name;
    if (!is_at(user, reference->place))
        return false;
    if (!strchr(name, '*'))
        return user->key.platform != UNKNOWN && text_same(name, platform_names[user->key.platform]);
    return fits_pattern(user->name.text, name) || fits_pattern(user->key.system, name) ||
           (user->key.owner[0] && fits_pattern(user->key.owner, name));
}

/* A platform or a pattern. False unless one of its users is still there. */
static bool find_class(const struct capacity *site, const struct user_reference *reference,
                       user_list *users)
{
    bool has_present = false;
    for (size_t i = 0; i < site->roster.users.count; i++) {
        const struct user *user = site->roster.users.items[i];
        if (is_in_class(user, reference)) {
            APPEND(*users, user);
            has_present = has_present || is_present(site, user);
        }
    }
    return has_present;
}

bool users_find(const struct capacity *site, const struct user_reference *reference,
                user_list *users, struct buffer *complaint)
{
    const struct user *meant = NULL;
    enum match how = MATCH_NONE;
    for (size_t i = 0; i < site->roster.users.count; i++) {
        const struct user *user = site->roster.users.items[i];
        enum match match = match_user(user, reference);
        if (match == MATCH_NONE || !is_present(site, user))
            continue;
        if (meant && (how == MATCH_USER || match == MATCH_USER || user->system != meant->system)) {
            buffer_format(complaint, "%s could be any of ", reference->name);
            list_users(site, reference, complaint);
            return false;
        }
        meant = user;
        how = match;
    }
    for (size_t i = 0; meant && i < site->roster.users.count; i++) {
        const struct user *user = site->roster.users.items[i];
        if (how == MATCH_SYSTEM ? user->system == meant->system : user == meant)
            APPEND(*users, user);
    }
    if (meant || find_class(site, reference, users))
        return true;
    complain_of_no_user(site, reference, complaint);
    return false;
}

bool user_list_has(const user_list *users, const struct user *user)
{
    for (size_t i = 0; i < users->count; i++)
        if (users->items[i] == user)
            return true;
    return false;
}
