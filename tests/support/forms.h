/*
 * Encoders for every framing and wrapper, written from the formats' descriptions and sharing no
 * code with the readers. Records go in as `joined`: whole, and each behind a four-byte length.
 */
#pragma once

#include "core/buffer.h"

/* A seeded generator, so that a failing case can be run again. */
uint32_t random_below(uint64_t *state, uint32_t limit);

void append_number(struct buffer *output, size_t width, uint64_t number);
void append_joined(struct buffer *joined, struct bytes record);
bool next_joined(struct bytes *joined, struct bytes *record);

/* From a file with RDWs and no spanned records; SMF records lose their RDW. */
void join_smf(struct bytes dump, struct buffer *joined);

struct form {
    const char *name;
    void (*encode)(struct bytes input, uint64_t seed, struct buffer *output);
};

/* Each list ends with a NULL name. */
extern const struct form smf_framings[];     /* of joined SMF records */
extern const struct form monitor_framings[]; /* of joined monitor records */
extern const struct form byte_wrappers[];    /* of any bytes */
extern const struct form record_wrappers[];  /* of joined records, as a variable data set */

const struct form *form_named(const char *name);

enum method { TERSE_PACK, TERSE_SPACK, VMARC_LZW, VMARC_S2 };

enum { SYMBOL_MARK = 256 };

/* Appends 12-bit codes for symbols, of which one more must follow the last. */
void encode_symbols(enum method method, const uint16_t *symbols, size_t count,
                    struct buffer *output);
