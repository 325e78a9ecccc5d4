"""Which past peaks are expected again, when, and how high."""
import json
from datetime import date

from harness import Case
from histories import START, between, day, history, is_month_end, site


class Peaks(Case):
    def pool(self, *parts, words=()):
        pool, = self.rows("plan", *site(*parts), *words)
        return pool

    def port(self, *parts, words=()):
        return self.rows("capacity", *site(*parts), *words)[0]

    def assert_about(self, row, column, expected, delta=0.5):
        self.assertAlmostEqual(row[column], expected, delta=delta, msg=row)

    def assert_day(self, text, expected, days):
        self.assertLessEqual(abs((date.fromisoformat(text) - expected).days), days, text)


class Recurrence(Peaks):
    def test_a_weekly_peak_is_due_now_in_either_direction_and_on_any_card(self):
        for options in ({}, {"inbound": True, "gbps": 10}, {"kind": "network_express"},
                        {"kind": "zedc"}):
            with self.subTest(**options):
                parts = history("SYSA", lambda when: 110 if when.weekday() == 2 else 40, 56,
                                **options), history("SYSB", 8, 56, **options)
                self.assert_holds(self.pool(*parts), advice="add", needed_by="2026-03-01",
                                  failover_forecast_pct=118.0, deciding_peak_user="SYSA",
                                  deciding_peak_time="2026-02-25T06:00:00.000Z", cards_needed=3)
                self.assert_holds(self.port(*parts), failover_date="2026-03-01", status="watch",
                                  reason="failover passes 100% now", failover_pchid="0x0110",
                                  failover_peak_pct=118.0, current_peak_pct=59.0)

    def test_with_under_28_days_every_peak_is_expected_now(self):
        load = between("2026-01-14", "2026-01-14", 120, 30)
        self.assert_holds(self.pool(history("SYSA", load, 27)), needed_by="2026-01-31")
        self.assert_holds(self.pool(history("SYSA", load, 28)), advice="none")

    def test_a_month_end_comes_at_the_same_distance_from_the_next(self):
        for month_days, expected in (((30, 27), "2026-03-30"), ((3,), "2026-04-03")):
            def load(when):
                return 120 if when.day == month_days[(when.month - 1) % len(month_days)] else 40
            self.assert_holds(self.pool(history("SYSA", load, 70)), needed_by=expected)

    def test_five_days_from_a_month_end_is_none(self):
        load = between("2026-02-05", "2026-02-05", 120, 40)
        self.assert_holds(self.pool(history("SYSA", load, 70)), advice="none")

    def test_one_month_end_may_lack_the_peak_but_not_two(self):
        part = history("SYSA", between("2026-01-30", "2026-01-30", 120, 40), 100)
        self.assert_holds(self.pool(part, words=["--to", "2026-03-15"]), needed_by="2026-03-30")
        self.assert_holds(self.pool(part), advice="none")

    def test_quarter_ends(self):
        def load(months):
            return lambda when: 120 if is_month_end(when) and when.month in months else 40
        for months, expected in (((3, 6), "2026-09-29"), ((1, 4, 7), "2026-10-30")):
            pool = self.pool(history("SYSA", load(months), 220))
            self.assert_holds(pool, needed_by=expected)
            self.assertIn("at quarter ends", pool["evidence"])

    def test_a_one_off_is_named_and_needs_no_card(self):
        def spike(*slots):
            high = {(day(40 + slot // 4), slot % 4) for slot in slots}
            return history("SYSA", 0, 120, slots=lambda *at: 150 if at in high else 30)
        for slots in ([1], [3, 4], [2, 3, 4, 5], [1, 41]):
            self.assert_holds(self.pool(spike(*slots), words=["--horizon", "1y"]), advice="none",
                              failover_forecast_pct=30.0)
        longer = self.pool(spike(2, 3, 4, 5, 6), words=["--horizon", "1y"])
        self.assert_holds(longer, advice="add", needed_by="2027-02-14", deciding_peak_kind="yearly")
        self.assertIn("It was seen once, so its yearly return is assumed.", longer["evidence"])
        self.assert_holds(self.port(spike(1)), status="watch", reason="one-off failover 150%",
                          failover_date=None, hours_over=6)
        report = json.loads(self.zpcie("report", *site(spike(1)), "-f", "json", "-o", "-"))
        self.assertEqual(report["findings"][0]["finding"], (
            "A one-off peak on 14 February 2026 (mostly SYSA) would have taken RoCE 0x0100 port 1 "
            "on M1 to 150% with a card lost. It is not expected again; if it returned, NETA on M1 "
            "would need one more card."))

    def test_a_spike_that_is_not_over_is_no_one_off(self):
        part = history("SYSA", 0, 60, slots=lambda *at: 150 if at == (day(59), 3) else 30)
        self.assert_holds(self.pool(part), advice="add", needed_by="2026-03-05")

    def test_a_day_that_came_two_years_running_is_no_one_off(self):
        part = history("SYSA", lambda when: 130 if (when.month, when.day) == (2, 12) else 40, 660)
        self.assert_holds(self.pool(part), advice="add", needed_by="2028-02-12")

    def test_the_last_year_that_was_measured_decides(self):
        load = between("2026-03-16", "2026-03-20", 120, 40)
        with_gap = [n for n in range(700) if not 420 <= n < 450]
        for days, needed_by in ((400, "2027-03-16"), (700, None), (with_gap, "2028-03-16")):
            self.assert_holds(self.pool(history("SYSA", load, days)), needed_by=needed_by)

    def test_the_shortest_period_that_explains_a_peak(self):
        for kind, is_peak, words, needed_by in (
                ("weekly", lambda when: when.weekday() == 1 and when > day(180),
                 "on Tuesdays, in 3 of the last 6 weeks", "2026-07-23"),
                ("fortnightly", lambda when: (when - START).days % 14 == 1,
                 "every other week, in 6 of the last 6 fortnights", "2026-08-04"),
                ("monthly", lambda when: when.day in (12, 13),
                 "once a month, in 6 of the last 6 months", "2026-08-12"),
                ("monthly", lambda when: is_month_end(when, 3),
                 "at month ends, in 6 of the last 6 months", "2026-07-23")):
            pool = self.pool(history("SYSA", lambda when: 120 if is_peak(when) else 40, 200))
            self.assert_holds(pool, deciding_peak_kind=kind, needed_by=needed_by)
            self.assertIn(f"It is {kind}: it came {words}.", pool["evidence"])

    def test_a_quarter_end_above_the_month_ends_and_an_incident_on_one(self):
        def load(high):
            return lambda when: 40 if not is_month_end(when,
                                                       1) else 120 if when.month in high else 90
        self.assert_holds(self.pool(history("SYSA", load((3, 6)), 220)), needed_by="2026-09-30",
                          deciding_peak_kind="quarterly")
        self.assert_holds(self.pool(history("SYSA", load((7,)), 220)), advice="none",
                          failover_forecast_pct=90.0, deciding_peak_kind="monthly")

    def test_month_ends_that_fall_on_quiet_weekends_still_count(self):
        """January, February and May 2026 end on a weekend."""
        def load(when):
            return (70 if when.weekday() < 5 else 20) * (1.6 if is_month_end(when, 1) else 1)
        self.assert_holds(self.pool(history("SYSA", load, 160)), needed_by="2026-06-30",
                          failover_forecast_pct=112.0)


class Levels(Peaks):
    @staticmethod
    def december(when):
        """50 at the start, 14 more each year, and 1.6 times that from 25 November to Christmas."""
        in_season = (11, 25) <= (when.month, when.day) <= (12, 24)
        return (50 + 14 * (when - START).days / 365) * (1.6 if in_season else 1)

    def test_a_season_comes_back_grown(self):
        part = history("SYSA", self.december, 665, inbound=True)
        pool = self.pool(part)
        self.assert_holds(pool, advice="add", needed_by="2027-11-25")
        self.assert_about(pool, "failover_forecast_pct", self.december(date(2027, 12, 24)))
        self.assertRegex(pool["evidence"], r"^The peak of \d+ December 2026 \(mostly SYSA\), grown "
                                           r"by 22%, would be 124[.\d]*% with a card lost\.")
        self.assert_holds(self.pool(part, words=["--horizon", "3w"]), advice="none")
        self.assert_holds(self.port(part, words=["--horizon", "3w"]), failover_date="2027-11-25",
                          status="watch")
        self.assert_holds(self.port(part, words=["--to", "2027-04-01"]), status="watch",
                          failover_date="2027-11-25", reason="failover 74.3%")

    def test_given_growth_replaces_that_of_the_data(self):
        pool = self.pool(history("SYSA", self.december, 665), words=["--growth", "0"])
        self.assert_about(pool, "failover_forecast_pct", 1.6 * self.december(day(665)))

    def test_data_that_ends_in_a_known_season_keeps_its_level(self):
        def load(when):
            return 80 if (3, 2) <= (when.month, when.day) <= (4, 12) else 40
        port = self.port(history("SYSA", load, 448), words=["--horizon", "13w"])
        self.assert_holds(port, trend="level", forecast_pct=20.0, failover_forecast_pct=80.0)
        first_time = self.port(history("SYSA", load, 84), words=["--horizon", "13w"])
        self.assert_holds(first_time, forecast_pct=40.0)

    def test_a_workload_that_has_left_takes_its_peaks_along(self):
        for left in ("2026-04-06", "2026-04-08", "2026-04-11"):
            part = history("SYSA", between("2026-01-05", left, 120, 45), 140)
            self.assert_holds(self.port(part, words=["--horizon", "1y"]), status="ok",
                              failover_peak_pct=120.0, failover_forecast_pct=45.0)

    def test_a_holiday_at_the_end_lowers_nothing(self):
        part = history("SYSA", between("2026-01-05", "2026-03-15", 110, 45), 84)
        self.assert_holds(self.pool(part), advice="add", failover_forecast_pct=110.0)

    def test_a_step_up_raises_earlier_month_ends(self):
        def load(when):
            return (40 if when < date(2026, 5, 11) else 70) * (1.5 if is_month_end(when) else 1)
        self.assert_holds(self.pool(history("SYSA", load, 142)), failover_forecast_pct=105.0)

    def test_a_user_that_arrives_adds_its_load_to_earlier_peaks(self):
        season = history("SYSA", between("2026-02-09", "2026-02-22", 60, 30), 300)
        pool = self.pool(season, history("VM:G1", 30, range(230, 300)))
        self.assert_holds(pool, advice="none", failover_forecast_pct=90.0)

    def test_a_user_that_leaves_takes_only_its_load_from_them(self):
        season = history("SYSA", between("2026-02-09", "2026-02-22", 105, 30), 300)
        pool = self.pool(season, history("SYSB", 30, 150))
        self.assert_holds(pool, needed_by="2027-02-09", failover_forecast_pct=105.0)

    def test_one_arrival_is_no_growth_but_a_stream_of_them_is(self):
        def guests(*weeks):
            return [history(f"VM:G{week}", 2, range(7 * week, 140)) for week in weeks]
        base = history("VM:OLD", 40, 140)
        self.assert_holds(self.pool(base, *guests(9)), failover_forecast_pct=42.0)
        self.assert_about(self.pool(base, *guests(*range(1, 20))), "failover_forecast_pct",
                          40 + 2 * 46, delta=3)

    def test_only_three_times_the_level_is_scaled(self):
        def load(when):
            return 40 if is_month_end(when) else 2 if when < date(2026, 5, 4) else 10
        self.assert_holds(self.pool(history("SYSA", load, 175)),
                          failover_forecast_pct=3 * 10 + (40 - 3 * 2) * 1.0)

    def test_a_backup_on_an_idle_network_grows(self):
        part = history("SYSA", lambda when: 1 if when.weekday() < 6 else (when - START).days, 70)
        self.assert_day(self.pool(part)["needed_by"], day(104), days=0)

    def test_growth_goes_on_as_a_line(self):
        port = self.port(history("SYSA", lambda when: 30 + (when - START).days / 4, 140))
        self.assert_about(port, "failover_forecast_pct", 30 + (140 + 182) / 4)
        self.assert_day(port["failover_date"], day(281), days=1)


class Forecast(Peaks):
    def test_a_season_dates_the_threshold_without_growth(self):
        def load(when):
            return 85 if (9, 7) <= (when.month, when.day) <= (10, 18) else 40
        port = self.port(history("SYSA", load, 518, ports=["100"]), words=["--horizon", "16w"])
        self.assert_holds(port, trend="level", trend_points_per_month=0, status="watch")
        self.assert_day(port["threshold_date"], date(2027, 9, 7), days=3)
        self.assert_about(port, "forecast_pct", 85)

    def test_month_ends_hide_no_growth_whatever_the_last_weekday(self):
        def load(when):
            return (30 + (when - START).days / 10) * (1.6 if is_month_end(when, 4) else 1)
        part = history("SYSA", load, 190, ports=["100"])
        for end in range(170, 184):
            port = self.port(part, words=["--to", day(end)])
            self.assert_about(port, "trend_points_per_month", 3, delta=0.2)
            self.assert_about(port, "forecast_pct", 30 + (end + 182) / 10, delta=2)

    def test_hours_over_count_90_days(self):
        def load(when):
            return 70 if when in (day(5), day(20), day(21), day(99)) else 30
        self.assert_holds(self.port(history("SYSA", load, 100, ports=["100"])), hours_over=36)
