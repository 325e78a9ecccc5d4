/* What a record says of a function's state beyond its `status`. Only `inventory` shows it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum enabled { ENABLED_UNKNOWN, ENABLED_YES, ENABLED_NO };

/* A zeroed one says nothing. */
struct function_flags {
    bool has_state;
    uint8_t enabled;
    uint32_t state; /* z/VM's RPCICFLG; or z/OS's R749PFFL, followed by R749PFF1 */
};
