#include "reports/measured/drives.h"

#include "mapping/model/parts.h"

void drive_health_add(struct drive_health *drive, const struct sample *sample)
{
    const uint64_t health = COUNT_BIT(COUNT_LIFE_USED_PERCENT) | COUNT_BIT(COUNT_SPARE_PERCENT) |
                            COUNT_BIT(COUNT_MEDIA_ERRORS) | COUNT_BIT(COUNT_CRITICAL_WARNING) |
                            COUNT_BIT(COUNT_TOO_HOT_MINUTES);
    if (!(sample->present & health))
        return;
    drive->is_known = true;
    drive->life_used_pct = sample_real(sample, COUNT_LIFE_USED_PERCENT);
    drive->spare_pct = sample_real(sample, COUNT_SPARE_PERCENT);
    drive->media_errors = sample_real(sample, COUNT_MEDIA_ERRORS);
    drive->warnings = sample_has(sample, COUNT_CRITICAL_WARNING)
                          ? (uint8_t)sample->counts[COUNT_CRITICAL_WARNING]
                          : 0;
    bool was_too_hot = sample_real(sample, COUNT_TOO_HOT_MINUTES) > 0;
    for (unsigned alarm = 0; alarm < DRIVE_ALARM_COUNT; alarm++)
        if (alarm == ALARM_TOO_HOT ? was_too_hot : drive->warnings >> alarm & 1)
            drive->alarm_ends[alarm] = sample_end(sample);
}

unsigned drive_alarms_since(const struct drive_health *drive, int64_t since)
{
    unsigned alarms = 0;
    for (unsigned alarm = 0; alarm < DRIVE_ALARM_COUNT; alarm++)
        if (drive->alarm_ends[alarm] > MAXIMUM(since, 0))
            alarms |= 1U << alarm;
    return alarms;
}

void append_drive_alarms(struct buffer *text, unsigned alarms)
{
    static const char *const names[DRIVE_ALARM_COUNT] = {"warning 0x01",
                                                         "warning 0x02",
                                                         "warning 0x04",
                                                         "memory backup failed",
                                                         "read-only",
                                                         "serious media errors",
                                                         "temperature out of range",
                                                         "spare low",
                                                         "too hot"};
    const char *separator = "";
    for (unsigned alarm = 0; alarm < DRIVE_ALARM_COUNT; alarm++) {
        if (alarms >> alarm & 1) {
            buffer_format(text, "%s%s", separator, names[alarm]);
            separator = ", ";
        }
    }
}
