/* The counts that `compare` sets side by side. Each is a column of the common model. */
#pragma once

#include "mapping/model/model.h"

/* A zeroed list stands for the usual metrics. */
struct metrics {
    size_t count;
    const struct column *columns[COUNT_KINDS];
};

struct metrics usual_metrics(void);

/* Returns false with a `complaint` that lists the metrics, if the list has another word. */
bool metrics_parse(const char *list, struct metrics *metrics, struct buffer *complaint);

static inline enum count metric_count(const struct column *metric)
{
    return binding_of(metric)->count;
}
