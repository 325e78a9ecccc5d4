/* Findings as they are gathered: what a planner should know, in plain sentences. */
#pragma once

#include "reports/document/sentences.h"

/* Within one rating, findings come in this order. */
enum finding_kind {
    FINDING_FULL,
    FINDING_FORECAST,
    FINDING_FAILOVER,
    FINDING_SINGLE_CARD,
    FINDING_PEAK,
    FINDING_ONE_OFF,
    FINDING_ASSUMED,
    FINDING_ERROR,
    FINDING_REJECTS,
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
    const struct capacity *capacity;
    ARRAY(struct finding) list;
    struct buffer text; /* of the finding being written */
};

/*
 * Turns `findings->text` into a finding. If its last sentence has no full stop yet, this ends it.
 */
void findings_add(struct findings *findings, enum rating rating, enum finding_kind kind,
                  double urgency, const struct description *subject);
