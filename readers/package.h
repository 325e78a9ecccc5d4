/* The files of a Data Package that `convert --all` wrote. */
#pragma once

#include "core/text.h"

#define PACKAGE_DESCRIPTOR "datapackage.json"

enum package_file {
    PACKAGE_SAMPLES,
    PACKAGE_EVENTS,
    PACKAGE_INVENTORY,
    PACKAGE_DESCRIPTION,
    PACKAGE_NO_FILE
};

/* Which of them has this name, in either format. */
static inline enum package_file package_file_named(const char *name)
{
    static const char *const names[][2] = {{"samples.jsonl", "samples.csv"},
                                           {"events.jsonl", "events.csv"},
                                           {"inventory.jsonl", "inventory.csv"},
                                           {PACKAGE_DESCRIPTOR, PACKAGE_DESCRIPTOR}};
    enum package_file file = 0;
    while (file < PACKAGE_NO_FILE && strcmp(name, names[file][0]) != 0 &&
           strcmp(name, names[file][1]) != 0)
        file++;
    return file;
}
