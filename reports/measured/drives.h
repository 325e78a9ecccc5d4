/* What an NVMe drive has said of its health. */
#pragma once

#include "core/buffer.h"
#include "mapping/model/sample.h"

/* The first eight are the bits of `critical_warning`, the lowest first. */
enum { ALARM_TOO_HOT = 8, DRIVE_ALARM_COUNT };

/* A zeroed one has said nothing. */
struct drive_health {
    bool is_known;
    double life_used_pct, spare_pct, media_errors; /* as last reported, or NaN */
    unsigned warnings;                             /* likewise */
    int64_t alarm_ends[DRIVE_ALARM_COUNT];         /* of the last row that had each, or 0 */
};

void drive_health_add(struct drive_health *drive, const struct sample *sample);

/* A bit for each alarm that was on after `since`. */
unsigned drive_alarms_since(const struct drive_health *drive, int64_t since);

/* Appends them as `temperature out of range, read-only`. */
void append_drive_alarms(struct buffer *text, unsigned alarms);
