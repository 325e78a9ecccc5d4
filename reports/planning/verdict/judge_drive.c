#include "reports/planning/verdict/judging.h"

static void add_concern(const struct judging *judging, const struct port_member *member,
                        enum concern_kind kind, bool is_critical, unsigned alarms)
{
    struct concern concern = concern_now(
        judging, kind, is_critical ? RATING_CRITICAL : RATING_WARNING, member->drive.life_used_pct);
    concern.drive = member;
    concern.alarms = alarms;
    APPEND(judging->verdict->concerns, concern);
}

/* The recent time starts with a slot, so that joined rows tell the same as single ones. */
static void judge_member(const struct judging *judging, const struct port_member *member,
                         bool is_latest)
{
    const struct drive_health *drive = &member->drive;
    const struct grid *grid = judging->subject->grid;
    size_t first = grid_find(grid, judging->subject->now - RECENT_TIME);
    unsigned alarms = drive_alarms_since(drive, grid->slots.items[first].start);
    unsigned lasting = is_latest ? drive->warnings : 0;
    if (alarms | lasting)
        add_concern(judging, member, CONCERN_DRIVE_ALARM, lasting != 0, alarms | lasting);
    if (is_latest && (drive->life_used_pct >= WORN_PCT || drive->spare_pct <= LOW_SPARE_PCT ||
                      drive->media_errors > 0))
        add_concern(judging, member, CONCERN_WEAR, drive->life_used_pct >= 100, 0);
}

/* A drive that has changed its owner is several members, of which the latest knows its state. */
static bool has_later_member(const struct port *port, size_t index)
{
    int64_t pfid = port->members.items[index]->key.pfid;
    for (size_t i = index + 1; i < port->members.count; i++)
        if (port->members.items[i]->drive.is_known && port->members.items[i]->key.pfid == pfid)
            return true;
    return false;
}

void judge_drive(const struct judging *judging)
{
    if (!judging->port->measured || port_is_retired(judging->port))
        return;
    const struct port *port = judging->port->measured->port;
    for (size_t i = 0; i < port->members.count; i++)
        if (port->members.items[i]->drive.is_known)
            judge_member(judging, port->members.items[i], !has_later_member(port, i));
}
