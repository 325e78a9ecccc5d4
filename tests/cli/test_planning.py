"""`capacity` and `plan` on sites that have a history."""
from harness import Case
from sites import WEEK, random_site, rows, site

SEEDS = range(6)


class Planning(Case):
    def ports(self, parts, *words, **options):
        return {row.get("pchid", row.get("label")): row
                for row in self.rows("capacity", *site(*parts), *words, **options)}


class History(Planning):
    def test_the_worked_example_of_the_manual(self):
        old, new = range(4 * WEEK), range(4 * WEEK, 8 * WEEK)
        ports = self.ports([rows("SYSA", 0x140, 30, range(8 * WEEK)), rows("SYSA", 0x17C, 30, old),
                            rows("SYSA", 0x1BC, 30, new),
                            rows("VM:LINUX01", 0x140, 25, range(6 * WEEK))])
        self.assert_holds(ports["0x0140"], recent_pct=55.0, failover_peak_pct=85.0, status="watch",
                          assumed_pct=250 / 11, stranded_users="VM:LINUX01", mean_pct=48.75)
        self.assert_holds(ports["0x01BC"], recent_pct=30.0, failover_peak_pct=60.0, change_points=0,
                          history_days=28)
        self.assert_holds(ports["0x017C"], status="retired", recent_pct=None, peak_pct=30.0)
        self.assert_said("data of VM is missing.*retired date")

    def test_guests_with_a_card_each_back_up_nobody(self):
        ports = self.ports([rows("VM:G1", 0x100, 20), rows("VM:G2", 0x110, 30)])
        self.assert_holds(ports["0x0100"], stranded_users="VM:G1", stranded_systems="VM")

    def test_a_stray_record_does_not_move_now(self):
        ports = self.ports([rows("SYSA", 0x100, 80), rows("SYSA", 0x100, 1, [60 * WEEK])])
        self.assert_holds(ports["0x0100"], status="over", recent_pct=80.0)
        self.assert_said("2027-04-26")

    def test_demand_follows_a_system_to_its_new_machine(self):
        ports = self.ports([rows("SYSA", 0x100, 60, range(4 * WEEK)),
                            rows("SYSA", 0x200, 10, range(4 * WEEK, 5 * WEEK), machine="M2")])
        self.assert_holds(ports["0x0100"], status="retired")
        self.assert_holds(ports["0x0200"], recent_pct=60.0, peak_pct=10.0)

    def test_link_speeds_in_their_order(self):
        parts = [rows("SYSA", 0x100, 20, name="RoCE Express2")]
        self.assert_holds(self.ports(parts)["0x0100"], status="unknown", recent_pct=None)
        self.assert_holds(self.ports(parts, "--speed", "10")["0x0100"], recent_pct=50.0,
                          speed_source="option")
        started = self.zpcie("adapters", site(*parts)[0], "--speed", "10")
        self.assert_holds(self.ports(parts, "--speed", "25", "--adapters", started)["0x0100"],
                          recent_pct=50.0, speed_source="adapters")
        self.ports(parts, "--speed", "1")
        self.assert_said("cannot be right")

    def test_growth_gets_a_date_and_a_step_does_not(self):
        hours = range(12 * WEEK)
        ports = self.ports([rows("SYSA", 0x100, lambda hour: 40 + hour // WEEK, hours),
                            rows("SYSB", 0x110, lambda hour: 30 + 25 * (hour >= 6 * WEEK), hours)])
        self.assert_holds(ports["0x0100"], trend="rising")
        self.assertAlmostEqual(ports["0x0100"]["forecast_pct"], 77.5, delta=0.5)
        self.assertTrue("2026-09-28" < ports["0x0100"]["threshold_date"] < "2026-10-05")
        self.assert_holds(ports["0x0110"], trend="level", forecast_pct=55.0, threshold_date=None)

    def test_an_alarm_for_a_scheduled_run(self):
        for load, watch, over in ((30, 0, 0), (55, 4, 0), (75, 4, 4)):
            parts = [rows("SYSA", pchid, load) for pchid in (0x100, 0x110)]
            self.assertEqual(len(self.ports(parts, "--fail-on", "watch", status=watch)), 2)
            self.ports(parts, "--fail-on", "over", status=over)


class Properties(Planning):
    def test_on_an_unchanging_site_the_replay_is_the_measured_load(self):
        for seed in SEEDS:
            for port in self.ports(random_site(seed)).values():
                self.assert_holds(port, recent_pct=port["p95_pct"], assumed_pct=0,
                                  current_peak_pct=port["peak_pct"])

    def test_a_filter_never_changes_a_port_that_it_shows(self):
        for seed in SEEDS:
            parts = random_site(seed)
            everything = self.ports(parts)
            for words in ("--system SYSB", "--owner G1", "--pchid 110", "--platform zvm"):
                shown = self.ports(parts, *words.split())
                self.assertTrue(shown)
                self.assertEqual(shown, {pchid: everything[pchid] for pchid in shown}, seed)

    def test_a_retired_card_changes_no_current_port(self):
        for seed in SEEDS:
            parts = random_site(seed)
            with_card = self.ports([*parts, rows("VM:GONE", 0x1F0, 90, range(8 * 24))])
            self.assertEqual(with_card.pop("0x01F0")["status"], "retired")
            self.assertEqual(with_card, self.ports(parts), seed)

    def test_growing_by_nothing_changes_nothing(self):
        for seed in SEEDS:
            parts = random_site(seed)
            for before, after in zip(self.ports(parts).values(),
                                     self.ports(parts, "--what-if", "grow 0%").values()):
                self.assertEqual({name: after[name] for name in before}, before)

    def test_losing_the_worst_card_gives_the_failover_peak(self):
        for seed in SEEDS:
            parts = random_site(seed)
            for pchid, port in self.ports(parts).items():
                after = self.ports(parts, "--what-if", f"lose {port['failover_pchid']}")[pchid]
                self.assert_holds(after, current_peak_pct=float(port["failover_peak_pct"]))

    def test_following_the_advice_leaves_none(self):
        advice = set()
        for seed in range(12):
            words = [*site(*random_site(seed)), "--growth", 20 * (seed % 4)]
            pool, = self.rows("plan", *words)
            advice.add(pool["advice"])
            if pool["advice"] != "none":
                self.assertEqual(self.values("advice cards", "plan", *words, "--what-if",
                                             pool["what_if"]), [("none", pool["cards_needed"])])
        self.assertLessEqual({"add", "connect"}, advice)


class WhatIf(Planning):
    PAIR = [rows("SYSA", 0x100, lambda hour: 50 if hour % 24 < 12 else 5),
            rows("VM:G1", 0x110, lambda hour: 5 if hour % 24 < 12 else 40)]

    def test_loads_that_peak_at_different_hours_do_not_add_up(self):
        ports = self.ports(self.PAIR, "--what-if", "move G1 to 100")
        self.assert_holds(ports["0x0100"], recent_pct=55.0, before_recent_pct=50.0, peak_pct=50.0)
        self.assert_holds(ports["0x0110"], status="retired", before_status="ok")

    def test_changes_apply_in_order_and_a_scenario_is_the_same(self):
        changes = ["add like 100", "Move sysa to NEW1", "speed new1 10", "grow SYSA -50%"]
        ports = self.ports(self.PAIR, "--what-if", "; ".join(changes))
        self.assert_holds(ports["new1"], recent_pct=62.5, pchid=None)
        scenario = ("# next year\r\n" + "\r\n".join(changes)).encode("utf-16")
        self.assertEqual(self.ports(self.PAIR, "--scenario", scenario), ports)

    def test_a_mistake_says_which_change_and_what_was_meant(self):
        for change, pattern in (("grwo 5%", "did you mean 'grow'"), ("remove G7", "G1"),
                                ("lose 120", "0100.*0110"), ("grow SYSA", "grow SYSA"),
                                ("move SYSA to machine M9", "M1"), ("speed 100 0", "speed 100 0")):
            self.assertEqual(self.ports(self.PAIR, "--what-if", f"grow 1%; {change}", status=2), {})
            self.assert_said(f"(?s){pattern}")
            self.assertIn(change, self.said)
