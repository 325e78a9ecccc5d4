/* Each step of planning, on a site whose second card is replaced after three of six weeks. */
#include "tests/support/testing.h"

#include "reports/planning/changes/what_if.h"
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

static double replayed(const struct capacity *capacity, size_t port, size_t slot)
{
    struct replay replay;
    replay_port(&replay, capacity->configuration.pools.items, capacity->demand.pools.items, port,
                &capacity->ports.grid, false);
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
    struct failover *failovers =
        failover_find(site.capacity.configuration.pools.items, site.capacity.demand.pools.items,
                      &site.capacity.ports.grid, HOURS * HOUR, false);
    assert_near(failover_worst(&failovers[KEPT], 0, 400).peak_pct, 60);
    assert_near(failover_worst(&failovers[NEW], 0, 400).peak_pct, 40);
    assert_int_equal(failovers[KEPT].stranded.count, 1);
    assert_string_equal(failovers[KEPT].stranded.items[0]->name.text, "SYSB");
    failover_free(failovers, PORT_COUNT);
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
        replay_port(&replay, pool, site.capacity.demand.pools.items, port,
                    &site.capacity.ports.grid, false);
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
