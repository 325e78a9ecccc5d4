/* What a planner should know, in plain sentences, worst first. */
#pragma once

#include "reports/document/sentences.h"
#include "reports/measured/health.h"

/* Within one rating, findings come in this order. */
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
    enum rating rating;
    enum finding_kind kind;
    double urgency; /* among those of its kind; highest first */
    const struct description *subject;
    size_t arrival;
    struct buffer text;
};

struct findings {
    const struct settings *settings;
    ARRAY(struct finding) list;
    struct buffer text; /* of the finding being written */
    bool failed;
};

/* Makes a finding of the findings's text. */
void findings_add(struct findings *findings, enum rating rating, enum finding_kind kind,
                  double urgency, const struct description *subject);

void find_in_port(struct findings *findings, const struct port_view *view);
void find_in_function(struct findings *findings, const struct function_health *function);
void find_in_trouble(struct findings *findings, const struct trouble *trouble);
