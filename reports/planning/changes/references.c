#include "reports/planning/changes/references.h"

#include "core/text.h"

enum { MOST_CANDIDATES = 20 };

struct candidates {
    struct buffer *text;
    size_t count;
};

/* True if the caller should append the candidate. */
static bool offer(struct candidates *candidates)
{
    if (++candidates->count == MOST_CANDIDATES + 1)
        buffer_append_text(candidates->text, " and more");
    if (candidates->count > MOST_CANDIDATES)
        return false;
    buffer_append_text(candidates->text, candidates->count > 1 ? ", " : "");
    return true;
}

bool pool_has_user(const struct pool *pool, const struct user *user)
{
    for (size_t port = 0; port < pool->ports.count; port++) {
        const struct connection *connection = port_connection(&pool->ports.items[port], user);
        if (connection && !connection->has_left)
            return true;
    }
    return false;
}

static bool is_present(struct directory directory, const struct user *user)
{
    for (size_t i = 0; i < directory.configuration->pools.count; i++)
        if (pool_has_user(&directory.configuration->pools.items[i], user))
            return true;
    return false;
}

enum match { MATCH_NONE, MATCH_SYSTEM, MATCH_USER };

/* `SYSTEM:` means the system's own functions, and none of a guest. */
static enum match match_user(const struct user *user, const struct user_reference *reference)
{
    const struct description *system = user->system->key;
    const char *name = reference->name, *place = reference->place;
    if (*place && !text_same(place, system->machine) && !text_same(place, system->sysplex) &&
        !text_same(place, system->smf_id) && !text_same(place, system->lpar))
        return MATCH_NONE;
    if (text_same(name, system->system))
        return MATCH_SYSTEM;
    size_t length = strlen(system->system);
    if (text_starts_with(name, system->system) && name[length] == ':')
        name += length + 1;
    return text_same(name, user->key.owner) ? MATCH_USER : MATCH_NONE;
}

static bool means_only(struct directory directory, const struct user_reference *reference,
                       const struct user *user)
{
    for (size_t i = 0; i < directory.roster->users.count; i++) {
        const struct user *other = directory.roster->users.items[i];
        if ((match_user(other, reference) != MATCH_NONE) != (other == user))
            return false;
    }
    return true;
}

void directory_name_user(struct directory directory, const struct user *user, struct buffer *text)
{
    const struct description *system = user->system->key;
    const char *const places[] = {"", system->machine, system->sysplex, system->smf_id,
                                  system->lpar};
    struct user_reference reference;
    for (size_t form = 0; form < 2 * LENGTH_OF(places); form++) {
        snprintf(reference.name, sizeof reference.name, "%s%s", user->name.text,
                 form % 2 && !user->key.owner[0] ? ":" : "");
        TEXT_COPY(reference.place, places[form / 2]);
        if (means_only(directory, &reference, user))
            break;
    }
    append_quoted_name(text, reference.name);
    if (reference.place[0]) {
        buffer_append_text(text, " on ");
        append_quoted_name(text, reference.place);
    }
}

static void list_users(struct directory directory, const struct user_reference *reference,
                       struct buffer *complaint)
{
    struct candidates candidates = {complaint, 0};
    for (size_t i = 0; i < directory.roster->users.count; i++) {
        const struct user *user = directory.roster->users.items[i];
        if ((!reference || match_user(user, reference)) && is_present(directory, user) &&
            offer(&candidates))
            directory_name_user(directory, user, complaint);
    }
}

static void complain_of_no_user(struct directory directory, const struct user_reference *reference,
                                struct buffer *complaint)
{
    struct suggestion suggestion = {.word = reference->name};
    bool has_left = false;
    for (size_t i = 0; i < directory.roster->users.count; i++) {
        const struct user *user = directory.roster->users.items[i];
        has_left |= match_user(user, reference) != MATCH_NONE;
        if (!is_present(directory, user))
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
    list_users(directory, NULL, complaint);
    if (!has_left && !reference->place[0])
        suggestion_append(&suggestion, complaint);
}

bool directory_find_users(struct directory directory, const struct user_reference *reference,
                          user_list *users, struct buffer *complaint)
{
    const struct user *meant = NULL;
    enum match how = MATCH_NONE;
    for (size_t i = 0; i < directory.roster->users.count; i++) {
        const struct user *user = directory.roster->users.items[i];
        enum match match = match_user(user, reference);
        if (match == MATCH_NONE || !is_present(directory, user))
            continue;
        if (meant && (how == MATCH_USER || match == MATCH_USER || user->system != meant->system)) {
            buffer_format(complaint, "%s could be any of ", reference->name);
            list_users(directory, reference, complaint);
            return false;
        }
        meant = user;
        how = match;
    }
    if (!meant)
        complain_of_no_user(directory, reference, complaint);
    for (size_t i = 0; meant && i < directory.roster->users.count; i++) {
        const struct user *user = directory.roster->users.items[i];
        if ((how == MATCH_SYSTEM ? user->system == meant->system : user == meant))
            APPEND(*users, user);
    }
    return meant != NULL;
}

void pool_name_port(const struct pool *pool, size_t port, struct buffer *text)
{
    const struct planned_port *own = &pool->ports.items[port];
    if (!own->measured) {
        buffer_append_text(text, own->new_name);
        return;
    }
    append_quoted_name(text, place_name(&pool->place));
    buffer_format(text, ":%04X", (unsigned)own->key.pchid);
    if (own->key.port != UNKNOWN || pool_is_ethernet(pool))
        buffer_format(text, "/%d", own->key.port == UNKNOWN ? 0 : (int)own->key.port);
}

static bool matches_port(const struct pool *pool, const struct planned_port *port,
                         const struct port_reference *reference)
{
    if (reference->machine[0] && !text_same(reference->machine, place_name(&pool->place)))
        return false;
    if (reference->new_name[0] || !port->measured)
        return reference->new_name[0] && text_same(reference->new_name, port->new_name);
    return reference->pchid == port->key.pchid &&
           (reference->port == UNKNOWN || reference->port == MAXIMUM(port->key.port, 0));
}

/* Without a reference, the current ports that can be named. */
static bool is_candidate(const struct pool *pool, const struct planned_port *port,
                         const struct port_reference *reference)
{
    if (reference)
        return matches_port(pool, port, reference);
    return !port_is_retired(port) && (port->key.pchid != UNKNOWN || !port->measured);
}

static void list_ports(const struct configuration *configuration,
                       const struct port_reference *reference, struct buffer *complaint)
{
    struct candidates candidates = {complaint, 0};
    for (size_t i = 0; i < configuration->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        for (size_t port = 0; port < pool->ports.count; port++) {
            if (is_candidate(pool, &pool->ports.items[port], reference) && offer(&candidates))
                pool_name_port(pool, port, complaint);
        }
    }
}

bool directory_find_port(struct directory directory, const struct port_reference *reference,
                         bool means_card, struct port_address *address, struct buffer *complaint)
{
    const struct configuration *configuration = directory.configuration;
    const struct planned_port *found = NULL;
    bool is_found = false, is_ambiguous = false;
    for (size_t i = 0; i < configuration->pools.count; i++) {
        const struct pool *pool = &configuration->pools.items[i];
        for (size_t port = 0; port < pool->ports.count; port++) {
            if (!matches_port(pool, &pool->ports.items[port], reference))
                continue;
            is_ambiguous |=
                is_found && !(means_card && found->card == pool->ports.items[port].card);
            found = &pool->ports.items[port];
            is_found = true;
            *address = (struct port_address){i, port};
        }
    }
    if (is_found && !is_ambiguous)
        return true;
    buffer_format(complaint,
                  is_found ? "%s could be any of " : "there is no port %s; the ports are ",
                  reference->text);
    list_ports(configuration, is_found ? reference : NULL, complaint);
    return false;
}

const struct description *directory_find_machine(struct directory directory, const char *name,
                                                 struct buffer *complaint)
{
    const struct pool *pools = directory.configuration->pools.items;
    size_t count = directory.configuration->pools.count;
    for (size_t i = 0; i < count; i++)
        if (text_same(name, place_name(&pools[i].place)))
            return &pools[i].place;
    struct candidates candidates = {complaint, 0};
    buffer_format(complaint, "there is no machine %s; the machines are ", name);
    for (size_t i = 0; i < count; i++)
        if ((i == 0 || description_compare(&pools[i].place, &pools[i - 1].place) != 0) &&
            offer(&candidates))
            append_quoted_name(complaint, place_name(&pools[i].place));
    return NULL;
}
