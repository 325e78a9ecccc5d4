/* Each step of planning, on a site whose second card is replaced after three of six weeks. */
#include "tests/support/testing.h"

#include "reports/planning/changes/what_if.h"
#include "reports/planning/demand/failover.h"
#include "reports/planning/demand/replay.h"
#include "reports/planning/verdict/capacity.h"
#include "tests/support/forms.h"

enum { KEPT, OLD, NEW, PORT_COUNT };
enum { HOURS = 6 * 7 * 24, SWAP = HOURS / 2 };

#define ONE_PERCENT (25e9 / 8 * 3600 / 100)

static const struct use {
    const char *system;
    size_t port, from, until;
    double percent;
} uses[] = {{"SYSA", KEPT, 0, HOURS, 10},
            {"SYSA", OLD, 0, SWAP, 30},
            {"SYSA", NEW, SWAP, HOURS, 30},
            {"SYSB", KEPT, 0, HOURS - 48, 20}};

struct site_under_test {
    struct settings settings;
    struct description functions[LENGTH_OF(uses)];
    struct capacity capacity;
};

static struct description function_of(const struct use *use)
{
    struct description function = blank_description;
    function.platform = PLATFORM_ZOS;
    function.type = FUNCTION_ROCE;
    function.pfid = function.pchid = 0x100 + 0x10 * (int64_t)use->port;
    TEXT_COPY(function.system, use->system);
    TEXT_COPY(function.machine, "M");
    TEXT_COPY(function.pnet_id, "NET");
    return function;
}

/* With a seed, each hour's load is anything up to the use's. */
static void prepare(struct site_under_test *site, uint64_t seed)
{
    site->settings = USUAL_SETTINGS;
    site->settings.every = HOUR;
    site->settings.speed_gbps = 25;
    capacity_init(&site->capacity, &site->settings);
    for (size_t hour = 0; hour < HOURS; hour++) {
        for (size_t i = 0; i < LENGTH_OF(uses); i++) {
            site->functions[i] = function_of(&uses[i]);
            struct sample sample = {&site->functions[i], (int64_t)hour * HOUR,
                                    .end = (int64_t)(hour + 1) * HOUR};
            double share = seed ? random_below(&seed, 1000) / 1000.0 : 1;
            sample_set(&sample, COUNT_BYTES_OUT, (uint128)(share * uses[i].percent * ONE_PERCENT));
            assert_true(hour < uses[i].from || hour >= uses[i].until ||
                        ports_add(&site->capacity.ports, &sample));
        }
    }
    ports_finish(&site->capacity.ports);
}

static void release(struct site_under_test *site)
{
    capacity_free(&site->capacity);
    scenario_free(&site->settings.scenario);
}

static struct port_demand subject_of(const struct capacity *capacity, size_t port)
{
    struct pool_demand *demand = capacity->demand.pools.items, sorted;
    pool_demand_by_port(&sorted, demand, capacity->configuration.pools.items);
    free(demand->flows.items);
    demand->flows = sorted.flows;
    return (struct port_demand){capacity->configuration.pools.items,
                                capacity->demand.pools.items,
                                NULL,
                                port,
                                &capacity->ports.grid,
                                HOURS * HOUR,
                                HOURS * HOUR - DAY};
}

static double replayed(const struct capacity *capacity, size_t port, size_t slot)
{
    struct replay replay;
    struct port_demand subject = subject_of(capacity, port);
    replay_port(&replay, &subject, false);
    double percent = replay.profile[slot].seconds > 0 ? replay.profile[slot].value : 0;
    replay_free(&replay);
    return percent;
}

TEST(one_system_has_left_a_port_and_the_other_is_only_silent)
{
    struct site_under_test site;
    prepare(&site, 0);
    struct roster roster;
    port_use_list found = {0};
    roster_make(&roster, &site.capacity.ports);
    port_uses_find(&found, &site.capacity.ports, &roster);
    assert_int_equal(roster.users.count, 2);
    assert_int_equal(found.count, LENGTH_OF(uses));
    for (size_t i = 0; i < found.count; i++)
        assert_int_equal(found.items[i].has_left, found.items[i].port == OLD);
    free(found.items);
    roster_free(&roster);
    release(&site);
}

TEST(the_past_lies_on_todays_ports_and_silence_is_filled)
{
    struct site_under_test site;
    prepare(&site, 0);
    capacity_prepare(&site.capacity);
    const struct pool *pool = site.capacity.configuration.pools.items;
    assert_int_equal(site.capacity.configuration.pools.count, 1);
    for (size_t port = 0; port < PORT_COUNT; port++) {
        assert_int_equal(port_is_retired(&pool->ports.items[port]), port == OLD);
        assert_near(replayed(&site.capacity, port, 0), port == OLD ? 0 : 30);
        assert_near(replayed(&site.capacity, port, HOURS - 1), port == OLD ? 0 : 30);
    }
    release(&site);
}

TEST(traffic_fails_over_only_to_where_its_user_has_a_function)
{
    struct site_under_test site;
    prepare(&site, 0);
    capacity_prepare(&site.capacity);
    struct port_demand subject = subject_of(&site.capacity, NEW);
    struct user_groups groups;
    user_groups_make(&groups, subject.pool, subject.demand, false);
    struct peak_record *peaks = failover_find(subject.pool, &groups, subject.grid);
    assert_int_equal(peaks[KEPT].days.count, HOURS / 24);
    assert_near(daily_peaks_highest(&peaks[KEPT].days, subject.grid, 0).pct, 60);
    struct daily_peak peak = daily_peaks_highest(&peaks[NEW].days, subject.grid, 0);
    assert_near(peak.pct, 40);
    assert_int_equal(peak.lost, KEPT);
    subject.groups = &groups;
    struct slot_load load = slot_load_find(&subject, peak);
    assert_near(load.amount / ONE_PERCENT, 40);
    assert_int_equal(load.parts.count, 1);
    free(load.parts.items);
    failover_free(peaks, PORT_COUNT);
    user_groups_free(&groups);
    release(&site);
}

static void add_up_slots(const char *changes, uint64_t seed, double *totals)
{
    struct site_under_test site;
    prepare(&site, seed);
    assert_true(scenario_add(&site.settings.scenario, changes, &site.settings.diagnostics));
    capacity_prepare(&site.capacity);
    if (!what_if_apply(&site.capacity))
        fail_msg("%s", changes);
    const struct pool *pool = site.capacity.configuration.pools.items;
    for (size_t port = 0; port < pool->ports.count; port++) {
        struct replay replay;
        struct port_demand subject = subject_of(&site.capacity, port);
        replay_port(&replay, &subject, false);
        for (size_t slot = 0; slot < HOURS; slot++)
            totals[slot] += replay_total(&replay, slot, slot + 1);
        replay_free(&replay);
    }
    release(&site);
}

TEST(moving_balancing_and_adding_keep_each_slots_total)
{
    static const char *const changes[] = {
        "connect SYSB to 120", "move SYSB to 120", "move SYSA from 120 to 100",
        "move SYSA to 110",    "balance",          "add 2 like 100",
        "speed 100 10",        "move SYSB to 100"};
    for (uint64_t seed = 1; seed <= 30; seed++) {
        struct buffer scenario = {0};
        uint64_t choice = seed;
        for (size_t i = random_below(&choice, 2); i < LENGTH_OF(changes);
             i += 1 + random_below(&choice, 3))
            buffer_join(&scenario, ";", changes[i]);
        double before[HOURS] = {0}, after[HOURS] = {0};
        add_up_slots("grow 0%", seed, before);
        add_up_slots(buffer_text(&scenario), seed, after);
        assert_true(before[0] + before[1] > 0);
        for (size_t slot = 0; slot < HOURS; slot++)
            assert_near(after[slot], before[slot]);
        buffer_free(&scenario);
    }
}

RUN_TESTS(cmocka_unit_test(one_system_has_left_a_port_and_the_other_is_only_silent),
          cmocka_unit_test(the_past_lies_on_todays_ports_and_silence_is_filled),
          cmocka_unit_test(traffic_fails_over_only_to_where_its_user_has_a_function),
          cmocka_unit_test(moving_balancing_and_adding_keep_each_slots_total))
