/* All that a planner should know, worst first: the concerns, and what the figures lack. */
#pragma once

#include "mapping/dataset/troubles.h"
#include "reports/measured/health.h"
#include "reports/planning/verdict/capacity.h"

/* Within one rating, findings come in this order. */
enum finding_kind {
    FINDING_CONCERN,
    FINDING_ASSUMED,
    FINDING_ERROR, /* one that is no concern, mostly because it has ended */
    FINDING_WRONG_SPEED,
    FINDING_IMPOSSIBLE,
    FINDING_UNMEASURED,
    FINDING_INCOMPLETE,
    FINDING_RETIRED,
    FINDING_IDLE,
};

struct finding {
    enum rating rating;
    enum finding_kind kind;
    const struct description *subject;
    double size; /* such as a share or a number of hours; the largest of a kind comes first */
    /* Whichever of these it is about */
    const struct port_view *view;
    const struct concern *concern;
    const struct trouble *trouble;
};

typedef ARRAY(struct finding) finding_list;

/* For the ports that are shown. The caller frees the list. */
finding_list findings_make(const struct capacity *capacity, const struct health *health,
                           const struct troubles *troubles);
