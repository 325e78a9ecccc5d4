/*
 * What zpcie-collect writes on Linux: a line for each PCI function and moment, which stands alone,
 * so that files can be joined or cut anywhere. docs/linux.md describes it.
 */
#pragma once

#include "core/buffer.h"
#include "readers/layouts/layout.h"

#define SNAPSHOT_MARK "zpcie-linux "
#define SNAPSHOT_END " end"
#define SNAPSHOT_VERSION 1
#define LONGEST_SNAPSHOT (16 * KIBIBYTE)
#define SNAPSHOT_KIND ((struct record_kind){FAMILY_LINUX, SNAPSHOT_VERSION, NO_SUBTYPE})

static inline bool snapshot_is_whole(struct bytes line)
{
    return BYTES_HAVE(line, 0, SNAPSHOT_MARK) &&
           line.length > sizeof SNAPSHOT_MARK SNAPSHOT_END - 1 && line.length <= LONGEST_SNAPSHOT &&
           BYTES_HAVE(line, line.length - (sizeof SNAPSHOT_END - 1), SNAPSHOT_END);
}

enum snapshot_key {
    /* Texts */
    SNAPSHOT_TIME,
    SNAPSHOT_ZONE,
    SNAPSHOT_HOST,
    SNAPSHOT_BOOT,
    SNAPSHOT_MACHINE_TYPE,
    SNAPSHOT_SEQUENCE_CODE,
    SNAPSHOT_LPAR,
    SNAPSHOT_HYPERVISOR,
    SNAPSHOT_GUEST,
    SNAPSHOT_UTILITY_STRING,
    /* Numbers */
    SNAPSHOT_FUNCTION_ID,
    SNAPSHOT_PCHID,
    SNAPSHOT_PORT,
    SNAPSHOT_FUNCTION_TYPE,
    SNAPSHOT_VIRTUAL_FUNCTION,
    SNAPSHOT_VENDOR,
    SNAPSHOT_DEVICE,
    SNAPSHOT_SPEED,
    SNAPSHOT_SAMPLES,
    SNAPSHOT_TOD,
    SNAPSHOT_LOADS,
    SNAPSHOT_STORES,
    SNAPSHOT_STORE_BLOCKS,
    SNAPSHOT_REFRESHES,
    SNAPSHOT_DMA_READ_BYTES,
    SNAPSHOT_DMA_WRITE_BYTES,
    SNAPSHOT_RECEIVED_BYTES,
    SNAPSHOT_RECEIVED_PACKETS,
    SNAPSHOT_TRANSMITTED_BYTES,
    SNAPSHOT_TRANSMITTED_PACKETS,
    SNAPSHOT_WORK_UNITS,
    SNAPSHOT_MOST_WORK_UNITS,
    SNAPSHOT_UNKNOWN_FORMAT,
    SNAPSHOT_KEY_COUNT,
    SNAPSHOT_TEXT_COUNT = SNAPSHOT_FUNCTION_ID
};

/* A key's name, kind and privacy, and the most bytes of its value. */
extern const struct field snapshot_fields[SNAPSHOT_KEY_COUNT];

enum { NETWORK_SLOTS = 4, NETWORK_SLOT_SIZE = 16 };

struct snapshot {
    uint64_t present; /* a bit for each key */
    char texts[SNAPSHOT_TEXT_COUNT][2 * NETWORK_SLOTS * NETWORK_SLOT_SIZE + 1];
    uint64_t numbers[SNAPSHOT_KEY_COUNT];
    /* Decoded from the texts */
    int64_t time;
    uint8_t networks[NETWORK_SLOTS * NETWORK_SLOT_SIZE];
};

static inline bool snapshot_has(const struct snapshot *snapshot, enum snapshot_key key)
{
    return snapshot->present >> key & 1;
}

/* `line` runs from the mark to the end word. Returns NULL, or what is wrong with it. */
const char *snapshot_parse(struct snapshot *snapshot, struct bytes line);

/* Appends a line with its line end. The utility string is written from `networks`. */
void snapshot_append(struct buffer *text, const struct snapshot *snapshot);

/* Shows each key as a section of one field. */
void snapshot_visit(struct bytes line, const struct section_visitor *visitor);
