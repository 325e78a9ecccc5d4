/* What a planner should know, in plain sentences, worst first. */
#pragma once

#include "reports/document/sentences.h"
#include "reports/measured/health.h"

/* Within one gravity, findings come in this order. */
enum finding_kind {
    FINDING_FULL,
    FINDING_FORECAST,
    FINDING_FAILOVER,
    FINDING_SINGLE_CARD,
    FINDING_PEAK,
    FINDING_ASSUMED,
    FINDING_ERROR,
    FINDING_WEAR,
    FINDING_DATA,
    FINDING_RETIRED,
    FINDING_IDLE
};

struct finding {
    enum gravity gravity;
    enum finding_kind kind;
    double urgency; /* among those of its kind; highest first */
    const struct description *subject;
    size_t arrival;
    struct buffer text;
};

struct finder {
    const struct settings *settings;
    ARRAY(struct finding) findings;
    struct buffer text; /* of the finding being written */
    bool failed;
};

/* Makes a finding of the finder's text. */
void finder_keep(struct finder *finder, enum gravity gravity, enum finding_kind kind,
                 double urgency, const struct description *subject);

void find_in_port(struct finder *finder, const struct port_view *view);
void find_in_function(struct finder *finder, const struct function_health *function);
void find_in_trouble(struct finder *finder, const struct trouble *trouble);
