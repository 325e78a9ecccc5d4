/* Dropping files or a folder on the program's icon writes the report beside them. */
#pragma once

#include "core/array.h"
#include "core/buffer.h"

struct drop {
    ARRAY(char *) words; /* the command line that it stands for */
    struct buffer report, adapters;
};

/* Whether this system takes drops, and the words are all names of files and no command. */
bool is_drop(char **words);

/* The caller frees `drop`, even if this fails. */
bool drop_make(struct drop *drop, char **words);
void drop_free(struct drop *drop);
