#include "readers/framings/smf_header.h"

#include "core/ebcdic.h"

enum { FLAGS = 0, TYPE = 1, TIME = 2, DATE = 6, SYSTEM = 10, SUBTYPE = 18 };
enum { HAS_SUBTYPE = 0x40, IS_EXTENDED = 0x20, EXTENDED_TYPE = 126, TRUE_TYPE = 48 };

static bool has_time_and_date(const uint8_t *header)
{
    enum { HUNDREDTHS_IN_A_DAY = 8640000 };
    uint32_t date = load32(header + DATE); /* 0cyydddF */
    if ((date & 0xFE00000F) != 0x0F || load32(header + TIME) >= HUNDREDTHS_IN_A_DAY)
        return false;
    /* Adding 6 to each digit carries out of any that is above 9. */
    uint32_t digits = date >> 4, day = digits & 0xFFF;
    bool is_decimal = (((digits + 0x66666) ^ digits ^ 0x66666) & 0x111110) == 0;
    return is_decimal && day >= 1 && day <= 0x366;
}

static bool is_name_character(uint8_t byte)
{
    unsigned low = byte & 15U;
    if (byte >= 0xC0)
        return low <= 9 && (byte >= 0xF0 || low >= 1U + (byte >= 0xE0));
    return byte == 0x7C || byte == 0x7B || byte == 0x5B; /* @ # $ */
}

static bool has_system(const uint8_t *header)
{
    size_t length = 0;
    while (length < 4 && is_name_character(header[SYSTEM + length]))
        length++;
    for (size_t i = length; i < 4; i++)
        if (header[SYSTEM + i] != EBCDIC_BLANK)
            return false;
    return length > 0;
}

bool smf_header_is_sound(struct bytes at)
{
    return at.length >= SMF_HEADER_SIZE && has_time_and_date(at.data) && has_system(at.data);
}

/* Job records hold a time, date and name that can pass for a header, but not with these flags. */
bool smf_header_stands_out(struct bytes at)
{
    enum { VERSION_BITS = 0x1E };
    return at.length > 0 && (at.data[FLAGS] & VERSION_BITS) == VERSION_BITS &&
           smf_header_is_sound(at);
}

bool smf_header_is_tolerable(struct bytes at)
{
    return at.length >= SMF_HEADER_SIZE && (has_time_and_date(at.data) || has_system(at.data));
}

struct record_kind smf_record_kind(struct bytes record)
{
    struct bytes header = bytes_after(record, RDW_SIZE);
    struct record_kind kind = {FAMILY_SMF, header.data[TYPE], NO_SUBTYPE};
    if (header.data[FLAGS] & HAS_SUBTYPE && header.length >= SUBTYPE + 2)
        kind.minor = load16(header.data + SUBTYPE);
    if (kind.major == EXTENDED_TYPE && header.data[FLAGS] & IS_EXTENDED &&
        header.length >= TRUE_TYPE + 2)
        kind.major = load16(header.data + TRUE_TYPE);
    return kind;
}
