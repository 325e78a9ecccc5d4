/* The synthetic site's systems and functions, and the work that they do. */
#pragma once

#include "readers/layouts/data_formats.h"
#include "readers/layouts/layout.h"
#include "samples/generator.h"

#define SITE_OFFSET HOUR

enum system_name { SYSA, SYSB, SYSC, SYSD, ZVM01, ZVM02, KVMHOST, ZOS_SYSTEM_COUNT = ZVM01 };

struct site_system {
    const char *name, *partition;
    uint16_t machine_type;
    const char *sequence_code;
};

enum rhythm { RHYTHM_ONLINE, RHYTHM_BATCH };

/* What becomes of a function on a site with a history. */
enum fate {
    FATE_STEADY,
    FATE_BUSY_AT_MONTH_END,
    FATE_OLD_CARD,
    FATE_OLD_HOME,
    /* These exist only on such a site. */
    FATE_NEW_CARD,
    FATE_NEW_HOME,
    FATE_THIRD_MACHINE,
    FATE_LINUX_PARTITION,
};

struct site_adapter {
    const char *name;
    uint32_t device_id;
    uint8_t type_code, data_format;
};

struct site_function {
    enum system_name system;
    uint32_t pfid;
    const struct site_adapter *adapter;
    uint16_t pchid;
    uint8_t port;
    const char *network, *owner;
    double busy_rate; /* in MB/s, at the busy time of the first day */
    enum rhythm rhythm;
    double monthly_growth_pct;
    enum fate fate;
};

extern const struct site_system site_systems[];
extern const struct site_function site_functions[];
extern const size_t site_function_count;

/* A copy of a function, with its own ID and adapter. */
struct site_function site_copy(size_t function, unsigned copy);

bool site_has(const struct plan *plan, const struct site_function *function, int64_t instant);

/* What a function does in an interval. */
struct work {
    uint64_t bytes_in, bytes_out;
    uint64_t loads, stores, store_blocks, refreshes, packets_in, packets_out, requests, work_units;
};

enum { MOST_WORK_UNITS = 500000 };

struct work site_work(const struct plan *plan, const struct site_function *function, int64_t start,
                      int64_t length);

/* A number that looks random, and depends only on the arguments. */
uint64_t site_noise(const struct plan *plan, uint64_t first, uint64_t second);

/* Whether an interval holds the moment that lies `share` of the way through the plan. */
bool site_happens(const struct plan *plan, double share, int64_t start, int64_t length);

/* Building records through the layout tables. */
uint64_t tod_of(int64_t instant);
void put_number(uint8_t *section, const struct field *field, uint128 number);
void put_text(uint8_t *section, const struct field *field, const char *text);

/* Fills the body of a record that zpcie does not read, to compress about as real ones do. */
void put_filler(uint8_t *body, size_t length, uint64_t noise);
