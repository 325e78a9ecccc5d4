#include "reports/planning/verdict/judging.h"

static void add_missing(struct port_verdict *verdict, const struct system *system)
{
    for (size_t i = 0; i < verdict->missing.count; i++)
        if (verdict->missing.items[i] == system->key)
            return;
    APPEND(verdict->missing, system->key);
}

static void judge_silences(const struct judging *judging)
{
    for (size_t i = 0; i < judging->site->silences.count; i++) {
        const struct silence *silence = &judging->site->silences.items[i];
        if (silence->port != judging->port->measured || is_higher(NOTABLE_SHARE, silence->share))
            continue;
        struct concern concern =
            concern_now(judging, CONCERN_SILENT, RATING_WARNING, 100 * silence->share);
        concern.system = silence->system;
        APPEND(judging->verdict->concerns, concern);
        add_missing(judging->verdict, silence->system);
    }
}

/* A user that a what-if has made up has no data to miss. */
static bool is_missing_at_end(const struct flow *flow, const struct ports *ports)
{
    const struct system *system = flow->user ? flow->user->system : NULL;
    int64_t lag = MAXIMUM(LONGEST_LAG, ports->grid.settings->every), now = ports_now(ports);
    if (!system || system->covered.count == 0 || flow->kind != FLOW_MEASURED ||
        flow->life.end < now)
        return false;
    return system_silence(system, ports) > lag ||
           (flow->unmeasured &&
            coverage_seconds(flow->unmeasured, now - 2 * lag, now) * SECOND > (double)lag);
}

void judge_missing(const struct judging *judging)
{
    struct flow_range flows = own_flows(judging->subject);
    judge_silences(judging);
    for (size_t i = 0; i < flows.count; i++)
        if (is_missing_at_end(&flows.items[i], judging->ports))
            add_missing(judging->verdict, flows.items[i].user->system);
}
