#include "samples/site.h"

#include "core/map.h"

const struct site_system site_systems[] = {
    [SYSA] = {"SYSA", "ZOSLP1", 0x3931, "0000000000045A01"},
    [SYSB] = {"SYSB", "ZOSLP2", 0x3931, "0000000000045A01"},
    [SYSC] = {"SYSC", "ZOSLP3", 0x3906, "00000000000B7C02"},
    [SYSD] = {"SYSD", "ZOSLP4", 0x9175, "0000000000077B01"},
    [ZVM01] = {"ZVM01", "VMLP1", 0x3931, "0000000000045A01"},
    [ZVM02] = {"ZVM02", "VMLP2", 0x3906, "00000000000B7C02"},
    [KVMHOST] = {"kvmhost1", "LNXLP1", 0x9175, "0000000000077B01"},
};

static const struct site_adapter roce25 = {"RoCE Express3", 0x15B3101E, TYPE_CODE_ROCE_EXPRESS2,
                                           DATA_FORMAT_ETHERNET};
static const struct site_adapter roce10 = {"RoCE Express2", 0x15B31016, TYPE_CODE_ROCE_EXPRESS2,
                                           DATA_FORMAT_ETHERNET};
static const struct site_adapter network_express = {"Network Express", 0x15B3101E,
                                                    TYPE_CODE_NETWORK_HYBRID, DATA_FORMAT_ETHERNET};
static const struct site_adapter ism = {"ISM", 0x101404ED, TYPE_CODE_ISM, DATA_FORMAT_ISM};
static const struct site_adapter zedc = {"Hardware Accelerator", 0x1014044B, TYPE_CODE_ZEDC,
                                         DATA_FORMAT_WORK};
static const struct site_adapter zhyperlink = {"8GB zHyperLink", 0x10140613, TYPE_CODE_SYNCHRONOUS,
                                               DATA_FORMAT_SYNCHRONOUS};
static const struct site_adapter nvme = {"SYNTHETIC NVME 4TB", 0x80860A54, TYPE_CODE_NVME,
                                         DATA_FORMAT_NVME};

/*
 * Without a history each platform has sixteen. ZVM02 has a single RoCE card, and one function of
 * SYSB is idle.
 */
const struct site_function site_functions[] = {
    {SYSA, 0x100, &roce25, 0x140, 1, "NETA", "VTAM", 470, RHYTHM_ONLINE, 3, FATE_STEADY},
    {SYSA, 0x110, &roce25, 0x17C, 1, "NETA", "VTAM", 330, RHYTHM_ONLINE, 3, FATE_STEADY},
    {SYSA, 0x300, &zhyperlink, 0x1C8, 1, "", "IOSAS", 42, RHYTHM_ONLINE, 2, FATE_STEADY},
    {SYSA, 0x304, &zhyperlink, 0x1C8, 2, "", "IOSAS", 38, RHYTHM_ONLINE, 2, FATE_STEADY},
    {SYSA, 0x500, &ism, 0x7E4, 0, "ISMNET", "VTAM", 620, RHYTHM_ONLINE, 4, FATE_STEADY},
    {SYSB, 0x101, &roce25, 0x140, 1, "NETA", "VTAM", 240, RHYTHM_BATCH, 1, FATE_STEADY},
    {SYSB, 0x111, &roce25, 0x17C, 1, "NETA", "VTAM", 240, RHYTHM_BATCH, 1, FATE_STEADY},
    {SYSB, 0x112, &roce25, 0x17C, 1, "NETA", "VTAM", 0, RHYTHM_BATCH, 0, FATE_STEADY},
    {SYSB, 0x301, &zhyperlink, 0x1C8, 1, "", "IOSAS", 24, RHYTHM_BATCH, 0, FATE_STEADY},
    {SYSB, 0x501, &ism, 0x7E4, 0, "ISMNET", "VTAM", 410, RHYTHM_BATCH, 1, FATE_STEADY},
    {SYSC, 0x020, &zedc, 0x1E0, 0, "", "FPGHWAM", 330, RHYTHM_BATCH, 0, FATE_BUSY_AT_MONTH_END},
    {SYSC, 0x021, &zedc, 0x1FC, 0, "", "FPGHWAM", 310, RHYTHM_BATCH, 0, FATE_BUSY_AT_MONTH_END},
    {SYSC, 0x100, &roce10, 0x140, 1, "NETB", "VTAM", 150, RHYTHM_ONLINE, 0, FATE_STEADY},
    {SYSC, 0x110, &roce10, 0x17C, 1, "NETB", "VTAM", 150, RHYTHM_ONLINE, 0, FATE_OLD_CARD},
    {SYSC, 0x500, &ism, 0x7E4, 0, "ISMNET", "VTAM", 140, RHYTHM_ONLINE, 0, FATE_STEADY},
    {SYSC, 0x501, &ism, 0x7E4, 0, "ISMNET", "VTAM", 60, RHYTHM_BATCH, 0, FATE_STEADY},
    {ZVM01, 0x120, &roce25, 0x140, 1, "NETA", "LINUX01", 700, RHYTHM_ONLINE, 11, FATE_STEADY},
    {ZVM01, 0x121, &roce25, 0x140, 1, "NETA", "LINUX02", 260, RHYTHM_ONLINE, 5, FATE_STEADY},
    {ZVM01, 0x122, &roce25, 0x140, 1, "NETA", "LINUX03", 130, RHYTHM_BATCH, 0, FATE_STEADY},
    {ZVM01, 0x130, &roce25, 0x17C, 1, "NETA", "LINUX01", 210, RHYTHM_ONLINE, 12, FATE_STEADY},
    {ZVM01, 0x131, &roce25, 0x17C, 1, "NETA", "LINUX02", 120, RHYTHM_ONLINE, 5, FATE_STEADY},
    {ZVM01, 0x132, &roce25, 0x17C, 1, "NETA", "LINUX03", 130, RHYTHM_BATCH, 0, FATE_STEADY},
    {ZVM01, 0x510, &ism, 0x7E4, 0, "ISMNET", "LINUX01", 480, RHYTHM_ONLINE, 15, FATE_STEADY},
    {ZVM01, 0x511, &ism, 0x7E4, 0, "ISMNET", "LINUX02", 150, RHYTHM_ONLINE, 5, FATE_STEADY},
    {ZVM01, 0x600, &nvme, 0x204, 0, "", "SYSTEM", 520, RHYTHM_BATCH, 2, FATE_STEADY},
    {ZVM01, 0x601, &nvme, 0x208, 0, "", "SYSTEM", 260, RHYTHM_ONLINE, 2, FATE_STEADY},
    {ZVM02, 0x030, &zedc, 0x1E0, 0, "", "LINUX11", 130, RHYTHM_BATCH, 0, FATE_STEADY},
    {ZVM02, 0x031, &zedc, 0x1FC, 0, "", "LINUX12", 50, RHYTHM_ONLINE, 0, FATE_STEADY},
    {ZVM02, 0x120, &roce10, 0x140, 1, "NETB", "LINUX11", 110, RHYTHM_ONLINE, 3, FATE_STEADY},
    {ZVM02, 0x121, &roce10, 0x140, 1, "NETB", "LINUX12", 70, RHYTHM_BATCH, 0, FATE_STEADY},
    {ZVM02, 0x122, &roce10, 0x140, 1, "NETB", "LINUX13", 120, RHYTHM_BATCH, 0, FATE_OLD_HOME},
    {ZVM02, 0x510, &ism, 0x7E4, 0, "ISMNET", "LINUX11", 90, RHYTHM_ONLINE, 0, FATE_STEADY},
    {SYSC, 0x118, &roce10, 0x1BC, 1, "NETB", "VTAM", 150, RHYTHM_ONLINE, 0, FATE_NEW_CARD},
    {ZVM01, 0x123, &roce25, 0x140, 1, "NETA", "LINUX13", 60, RHYTHM_BATCH, 0, FATE_NEW_HOME},
    {ZVM01, 0x133, &roce25, 0x17C, 1, "NETA", "LINUX13", 60, RHYTHM_BATCH, 0, FATE_NEW_HOME},
    {SYSD, 0x200, &network_express, 0x1A0, 1, "NETA", "VTAM", 210, RHYTHM_ONLINE, 0,
     FATE_THIRD_MACHINE},
    {SYSD, 0x201, &network_express, 0x1A1, 1, "NETB", "VTAM", 90, RHYTHM_BATCH, 0,
     FATE_THIRD_MACHINE},
    {SYSD, 0x210, &network_express, 0x1B4, 1, "NETA", "VTAM", 210, RHYTHM_ONLINE, 0,
     FATE_THIRD_MACHINE},
    {SYSD, 0x211, &network_express, 0x1B5, 1, "NETB", "VTAM", 90, RHYTHM_BATCH, 0,
     FATE_THIRD_MACHINE},
    {KVMHOST, 0x220, &network_express, 0x1A0, 1, "NETA", "", 380, RHYTHM_ONLINE, 0,
     FATE_LINUX_PARTITION},
    {KVMHOST, 0x230, &network_express, 0x1B4, 1, "NETA", "", 380, RHYTHM_ONLINE, 0,
     FATE_LINUX_PARTITION},
};

const size_t site_function_count = LENGTH_OF(site_functions);

const char *synthetic_zvm_name(size_t zvm_system)
{
    return site_systems[ZVM01 + zvm_system].name;
}

struct site_function site_copy(size_t function, unsigned copy)
{
    struct site_function copied = site_functions[function];
    copied.pfid += copy << 12;
    copied.pchid = (uint16_t)(copied.pchid + (copy % 32 << 11));
    return copied;
}

bool site_has(const struct plan *plan, const struct site_function *function, int64_t instant)
{
    const int64_t card_replaced = 31 * DAY, guest_relocated = 50 * DAY;
    int64_t time = instant - plan->start;
    if (!plan->has_history)
        return function->fate < FATE_NEW_CARD;
    if (function->fate == FATE_OLD_CARD || function->fate == FATE_NEW_CARD)
        return (time < card_replaced) == (function->fate == FATE_OLD_CARD);
    if (function->fate == FATE_OLD_HOME || function->fate == FATE_NEW_HOME)
        return (time < guest_relocated) == (function->fate == FATE_OLD_HOME);
    return true;
}

uint64_t site_noise(const struct plan *plan, uint64_t first, uint64_t second)
{
    uint8_t bytes[24];
    store_big_endian(bytes, 8, plan->seed);
    store_big_endian(bytes + 8, 8, first);
    store_big_endian(bytes + 16, 8, second);
    return hash_bytes(bytes, sizeof bytes);
}

bool site_happens(const struct plan *plan, double share, int64_t start, int64_t length)
{
    int64_t moment = plan->start + (int64_t)(share * (double)plan->length);
    return moment >= start && moment < start + length;
}

/* From 1 - spread to 1 + spread. */
static double wobble(uint64_t noise, double spread)
{
    return 1 + spread * ((double)(noise % 2001) / 1000 - 1);
}

/* Only the four basic operations are used, so that every machine gets the same digits. */
static double load_at(const struct plan *plan, const struct site_function *function,
                      int64_t instant)
{
    static const uint8_t percent_by_hour[][24] = {
        [RHYTHM_ONLINE] = {17, 15, 14, 14, 16, 20, 30, 52, 80, 96, 100, 96,
                           82, 88, 97, 93, 80, 62, 46, 38, 33, 28, 23,  19},
        [RHYTHM_BATCH] = {92, 100, 97, 85, 62, 38, 24, 20, 22, 25, 26, 25,
                          28, 26,  25, 25, 27, 30, 36, 48, 62, 74, 84, 90},
    };
    int64_t local = instant + SITE_OFFSET, hour = floor_remainder(local, DAY) / HOUR;
    const uint8_t *percents = percent_by_hour[function->rhythm];
    double load = (percents[hour] + (percents[(hour + 1) % 24] - percents[hour]) *
                                        (double)floor_remainder(local, HOUR) / HOUR) /
                  100;
    if (weekday_of(local) >= 5)
        load *= function->rhythm == RHYTHM_ONLINE ? 0.38 : 0.8;
    if (plan->has_history && function->fate == FATE_BUSY_AT_MONTH_END &&
        date_of(local + 2 * DAY).day <= 2)
        load *= 1.75;
    load *= 1 + function->monthly_growth_pct / 100 * (double)(instant - plan->start) /
                    (double)(30 * DAY);
    uint64_t identity = (uint64_t)function->system << 32 | function->pfid;
    return load * wobble(site_noise(plan, identity, (uint64_t)instant), 0.1) *
           wobble(site_noise(plan, function->system, (uint64_t)(local / DAY)), 0.04);
}

struct work site_work(const struct plan *plan, const struct site_function *function, int64_t start,
                      int64_t length)
{
    uint64_t out = (uint64_t)(function->busy_rate * 1000 * (double)length *
                              load_at(plan, function, start + length / 2));
    uint64_t in = function->adapter == &zedc ? out * 2 / 9 : out * 5 / 8;
    if (function->adapter == &zhyperlink) {
        in = out / 4096 * 4096;
        out = in / 4096 / 8 * 4096;
    }
    /* Linux drives a function with fewer loads than z/OS does, and with more refreshes. */
    bool is_linux = function->system >= ZVM01;
    return (struct work){
        .bytes_in = in,
        .bytes_out = out,
        .loads = out / (is_linux ? 410000 : 61000),
        .stores = out / (is_linux ? 23000 : 17000),
        .store_blocks = out / (is_linux ? 52000 : 94000),
        .refreshes = out / (is_linux ? 130000 : 2900000),
        .packets_in = in / (is_linux ? 1100 : 1900),
        .packets_out = out / (is_linux ? 1450 : 2600),
        .requests = function->adapter == &zhyperlink ? (in + out) / 4096 : out / 58000,
        .work_units = out / 2000,
    };
}

uint64_t tod_of(int64_t instant)
{
    return TOD_AT_1970 + (uint64_t)instant * 1000 * TOD_PER_MICROSECOND;
}

void put_number(uint8_t *section, const struct field *field, uint128 number)
{
    store_big_endian(section + field->offset, field->width, number);
}

void put_text(uint8_t *section, const struct field *field, const char *text)
{
    ebcdic_encode(text, section + field->offset, field->width);
}

void put_filler(uint8_t *body, size_t length, uint64_t noise)
{
    static const char *const names[] = {
        "\xC3\xC9\xC3\xE2\xD7\xD9\xD6\xC4", "\xC4\xC2\xF2\xC1\xD4\xE2\xE3\xD9",
        "\xC2\xC1\xE3\xC3\xC8\x40\x40\x40", "\x40\x40\x40\x40\x40\x40\x40\x40"};
    memset(body, 0, length);
    for (size_t at = 0; at + 8 <= length; at += 8) {
        noise = noise * 6364136223846793005U + 1442695040888963407U;
        if (noise >> 61 == 0)
            memcpy(body + at, names[noise >> 40 & 3], 8);
        else if (noise >> 61 <= 3)
            store_big_endian(body + at, 8, (noise >> 30 & 0xFFFFFF) >> (noise >> 56 & 15));
    }
}
