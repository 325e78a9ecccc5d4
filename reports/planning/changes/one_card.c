#include "reports/planning/changes/one_card.h"

#include "core/text.h"
#include "reports/planning/changes/user_names.h"

static bool will_come(const struct scenario *scenario, const char *name)
{
    for (size_t i = 0; i < scenario->changes.count; i++)
        if (text_same(scenario->changes.items[i].new_user, name))
            return true;
    return false;
}

bool one_card_mark(struct capacity *capacity, bool is_strict)
{
    const struct settings *settings = capacity->settings;
    user_list users = {0};
    bool is_marked = true;
    for (size_t i = 0; is_marked && i < settings->one_card_users.count; i++) {
        const struct user_reference *reference = &settings->one_card_users.items[i];
        struct buffer complaint = {0};
        if (!users_find(capacity, reference, &users, &complaint) && is_strict &&
            !will_come(&settings->scenario, reference->name))
            is_marked = diagnose_error(&settings->diagnostics, NULL, "--one-card: %s",
                                       whole_text(&complaint));
        buffer_free(&complaint);
    }
    for (size_t i = 0; i < capacity->roster.users.count; i++)
        capacity->roster.users.items[i]->needs_no_spare |=
            user_list_has(&users, capacity->roster.users.items[i]);
    free(users.items);
    return is_marked;
}
