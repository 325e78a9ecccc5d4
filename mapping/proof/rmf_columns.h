/* What each column of RMF's PCIE report means, and whether a cell agrees with a sample. */
#pragma once

#include "core/number.h"
#include "mapping/model/model.h"

/* A title or header in lower case and without blanks, since IBM's exact spacing is not known. */
struct heading {
    char text[96];
};

struct heading heading_of(const char *printed);

enum cell_kind {
    CELL_UNKNOWN,
    CELL_FUNCTION_ID,
    CELL_HEXADECIMAL,
    CELL_TEXT,
    CELL_STATUS,
    CELL_NETWORK,
    CELL_CONTROLLER_TYPE,
    CELL_CONTROLLER_SERIAL,
    /* Numbers */
    CELL_NUMBER,
    CELL_DMA_RATE,
    CELL_BUCKET,
};

struct rmf_meaning {
    enum cell_kind kind;
    const struct column *column;                   /* of the model; or else */
    double (*figure)(const struct sample *sample); /* NaN for null */
    int64_t port;                                  /* whose network it is, or 0 */
    enum direction direction;                      /* of a bucket */
    uint32_t limit;
    bool is_open_ended;
};

struct rmf_meaning rmf_meaning_of(const struct heading *section, const struct heading *header);

enum verdict {
    VERDICT_UNCHECKED,
    VERDICT_AGREES,
    VERDICT_CLOSE,
    VERDICT_EMPTY_FOR_ZERO,
    VERDICT_DIFFERS,
    VERDICT_COUNT
};

/* zpcie's side of a cell; empty for null. */
struct own_text {
    char text[NUMBER_TEXT_SIZE + 16];
};

enum verdict rmf_judge(const struct rmf_meaning *meaning, const char *cell,
                       const struct sample *sample, struct own_text *own);
