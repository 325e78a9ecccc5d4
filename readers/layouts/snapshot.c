#include "readers/layouts/snapshot.h"

#include <inttypes.h>

#include "core/clock.h"
#include "core/number.h"
#include "core/text.h"

#define KEY(name, width, ...)                       \
    {                                               \
        name, 0, width, .kind = FIELD_##__VA_ARGS__ \
    }

const struct field snapshot_fields[SNAPSHOT_KEY_COUNT] = {
    [SNAPSHOT_TIME] = KEY("time", 32, TEXT, PUBLIC),
    [SNAPSHOT_ZONE] = KEY("zone", 5, TEXT, PUBLIC),
    [SNAPSHOT_HOST] = KEY("host", 64, TEXT, NAMES_SYSTEM),
    [SNAPSHOT_BOOT] = KEY("boot", 40, TEXT, NAMES_BOOT),
    [SNAPSHOT_MACHINE_TYPE] = KEY("machine_type", 8, TEXT, PUBLIC),
    [SNAPSHOT_SEQUENCE_CODE] = KEY("sequence_code", 16, TEXT, NAMES_MACHINE),
    [SNAPSHOT_LPAR] = KEY("lpar", 16, TEXT, NAMES_PARTITION),
    [SNAPSHOT_HYPERVISOR] = KEY("hypervisor", 8, TEXT, PUBLIC),
    [SNAPSHOT_GUEST] = KEY("guest", 16, TEXT, NAMES_USER),
    [SNAPSHOT_UTILITY_STRING] = KEY("util_string", 128, TEXT, NAMES_NETWORK),
    [SNAPSHOT_FUNCTION_ID] = KEY("function_id", 4, HEX, PUBLIC),
    [SNAPSHOT_PCHID] = KEY("pchid", 2, HEX, PUBLIC),
    [SNAPSHOT_PORT] = KEY("port", 1, UNSIGNED, PUBLIC),
    [SNAPSHOT_FUNCTION_TYPE] = KEY("pft", 1, HEX, PUBLIC),
    [SNAPSHOT_VIRTUAL_FUNCTION] = KEY("vfn", 2, HEX, PUBLIC),
    [SNAPSHOT_VENDOR] = KEY("vendor", 2, HEX, PUBLIC),
    [SNAPSHOT_DEVICE] = KEY("device", 2, HEX, PUBLIC),
    [SNAPSHOT_SPEED] = KEY("speed", 4, UNSIGNED, PUBLIC),
    [SNAPSHOT_SAMPLES] = KEY("samples", 4, UNSIGNED, PUBLIC),
    [SNAPSHOT_TOD] = KEY("tod", 8, HEX, PUBLIC),
    [SNAPSHOT_LOADS] = KEY("loads", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_STORES] = KEY("stores", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_STORE_BLOCKS] = KEY("store_blocks", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_REFRESHES] = KEY("refreshes", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_DMA_READ_BYTES] = KEY("dma_read_bytes", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_DMA_WRITE_BYTES] = KEY("dma_write_bytes", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_RECEIVED_BYTES] = KEY("received_bytes", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_RECEIVED_PACKETS] = KEY("received_packets", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_TRANSMITTED_BYTES] = KEY("transmitted_bytes", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_TRANSMITTED_PACKETS] = KEY("transmitted_packets", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_WORK_UNITS] = KEY("work_units", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_MOST_WORK_UNITS] = KEY("most_work_units", 8, UNSIGNED, PUBLIC),
    [SNAPSHOT_UNKNOWN_FORMAT] = KEY("unknown_format", 1, UNSIGNED, PUBLIC),
};

static struct bytes take_until(struct bytes *rest, char separator)
{
    const uint8_t *end = memchr(rest->data, separator, rest->length);
    struct bytes part = bytes_first(*rest, end ? (size_t)(end - rest->data) : rest->length);
    *rest = bytes_after(*rest, part.length + 1);
    return part;
}

/* SNAPSHOT_KEY_COUNT if there is none. Keys come in order, so the search starts at `likely`. */
static size_t find_key(struct bytes name, size_t likely)
{
    for (size_t i = 0; i < SNAPSHOT_KEY_COUNT; i++) {
        size_t key = (likely + i) % SNAPSHOT_KEY_COUNT;
        if (strlen(snapshot_fields[key].name) == name.length &&
            bytes_match(name, 0, snapshot_fields[key].name, name.length))
            return key;
    }
    return SNAPSHOT_KEY_COUNT;
}

static bool take_value(struct snapshot *snapshot, size_t key, struct bytes value)
{
    const struct field *field = &snapshot_fields[key];
    char digits[NUMBER_TEXT_SIZE];
    bool is_text = key < SNAPSHOT_TEXT_COUNT;
    char *text = is_text ? snapshot->texts[key] : digits;
    if (snapshot_has(snapshot, (enum snapshot_key)key) || value.length == 0 ||
        value.length > (is_text ? field->width : sizeof digits - 1))
        return false;
    memcpy(text, value.data, value.length);
    text[value.length] = '\0';
    snapshot->present |= UINT64_C(1) << key;
    if (is_text)
        return true;
    uint64_t highest = UINT64_MAX >> (64 - 8 * field->width);
    if (field->kind == FIELD_HEX)
        return parse_hex(text, highest, &snapshot->numbers[key]);
    uint128 number = 0;
    bool is_number = parse_count(text, &number) && number <= highest;
    snapshot->numbers[key] = (uint64_t)number;
    return is_number;
}

static bool decode_networks(struct snapshot *snapshot)
{
    const char *digits = snapshot->texts[SNAPSHOT_UTILITY_STRING];
    for (size_t i = 0; digits[2 * i]; i++) {
        uint64_t byte;
        if (!digits[2 * i + 1] ||
            !parse_hex((char[]){digits[2 * i], digits[2 * i + 1], '\0'}, UINT8_MAX, &byte))
            return false;
        snapshot->networks[i] = (uint8_t)byte;
    }
    return true;
}

const char *snapshot_parse(struct snapshot *snapshot, struct bytes line)
{
    *snapshot = (struct snapshot){0};
    for (size_t i = 0; i < line.length; i++)
        if (line.data[i] < ' ' || line.data[i] > '~')
            return "has bytes that are not text";
    /* Words without a value, and keys of later releases, are passed over. */
    for (size_t likely = 0; line.length > 0;) {
        struct bytes value = take_until(&line, ' ');
        size_t key = find_key(take_until(&value, '='), likely);
        if (key < SNAPSHOT_KEY_COUNT && !take_value(snapshot, key, value))
            return "has a value that makes no sense, or has it twice";
        likely = key < SNAPSHOT_KEY_COUNT ? key + 1 : likely;
    }
    bool is_local = false;
    if (!parse_instant(snapshot->texts[SNAPSHOT_TIME], &snapshot->time, &is_local) || is_local ||
        !snapshot_has(snapshot, SNAPSHOT_HOST))
        return "lacks its time or host";
    if (snapshot_has(snapshot, SNAPSHOT_SAMPLES) &&
        !(snapshot_has(snapshot, SNAPSHOT_TOD) && snapshot_has(snapshot, SNAPSHOT_FUNCTION_ID)))
        return "has counters without their function or clock";
    return decode_networks(snapshot) ? NULL : "has a util_string that is not hexadecimal";
}

static void append_networks(struct buffer *text, const struct snapshot *snapshot)
{
    size_t length = sizeof snapshot->networks;
    while (length > 1 && (snapshot->networks[length - 1] & ~EBCDIC_BLANK) == 0)
        length--;
    for (size_t i = 0; i < length; i++)
        buffer_format(text, "%02x", snapshot->networks[i]);
}

void snapshot_append(struct buffer *text, const struct snapshot *snapshot)
{
    buffer_format(text, SNAPSHOT_MARK "%d", SNAPSHOT_VERSION);
    for (enum snapshot_key key = 0; key < SNAPSHOT_KEY_COUNT; key++) {
        const struct field *field = &snapshot_fields[key];
        if (!snapshot_has(snapshot, key))
            continue;
        buffer_format(text, " %s=", field->name);
        if (key == SNAPSHOT_UTILITY_STRING)
            append_networks(text, snapshot);
        else if (key < SNAPSHOT_TEXT_COUNT)
            buffer_append_text(text, snapshot->texts[key]);
        else if (field->kind == FIELD_HEX)
            buffer_format(text, "0x%0*" PRIx64, 2 * field->width, snapshot->numbers[key]);
        else
            buffer_format(text, "%" PRIu64, snapshot->numbers[key]);
    }
    buffer_append_text(text, SNAPSHOT_END "\n");
}

void snapshot_visit(struct bytes line, const struct section_visitor *visitor)
{
    struct snapshot snapshot;
    snapshot_parse(&snapshot, line);
    for (enum snapshot_key key = 0; key < SNAPSHOT_KEY_COUNT; key++) {
        const struct field *field = &snapshot_fields[key];
        if (!snapshot_has(&snapshot, key))
            continue;
        uint8_t number[sizeof(uint64_t)];
        struct bytes value = {number, field->width};
        if (key < SNAPSHOT_TEXT_COUNT)
            value.data = (const uint8_t *)snapshot.texts[key];
        else
            store_big_endian(number, field->width, snapshot.numbers[key]);
        visitor->visit(visitor->context, &(struct layout){"snapshot", &field, 1},
                       (struct section){.bytes = value}, -1);
    }
}
