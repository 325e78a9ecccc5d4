/*
 * Pseudonyms for names. The same key always gives the same ones, and without the key the names
 * cannot be worked out.
 */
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

/*
 * Reads the key from `key_path`, and first makes that file if there is none. With a NULL path, the
 * key is random and is not saved.
 */
bool pseudonyms_open(struct pseudonyms *pseudonyms, const char *key_path,
                     const struct diagnostics *diagnostics);

struct pseudonym {
    char text[24];
};

/*
 * The pseudonym has at most `width` characters, and is empty for an empty name. Any thread may call
 * this.
 */
bool pseudonym_of(struct pseudonyms *pseudonyms, enum privacy kind, const char *name, size_t width,
                  struct pseudonym *pseudonym);

/* A number that stands for `number`. */
uint64_t pseudonyms_hide(const struct pseudonyms *pseudonyms, uint64_t number);

void pseudonyms_close(struct pseudonyms *pseudonyms);
