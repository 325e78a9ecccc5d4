#include "reports/planning/changes/what_if_change.h"

void what_if_warn(struct what_if *what_if, const char *format, ...)
{
    struct capacity *capacity = what_if->capacity;
    struct warning warning = {.change = what_if->change};
    FORMAT_MESSAGE(warning.text, format);
    diagnose_note(&capacity->settings->diagnostics, "'%s': %s", what_if->change->text,
                  warning.text);
    APPEND(capacity->warnings, warning);
}

bool what_if_may_add(struct what_if *what_if, size_t cards)
{
    bool may = what_if->capacity->configuration.new_card_count + cards <= MOST_NEW_CARDS;
    if (!may)
        buffer_format(&what_if->complaint, "a scenario can add at most %d cards", MOST_NEW_CARDS);
    return may;
}
