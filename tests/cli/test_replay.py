"""Who uses which port, where their past load is laid, and how gaps in it are filled."""
from harness import Case
from histories import START, between, day, history, number, site
from records import DAY, HOUR
from sites import PERCENT, sample, stored


class Replay(Case):
    def days(self, *words):
        """For each port, the peak of each day of the replay, by the day's number."""
        charts = self.report(*words, "--what-if", "grow 0%")["charts"]["ports"]
        first = (START - START.replace(1970, 1, 1)).days
        return {
            chart["title"].split()[1][3:]:
            {at // DAY - first: pct
             for at, pct in chart["day_peaks"]}
            for chart in charts
        }

    def statuses(self, *parts):
        return dict(self.values("pchid status", "capacity", *site(*parts)))


class Gaps(Replay):
    def test_a_missing_day_comes_from_the_nearest_week_and_else_the_earlier(self):
        present = [n for n in range(70) if not 21 <= n < 42 and n != 50]
        days = self.days(*site(history("A", lambda when: 10 + number(when) / 2, present, ["100"]),
                               history("B", 1, 70, ["200"], pnet_id="B")))
        self.assertEqual({n: 2 * (days["100"][n] - 10) for n in (21, 27, 28, 34, 35, 41, 50)},
                         {21: 14, 27: 20, 28: 14, 34: 20, 35: 42, 41: 48, 50: 43})

    def test_nothing_is_copied_to_before_a_user_came_or_from_ignored_time(self):
        last_week_high = between("2026-02-16", "2026-02-22", 40, 20)
        parts = (history("A", 1, 56, ["100"]),
                 history("VM:OLD", 2, [*range(14), *range(16, 49)], ["100"]),
                 history("VM:NEW", last_week_high, range(21, 49), ["100"]))
        days = self.days(*site(*parts))["100"]
        self.assertEqual((days[14], days[30], days[50]), (3, 23, 43))
        self.assertEqual(
            self.days(*site(*parts), "--ignore", "2026-02-16..2026-02-22")["100"][50], 23)

    def test_a_copy_of_half_a_slot_has_the_same_rate(self):
        rows = [
            sample("A", hour * HOUR, 1800, bytes_in=0, bytes_out=15 * PERCENT)
            for hour in range(168)
        ]
        other = sample("B", 0, 336 * HOUR, pchid="0x200", pnet_id="B", bytes_out=1)
        port = self.rows("capacity", stored(*rows, other), "--every", "1h", "--speed", 25,
                         "--basis", "peak")[0]
        self.assert_holds(port, pchid="0x0100", recent_pct=30.0, assumed_pct=50.0)
        self.assertEqual(
            self.values("hours_over", "capacity", stored(*rows, other), "--every", "1h", "--speed",
                        25, "--threshold", 20)[0], 168)

    def test_the_gaps_of_one_user_are_its_own(self):
        days = self.days(*site(history("A", 10, [n for n in range(28) if n not in (8, 16)],
                                       ["100"]),
                               history("B", 20, [n for n in range(28) if n != 9], ["110"])))
        self.assertEqual((set(days["100"].values()), set(days["110"].values()), len(days["100"])),
                         ({10}, {20}, 28))


class ChangedPorts(Replay):
    def test_older_load_is_divided_as_it_has_been_for_a_week(self):
        def after(days):
            since = range(28, 28 + days)
            return self.days(*site(history("A", 60, 28, ["100"]), history("A", 10, since, ["100"]),
                                   history("A", 30, since, ["110"])))

        self.assertEqual((after(8)["100"][27], after(8)["110"][27], after(8)["100"][28]),
                         (15, 45, 10))
        self.assertEqual((after(6)["100"][27], after(6)["110"].get(27)), (60, None))

    def test_without_any_load_since_it_is_divided_evenly(self):
        days = self.days(*site(history("A", 60, 28, ["100"]),
                               history("A", 0, range(28, 42), ["100", "110", "120"])))
        self.assertEqual([days[port][0] for port in days], [20] * 3)

    def test_the_load_of_a_port_that_was_left_goes_to_those_gained_or_else_to_the_rest(self):
        old = history("A", 10, 31, ["100"]), history("A", 30, 28, ["110"])
        days = self.days(*site(*old, history("A", 30, range(28, 31), ["120", "130"])))
        self.assertEqual([days[port].get(0) for port in ("100", "110", "120", "130")],
                         [10, None, 15, 15])
        self.assertEqual(self.days(*site(*old))["100"][0], 40)


class Leaving(Replay):
    def test_a_user_may_stay_away_one_and_a_half_times_as_long_as_it_has_before(self):
        for last, status in ((49, "unknown"), (46, "retired")):
            comes = [*range(last - 22, last - 21), *range(last - 1, last + 1)]
            self.assertEqual(
                self.statuses(history("VM:A", 1, 78, ["100"]),
                              history("VM:B", 1, comes, ["200"], pnet_id="B"))["0x0200"], status)

    def test_a_system_that_is_silent_for_90_days_has_gone(self):
        for days, status in ((99, "ok"), (102, "retired")):
            statuses = self.statuses(history("A", 1, days, ["100"]), history("B", 1, 10, ["200"]))
            self.assertEqual(statuses["0x0200"], status)

    def test_a_short_recovery_test_on_another_machine_is_over(self):
        for days, status in ((3, "retired"), (8, "ok")):
            statuses = self.statuses(history("A", 1, 40, ["100"]),
                                     history("A", 1, range(20, 20 + days), ["200"], machine="M2"))
            self.assertEqual(statuses["0x0200"], status)

    def test_a_function_that_another_guest_has_taken_over(self):
        def stranded(overlap):
            data = stored(
                *(sample("VM:A", hour * HOUR, pfid="0x1", bytes_out=1) for hour in range(10)),
                *(sample("VM2:B", hour * HOUR, pfid="0x1", bytes_out=1)
                  for hour in range(10 - overlap, 20)))
            return self.values("stranded_users", "capacity", data, "--speed", 25)

        self.assertEqual((stranded(0), stranded(2)), (["VM2:B"], ["VM2:B VM:A"]))

    def test_a_guest_moves_only_if_it_starts_about_when_it_stops(self):
        parts = history("VM1:DB", 50, 30, ["100"]), history("VM1:X", 1, 60, ["100"])
        there = history("VM2:DB", 5, range(30, 60), ["200"], machine="M2")
        self.assertEqual(self.days(*site(*parts, there))["200"][0], 50)

    def test_ports_without_a_network_and_other_types_have_no_partners(self):
        for more in ({"pnet_id": ""}, {"kind": "ism", "pnet_id": "NETA"}):
            rows = self.values("failover_peak_pct stranded_users", "capacity",
                               *site(history("A", 20, 2, **more)))
            self.assertEqual(rows, [(None, None)] * 2)
        self.zpcie("capacity", *site(history("A", 20, 2, kind="ism", pnet_id="NETA")), "--what-if",
                   "add like 100", status=2)


class Figures(Replay):
    def test_the_change_needs_six_weeks(self):
        for days, change in ((41, None), (42, 10)):
            load = between(day(days - 28).isoformat(), "2027", 30, 20)
            self.assertEqual(
                self.values("change_points", "capacity", *site(history("A", load, days, ["100"]))),
                [change])

    def test_exactly_100_percent_still_fits(self):
        for load, date in ((100, None), (100.001, "2026-01-06")):
            self.assertEqual(self.values("failover_date", "capacity", *site(history("A", load, 2))),
                             [date] * 2)

    def test_who_has_most_of_a_peak_with_a_card_lost(self):
        """On 100, B has most. If 110 is lost, A gets half of its 50 there, which makes 35."""
        parts = (history("A", 10, 2, ["100"]), history("A", 50, 2, ["110"]),
                 history("A", 0, 2, ["120"]),
                 history("C", 0, 2, ["100"]), history("C", 20, 2, ["120"]))
        for load, user in ((34, "A"), (36, "B")):
            ports = self.rows("capacity", *site(*parts, history("B", load, 2, ["100"])))
            self.assert_holds(next(port for port in ports if port["pchid"] == "0x0100"),
                              deciding_peak_user=user, failover_peak_pct=35.0 + load,
                              failover_pchid="0x0110")


class Advice(Replay):
    def plan(self, *parts, options=()):
        pool, = self.rows("plan", *site(*parts), *options)
        return pool

    def test_the_fewest_cards_whatever_their_number(self):
        """Each card may carry under 70%."""
        for load, cards in ((200, 3), (270, 4), (340, 5), (410, 6), (480, 7), (550, 8), (620, 9),
                            (900, 13)):
            pool = self.plan(history("A", 100, 2), options=["--what-if", f"grow {load - 100}%"])
            self.assertEqual(pool["cards_needed"], cards, load)

    def test_users_are_connected_to_the_emptiest_cards_in_turn(self):
        pool = self.plan(history("A", 40, 2, ["100"]), history("B", 30, 2, ["100"]),
                         history("C", 2, 2, ["110", "120"]), history("C", 9, 2, ["130"]),
                         options=["--threshold", 80])
        self.assertEqual(pool["what_if"], "connect A to M1:0110/1; connect B to M1:0120/1")

    def test_only_those_who_need_more_functions_are_named(self):
        report = self.report(
            *site(history("A", 85, 2, ["100", "110"]), history("B", 3, 2, ["100", "110", "120"]),
                  history("C", 40, 2, ["100", "110"]), history("D", 3, 2, ["100", "110", "120"])))
        action, = report["actions"]
        self.assertRegex(action["action"], "^Spread")
        # With A on all three cards, a lost one leaves 85 / 2 + 40 + 3 on the first.
        self.assertIn("more functions on the present cards for A.", action["detail"])
        self.assertNotIn("z15", action["detail"])

    def test_balancing_warns_of_a_port_that_may_be_a_standby(self):
        for idle, is_named in ((0.3, True), (0.5, False)):
            self.plan(history("A", 80, 2, ["100"]), history("A", idle, 2, ["110"]))
            self.assertEqual("Balancing" in self.said, is_named)

    def test_the_order_says_what_it_leaves_out_and_an_ethernet_one_nothing_of_zedc(self):
        self.assertEqual(
            self.rows("plan", *site(history("A", 10, 2), history("B", 10, 2, ["100"])), "--order"),
            [])
        self.assert_said("no card is ordered for NETA on M1")
        self.rows("plan", *site(history("A", 120, 2)), "--order")
        self.assertNotRegex(self.said, "no card is ordered|z15")
