#include "reports/measured/system_status.h"

#include "mapping/archiving/presence.h"
#include "mapping/model/model.h"
#include "reports/measured/roster.h"
#include "reports/statistics/strays.h"

void system_status_table(struct table *table)
{
    static const struct column columns[] = {
        COLUMN("start", INSTANT, NONE, "Start of the system's data"),
        COLUMN("end", INSTANT, NONE, "End of its data"),
        COLUMN("coverage_pct", REAL, PERCENT, "Share of the time between them that is not missing"),
        COLUMN("gaps", COUNT, NONE,
               "Times in it for which over half a slot of 15 minutes is missing"),
        COLUMN("status", TEXT, NONE, "ok, overdue or retired"),
    };
    static const struct highlight tones[] = {
        {"status", "overdue", TONE_BAD}, {"status", "ok", TONE_GOOD}, {0}};
    table_init(table, "systems", "!system,!status,!end,coverage_pct,gaps,start,platform,machine");
    table->tones = tones;
    model_add_columns(table, "platform,machine,system");
    TABLE_ADD_COLUMNS(table, columns);
}

struct gathering {
    struct ports ports;
    struct time_span wanted;
};

static bool take_stretch(void *context, const struct sample *sample)
{
    struct gathering *gathering = context;
    return sample->start < gathering->wanted.start || sample->start >= gathering->wanted.end ||
           ports_add_presence(&gathering->ports, sample);
}

static bool gather(struct gathering *gathering, struct history *history, struct map *functions,
                   const struct settings *settings)
{
    ports_init(&gathering->ports, settings);
    gathering->ports.drops_load = true;
    if (!presence_replay(history, functions, take_stretch, gathering))
        return false;
    ports_finish(&gathering->ports);
    return true;
}

/*
 * A record with a date in the future would keep its system from ever being overdue. But a short
 * stretch at the end that is not in the future is a system that has just come back.
 */
static bool gather_without_strays(struct gathering *gathering, struct history *history,
                                  struct map *functions, const struct settings *settings)
{
    if (!gather(gathering, history, functions, settings))
        return false;
    const coverage *covered = &gathering->ports.covered;
    if (covered->count == 0)
        return true;
    struct settings silently = *settings;
    silently.diagnostics = (struct diagnostics){0};
    struct time_span all = coverage_extent(covered), kept = without_strays(covered, &silently);
    kept.end = MAXIMUM(kept.end, settings->as_of + DAY);
    if (kept.start == all.start && kept.end >= all.end)
        return true;
    diagnose_note(&settings->diagnostics,
                  "a little data lies more than a week from the rest, and is left out of the "
                  "status; `zpcie info` shows each file's times");
    ports_free(&gathering->ports);
    gathering->wanted = kept;
    return gather(gathering, history, functions, settings);
}

static bool add_system(struct table *table, const struct system *system, int64_t due)
{
    struct time_span life = coverage_extent(&system->covered);
    double missing = coverage_seconds(&system->missing, life.start, life.end) * SECOND;
    bool is_overdue = system->fate == SYSTEM_EXPECTED && life.end < due;
    model_set_description(table, system->key);
    table_set(table, "start", value_instant(life.start));
    table_set(table, "end", value_instant(life.end));
    table_set(table, "coverage_pct",
              value_real(100 - 100 * missing / (double)(life.end - life.start)));
    table_set(table, "gaps", value_count(ARRAY_COUNT_UNTIL(system->missing, start, life.end - 1)));
    table_set(table, "status",
              value_text(system->fate == SYSTEM_RETIRED ? "retired"
                         : is_overdue                   ? "overdue"
                                                        : "ok"));
    table_end_row(table);
    return is_overdue;
}

static void add_systems(struct table *table, struct ports *ports, int64_t patience,
                        bool *is_any_overdue)
{
    const struct settings *settings = ports->grid.settings;
    struct name_list overdue = {0};
    struct roster roster;
    roster_make(&roster, ports);
    for (size_t i = 0; i < roster.systems.count; i++)
        if (add_system(table, roster.systems.items[i], settings->as_of - patience))
            name_list_add(&overdue, roster.systems.items[i]->key->system);
    roster_note_systems(&roster);
    *is_any_overdue = overdue.count > 0;
    if (*is_any_overdue)
        diagnose_note(&settings->diagnostics,
                      "the data of %s ends more than %s before %s %s; " MISSING_REMEDY,
                      name_list_text(&overdue), duration_text(patience).text,
                      zone_text(&settings->zone, settings->as_of / MINUTE * MINUTE).text,
                      zone_name(&settings->zone));
    buffer_free(&overdue.names);
    roster_free(&roster);
}

bool system_status_fill(struct table *table, struct history *history,
                        const struct settings *settings, int64_t patience, bool *is_any_overdue)
{
    struct gathering gathering = {.wanted = ALL_TIME};
    struct map functions = MAP_OF(struct description, struct description);
    bool is_gathered = gather_without_strays(&gathering, history, &functions, settings);
    if (is_gathered)
        add_systems(table, &gathering.ports, patience, is_any_overdue);
    ports_free(&gathering.ports);
    map_clear(&functions, NULL);
    return is_gathered && !table->failed;
}
