/* Names that stand for others: the same for the same key, and without it not to be guessed back. */
#pragma once

#include <nettle/hmac.h>
#include <pthread.h>

#include "core/diagnostics.h"
#include "core/map.h"
#include "readers/layouts/layout.h"

struct pseudonyms {
    struct hmac_sha256_ctx keyed;
    pthread_mutex_t lock;
    struct map given;
    const struct diagnostics *diagnostics;
};

/* The key is in the file, which is made if need be; or, if `key_path` is NULL, is thrown away. */
bool pseudonyms_open(struct pseudonyms *pseudonyms, const char *key_path,
                     const struct diagnostics *diagnostics);

struct pseudonym {
    char text[24];
};

/* Of at most `width` characters; empty for an empty name. Any thread may ask. */
bool pseudonym_of(struct pseudonyms *pseudonyms, enum privacy kind, const char *name, size_t width,
                  struct pseudonym *pseudonym);

/* A number that stands for `number`. */
uint64_t pseudonyms_hide(const struct pseudonyms *pseudonyms, uint64_t number);

void pseudonyms_close(struct pseudonyms *pseudonyms);
