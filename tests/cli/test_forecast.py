"""What a planner would expect of the forecast, on loads that follow a formula."""
import random
from math import pi, sin

from harness import Case
from histories import day, history, number, site


def noisy(load, spread, seed=1):
    """Each week is off by its own random factor."""
    return lambda when: load(when) * random.Random(f"{seed} {number(when) // 7}").gauss(1, spread)


class Forecast(Case):
    def port(self, load, days, *options, more=""):
        rows = self.rows("capacity", *site(history("SYSA", load, days, ["100"]), more), *options)
        return next(row for row in rows if row["pchid"] == "0x0100")

    def width(self, *words):
        port = self.port(*words)
        self.assertTrue(port["forecast_low_pct"] < port["forecast_pct"] < port["forecast_high_pct"])
        return port["forecast_high_pct"] / port["forecast_low_pct"]

    def test_the_range_widens_with_time_and_noise_and_is_never_narrow(self):
        widths = [self.width(40, 140, "--horizon", "5w"), self.width(40, 140),
                  self.width(noisy(lambda _: 40, 0.15), 140)]
        self.assertTrue(1.1 < widths[0] < widths[1] < widths[2] < 3, widths)

    def test_a_last_week_that_is_odd_stretches_the_range_to_it(self):
        for last, end in ((90, "forecast_high_pct"), (5, "forecast_low_pct")):
            port = self.port(lambda when: last if number(when) >= 133 else 40, 140,
                             "--horizon", "1w")
            self.assert_holds(port, forecast_pct=40.0, **{end: float(last)})

    def test_a_step_up_counts_after_two_weeks_and_a_step_down_after_three(self):
        for level, weeks, expected in ((60, 1, 40), (60, 2, 60), (20, 2, 40), (20, 3, 20)):
            port = self.port(lambda when: level if number(when) >= 140 else 40, 140 + 7 * weeks)
            self.assert_holds(port, forecast_pct=float(expected), trend="level", pattern="regular")

    def test_straight_growth_in_points_for_each_month(self):
        for step, trend in ((1, "rising"), (-1, "falling")):
            port = self.port(lambda when: 40 + step * (number(when) // 7), 70, "--horizon", "14d")
            self.assert_holds(port, trend=trend, change_points=4.0 * step)
            self.assertAlmostEqual(port["forecast_pct"], 40 + step * 11.5, delta=0.1)
            self.assertAlmostEqual(port["trend_points_per_month"], step * 30 / 7, delta=0.1)

    def test_only_given_growth_compounds(self):
        port = self.port(lambda when: 20 + number(when) / 20, 500, "--horizon", "2y")
        self.assertAlmostEqual(port["forecast_pct"], 20 + 1230 / 20, delta=1)
        # From the middle of the last week, or of all the data if that is shorter.
        for days, head_start in ((70, 3.5), (2, 1)):
            port = self.port(10, days, "--growth", "100", "--horizon", "2y")
            self.assertAlmostEqual(port["forecast_pct"], 40 * 2 ** (head_start / 365), delta=0.03)

    def test_given_growth_starts_from_the_last_week_or_from_the_recent_load_if_that_is_higher(self):
        # A holiday week leaves the 95th percentile of four weeks at 40. A busy one raises both.
        for last_week, start in ((10, 40), (60, 60)):
            port = self.port(lambda when: last_week if number(when) >= 63 else 40, 70,
                             "--growth", "100", "--horizon", "1y")
            self.assertAlmostEqual(port["forecast_pct"], start * 2 ** (1 + 3.5 / 365), delta=0.1)

    def test_each_end_of_the_range_is_at_the_threshold_on_its_date(self):
        def load(when):
            return 30 + 2 * (number(when) // 7)

        port = self.port(load, 70)
        for date, end in (("_earliest", "_high"), ("", ""), ("_latest", "_low")):
            ahead = next(n for n in range(999) if str(day(69 + n)) == port[f"threshold_date{date}"])
            before, on = (self.port(load, 70, "--horizon", f"{n}d")[f"forecast{end}_pct"]
                          for n in (ahead - 1, ahead))
            self.assertTrue(before < 70 <= on, (date, before, on))

    def test_a_season_comes_in_the_same_weeks_a_year_later(self):
        def load(when):
            return 60 if 14 * 7 <= number(when) < 20 * 7 else 40

        for horizon, expected in (("5w", 40), ("6w", 60), ("11w", 60), ("12w", 40)):
            self.assertAlmostEqual(
                self.port(load, 60 * 7, "--horizon", horizon)["forecast_pct"], expected, 4)
        self.assert_holds(self.port(load, 60 * 7, "--threshold", "55"),
                          threshold_date=day(66 * 7).isoformat())

    def test_a_noisy_season_is_trusted_less(self):
        clean, rough = (self.port(noisy(lambda when: 80 if 98 <= number(when) < 140 else 40,
                                        spread),
                                  420, "--horizon", "9w")["forecast_pct"] for spread in (0.003,
                                                                                         0.025))
        self.assertTrue(45 < rough < clean - 5 and 76 < clean < 82, (rough, clean))

    def test_weeks_that_are_partial_or_copied_do_not_count(self):
        present = [n for n in range(5, 70) if not 15 <= n < 21]
        weeks = self.report(*site(history("SYSA", 30, range(5, 70), ["100"]),
                                  history("SYSB", 10, present, ["100"])))["weeks"]
        self.assertEqual([week.get("role") for week in weeks[:4]],
                         ["partial", None, "copied", None])
        self.assert_holds(weeks[2], copied_pct=100 * 6 / 7 / 4, basis_pct=40.0, line_pct=40.0)

    def test_the_level_is_that_since_the_last_user_came(self):
        for load, expected in ((20, 50), (1, 30)):
            port = self.port(30, 140, more=history("SYSB", load, range(133, 140), ["100"]))
            self.assert_holds(port, forecast_pct=float(expected))


class GrowingPeaks(Case):
    def pool(self, load, days, *options, **more):
        return self.rows("plan", *site(history("SYSA", load, days, **more)), *options)[0]

    def assert_peak(self, expected, *words, delta=1, **more):
        self.assertAlmostEqual(self.pool(*words, **more)["failover_forecast_pct"], expected,
                               delta=delta)

    def test_a_load_that_grows_each_day_is_expected_to_go_on(self):
        self.assert_peak(40, lambda when: 30 + number(when) / 7, 56, "--horizon", "14d", delta=0.05)

    def test_growth_that_began_goes_on_and_growth_that_ended_does_not(self):
        self.assert_peak(40 + 300 / 5, lambda when: 40 + max(number(when) - 232, 0) / 5, 350,
                         delta=2)
        self.assert_peak(70, lambda when: 30 + min(number(when), 200) / 5, 350)

    def test_waves_of_migration_are_growth(self):
        self.assert_peak(40 + 3 * 602 / 60, lambda when: 40 + 3 * (number(when) // 60), 420,
                         delta=4)

    def test_a_batch_that_grows_below_the_busiest_hours_is_seen(self):
        for night in (0, 3):
            self.assert_peak(40 + 382 / 8, 0, 200, slots=lambda when, slot: (
                40 + number(when) / 8 if slot == night else 70))
        pool, = self.rows("plan", *site(
            history("SYSA", 70, 200),
            history("SYSB", lambda when: 10 + number(when) / 5, 200, inbound=True)))
        # SYSA receives a quarter of what it sends, and SYSB sends a quarter of what it receives.
        self.assertAlmostEqual(pool["failover_forecast_pct"], 70 / 4 + 10 + 382 / 5, delta=1)

    def test_a_yearly_wave_goes_on(self):
        def load(when):
            return 60 + 12 * sin(2 * pi * (number(when) - 700) / 365)

        self.assert_peak(72, load, 650, delta=2)
        self.assert_peak(load(day(650 + 49)), load, 650, "--horizon", "7w", delta=2)

    def test_an_old_peak_grows_with_the_level_since(self):
        def load(when):
            return (20 + number(when) / 20) * (2 if 20 <= number(when) < 23 else 1)

        self.assert_peak(2 * (20 + 387 / 20), load, 300)

    def test_given_growth_starts_today(self):
        self.assert_peak(80, 40, 56, "--growth", "100", "--horizon", "1y", delta=0.2)

    def test_weeks_that_are_copied_do_not_hide_growth(self):
        """SYSA's data stops four weeks early. The horizon is day 140, when its load is 30 + 20."""
        parts = (history("SYSA", lambda when: 30 + number(when) // 7, 14 * 7),
                 history("SYSB", 5, 18 * 7))
        pool, = self.rows("plan", *site(*parts), "--horizon", "14d")
        self.assertAlmostEqual(pool["failover_forecast_pct"], 50 + 5, delta=0.5)

    def test_a_week_with_little_data_does_not_set_the_level(self):
        self.assert_peak(40, lambda when: 10 if number(when) == 62 else 40, [*range(56), 62],
                         delta=1e-4)

    def test_an_irregular_history_claims_no_growth_and_repeats_its_peaks(self):
        load = noisy(lambda when: 50 + number(when) / 100, 0.25)
        for days, horizon, first in ((280, "4w", 280 - 91), (420, "1y", 420 - 365)):
            pool = self.pool(load, days, "--horizon", horizon)
            self.assert_holds(pool, pattern="irregular")
            self.assertAlmostEqual(pool["failover_forecast_pct"],
                                   max(load(day(n)) for n in range(first, days)), 3)

    def test_noise_does_not_hide_clear_growth(self):
        pool = self.pool(noisy(lambda when: 20 + number(when) / 7, 0.06), 364)
        self.assert_holds(pool, pattern="regular")
        self.assertTrue(95 < pool["failover_forecast_pct"] < 115, pool)


class ShowingTheWork(Case):
    def chart(self, load, days):
        return self.report(*site(history("SYSA", load, days)))["charts"]["ports"][0]

    def test_the_backtest_sees_only_the_older_data(self):
        columns = "backtest_expected_pct backtest_actual_pct"
        for load, expected in ((lambda when: 80 if number(when) >= 170 else 40, (40, 80)),
                               (lambda when: 20 + number(when) / 10, (20 + 19.9, 20 + 19.9))):
            for command in ("plan", "capacity"):
                found = self.values(columns, command, *site(history("SYSA", load, 200)))[0]
                for value, figure in zip(found, expected):
                    self.assertAlmostEqual(value, figure, delta=0.2)
        self.assertEqual(self.values(columns, "plan", *site(history("SYSA", 40, 181))),
                         [(None, None)])
        self.assertEqual(self.values(columns, "plan", *site(history("SYSA", 40, 182))), [(40, 40)])

    def test_a_backtest_that_was_over_a_fifth_too_low_is_a_warning(self):
        for peak, severity in ((49, "good"), (51, "warning")):
            chart = self.chart(lambda when: peak if number(when) == 160 else 40, 200)
            self.assertEqual(chart["backtest_severity"], severity)
            self.assertIn(f"a peak of 40% with a card lost, and {peak}% came", chart["backtest"])

    def test_each_shape_is_named_with_its_date(self):
        def load(when):
            week = number(when) // 7
            return 40 + 30 * (week >= 8) - 20 * (16 <= week < 19) + max(week - 30, 0)

        self.assertEqual(self.chart(load, 350)["fit"], (
            "The history is regular. Around 2 March 2026, the load stepped up by 15 points. "
            "Around 27 April 2026, the load was 10 points lower for 3 weeks, which is no part of "
            "its level. Around 3 August 2026, its slope rose by 2.1 points a month. The busiest "
            "hours now rise by 2.1 points a month."))

    def test_growth_outside_the_busiest_hours_is_named(self):
        part = history("SYSA", 0, 200, inbound=True,
                       slots=lambda when, slot: 40 + number(when) * 2 / 15 if slot == 3 else 70)
        self.assertEqual(self.report(*site(part))["charts"]["ports"][0]["fit"], (
            "The history is regular. The busiest hours show no growth now. But the inbound load "
            "from 18:00 to 24:00 rises by 2 points a month, and gives the highest expected peak."))

    def test_severity_and_the_words_of_fail_on(self):
        for load, words, severity, statuses in (
                (30, [], "good", (0, 0, 0)), (80, [], "warning", (0, 4, 4)),
                (110, [], "critical", (4, 4, 4)),
                (30, ["--what-if", "lose 110"], "warning", (0, 4, 0))):
            for word, status in zip(("critical", "warning", "watch"), statuses):
                for command in ("capacity", "plan"):
                    found = self.values("severity", command, *site(history("SYSA", load, 35)),
                                        *words,
                                        "--fail-on", word, status=status)
                    self.assertEqual(found[0], severity)
