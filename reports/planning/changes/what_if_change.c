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
