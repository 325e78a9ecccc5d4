/* Each platform's part of the load, Linux included: in all, over time, and as a sentence. */
#pragma once

#include "reports/measured/compare.h"

/* What stands for each platform's load in one or more open groups. */
struct platform_loads {
    struct series of[PLATFORM_COUNT];
};

void platform_loads_add(struct platform_loads *loads, const struct compared_group *group);
void platform_loads_free(struct platform_loads *loads);

/*
 * All are NaN unless z/OS and z/VM both measured load in a common window. That of Linux also is if
 * it measured none.
 */
struct platform_shares {
    int64_t start;
    double pct[PLATFORM_COUNT];
};

/* The comparison must be over the whole of the data. */
struct platform_shares platform_shares_find(const struct comparison *comparison,
                                            const struct platform_loads *loads);

struct share_history {
    const char *unit; /* `day`, `week` or `month` */
    ARRAY(struct platform_shares) periods;
};

/* The caller frees `periods`. */
struct share_history share_history_find(const struct comparison *comparison,
                                        const struct platform_loads *loads);

/* `z/OS has 45.2%, z/VM 40.1% and Linux 14.7%` */
void append_shares(struct buffer *text, struct platform_shares shares);

/*
 * Says which platform moves more data, by how much, and which way that is going; or why that cannot
 * be said. The groups must be open. Returns z/VM's share, or NaN if it drew no conclusion.
 */
double append_lead(struct buffer *text, const struct comparison *comparison);
