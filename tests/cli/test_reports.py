"""Comparison, capacity and usage, on loads whose answers can be worked out in the head."""
import json

from harness import SAMPLES, Case
from records import (DAY, HOUR, block, iso, smf_machine, smf_pcie, type_data, vm_configuration,
                     vm_sample, vm_system, zos_function)

PERCENT = 3125 * 10**6 * 900 // 100  # bytes that fill 1% of a 25 Gb/s link for 15 minutes


def roce(percent, received=0, **rest):
    return zos_function(sent=round(percent * PERCENT), received=received * PERCENT, **rest)


def system(*functions, name="SYSA", serial="45A01", **interval):
    return smf_machine(serial, system=name) + smf_pcie(*functions, system=name, **interval)


def guest(*percents, at=0):
    """A z/VM function with a sample every five minutes."""
    totals = [sum(percents[:i]) * PERCENT // 3 for i in range(len(percents) + 1)]
    return vm_system() + vm_configuration() + b"".join(
        vm_sample(at + 300 * i, sent=total) for i, total in enumerate(totals))


class Compare(Case):
    def bytes_out(self, *words):
        return next(row for row in self.rows("compare", *words) if row["metric"] == "bytes_out")

    def test_only_the_common_window_counts(self):
        zos = b"".join(system(roce(p), at=900 * i) for i, p in enumerate((10, 20, 90)))
        zvm = guest(30, 30, 30, 10, 10, 10, 60)
        self.assert_holds(self.bytes_out(zos, zvm), zos_total=30 * PERCENT, zvm_total=40 * PERCENT,
                          zos_hours=0.5, zos_peak_time=iso(900), zvm_peak=30 * PERCENT / 900,
                          zvm_share_pct=400 / 7, zvm_functions=1)
        self.assert_said("0.5 hours that both platforms cover")
        self.assert_holds(self.bytes_out(zos, zvm, "--window", "all"), zos_total=120 * PERCENT,
                          zvm_peak=30 * PERCENT / 900, zvm_share_pct=None)

    def test_the_earliest_of_equal_peaks_stands(self):
        zos = b"".join(system(roce(p), at=900 * i) for i, p in enumerate((10, 20, 5, 20)))
        self.assert_holds(self.bytes_out(zos), zos_peak_time=iso(900))

    def test_before_and_after_a_migration(self):
        row = self.bytes_out(system(roce(10)), guest(20, 20, 20, at=DAY))
        self.assert_holds(row, zos_total=10 * PERCENT, zvm_total=20 * PERCENT, zvm_share_pct=None)
        self.assert_said("no slot in common")

    def test_long_rows_get_a_note(self):
        self.assert_holds(self.bytes_out(system(roce(9)), "--every", "5m"), zos_total=9 * PERCENT)
        self.assert_said("larger --every")


class Capacity(Case):
    def test_systems_add_up_before_the_busier_direction_is_taken(self):
        zos = system(roce(10, received=35)) + system(roce(10), name="SYSB")
        port, = self.rows("capacity", zos, guest(30, 20, 10))
        self.assert_holds(port, peak_pct=40.0, systems="SYSA SYSB ZVM01", functions=3,
                          zvm_share_pct=2000 / 75, top_system="ZVM01", top_system_pct=50.0,
                          headroom_pct=30.0, speed_source="device_name", threshold_date=None,
                          stranded_systems="SYSA SYSB ZVM01", failover_peak_pct=None, status="ok")

    def test_which_functions_share_a_port(self):
        self.assertEqual(self.values("port peak_pct", "capacity", system(
            roce(1, pfid=1), roce(2, pfid=2, port=0))), [(1, 3)])
        self.assertEqual(self.values("port peak_pct", "capacity", system(
            roce(1, pfid=1), roce(2, pfid=2, port=0), roce(4, pfid=3, port=2))),
            [(1, 1), (2, 4), (None, 2)])
        apart = smf_pcie(roce(1)) + smf_pcie(roce(2), system="SYSB")
        self.assertEqual(self.values("peak_pct", "capacity", apart), [1, 2])
        self.assert_said("--systems")

    def test_speed_is_never_guessed(self):
        ports = system(roce(1, name="RoCE", pchid=1), roce(1, name="RoCE", pchid=2, code=2),
                       roce(1, name="110GbE", pchid=3))
        self.assertEqual(self.values("speed_gbps peak_pct status", "capacity", ports),
                         [(None, None, "unknown"), (10, 2.5, "ok"), (None, None, "unknown")])
        self.assert_said("speed_gbps with --adapters")

    def test_lost_traffic_goes_where_its_system_has_functions(self):
        cards = (system(roce(30, pfid=1, pchid=1), roce(20, pfid=2, pchid=2),
                        roce(10, pfid=3, pchid=3))
                 + system(roce(40, pfid=4, pchid=1), name="SYSB"))
        columns = "failover_peak_pct failover_pchid stranded_systems"
        self.assertEqual(self.values(columns, "capacity", cards),
                         [(80, "0x0002", "SYSB"), (35, "0x0001", None), (25, "0x0001", None)])
        adapters = self.file("pchid,card\n1,A\n2,A\n")
        self.assertEqual(self.values(columns, "capacity", cards, "--adapters", adapters),
                         [(75, "0x0003", "SYSB"), (25, "0x0003", None), (60, "0x0001", None)])

    def test_accelerators_add_up_and_links_do_not(self):
        def zedc(pfid, units):
            return zos_function(pfid, pchid=1, code=3, blocks=[[type_data(2, units * 900, 1000)]])

        def link(pfid, pchid, flags):
            data = type_data(4, 0, 0, 0, 0, 0, 9 * 10**7, 0, 0, 0, 0, 0, 27 * 10**7)
            return zos_function(pfid, pchid=pchid, code=7, flags=flags, blocks=[[data]])
        record = system(zedc(1, 100), zedc(2, 250), link(3, 2, 0x50), link(4, 2, 0x50),
                        link(5, 3, 0x40), link(6, 3, 0x40))
        self.assertEqual(self.values("peak_pct", "capacity", record), [35, 30, 20])
        self.assertEqual(self.values("link_busy_pct busy_pct", "usage", "--by", "adapter", record),
                         [(None, None), (30, 20), (None, 20)])

    def test_a_missing_system_is_named(self):
        records = b"".join(system(roce(5), at=900 * i) for i in range(4))
        self.assertEqual(self.values("coverage_pct", "capacity", records, guest(5, 5, 5)), [25])
        self.assert_said("ZVM01 is missing")

    @staticmethod
    def weeks(*percents):
        return smf_machine() + b"".join(
            smf_pcie(roce(4 * percent), at=7 * DAY * week + hour * HOUR, seconds=HOUR)
            for week, percent in enumerate(percents) for hour in range(168))

    def test_one_odd_week_does_not_bend_the_forecast(self):
        port, = self.rows("capacity", self.weeks(30, 37, 5, 51, 58), "--threshold", "79")
        self.assert_holds(port, recent_pct=58.0, history_days=35, status="watch")
        self.assertAlmostEqual(port["trend_points_per_month"], 30, delta=1)
        self.assertIn(port["threshold_date"], ("2026-04-23", "2026-04-24"))

    def test_forecasts_that_have_no_date_or_have_passed(self):
        for weeks, date in (((10, 20, 30), None), ((40, 30, 20, 10), None),
                            ((50, 60, 70, 80), "2026-03-30")):
            self.assertEqual(self.values("threshold_date", "capacity", self.weeks(*weeks)), [date])

    def test_growth_replaces_the_line(self):
        self.assertEqual(self.values("threshold_date", "capacity", self.weeks(35), "--growth", 100),
                         ["2027-03-05"])

    def test_a_shift_follows_the_local_clock_and_keeps_the_forecast(self):
        port, = self.rows("capacity", self.weeks(10, 20, 30, 40), "--tz", "America/New_York",
                          "--shift", "tue 09:00-10:00", "--basis", "peak-hour")
        self.assert_holds(port, peak_hour="2026-03-24T13:00:00.000Z", mean_pct=25.0,
                          trend_points_per_month=300 / 7)


class Usage(Case):
    def test_by_function_divides_by_its_own_seconds_and_groups_by_the_clock(self):
        records = (system(zos_function(1, loads=900, milliseconds=450000), zos_function(2))
                   + system(zos_function(1, flags=0xE0), at=900))
        self.assertEqual(self.values("seconds loads loads_per_s", "usage", records)[0],
                         (1350, 900, 2))
        self.assertEqual(self.values("seconds loads functions", "usage", "--by", "type", records),
                         [(1800, 1000, 2)])

    def test_means_and_deviations_come_from_the_sums(self):
        def interval(at, times):
            sums = block(112, (36, 4, len(times)), (48, 8, sum(times)),
                         (56, 16, sum(time**2 for time in times)))
            return system(zos_function(blocks=[[], [sums]]), at=at)
        records = interval(0, [10]) + interval(900, [20, 30])
        self.assertEqual(self.values("exec_us_mean exec_us_sd", "usage", records), [(20, 10)])

    def test_days_have_23_hours_and_totals_are_kept(self):
        records = b"".join(smf_pcie(zos_function(loads=2**64 - 1), at=5 * DAY + 1200 + HOUR * i,
                                    seconds=HOUR) for i in range(60))
        days = self.rows("usage", "--by", "system", "--every", "1d", "--tz", "America/New_York",
                         records)
        self.assert_holds(days[1], start="2026-03-08T05:00:00.000Z", seconds=23 * HOUR)
        self.assertEqual(sum(day["loads"] for day in days), 60 * (2**64 - 1))

    def test_a_shift_picks_from_each_day(self):
        records = b"".join(system(zos_function(loads=1), at=900 * i) for i in range(8))
        self.assertEqual(self.values("loads seconds", "usage", records, "--every", "1d",
                                     "--shift", "08:30-09:15"), [(3, 2700)])

    def test_functions_without_a_port_join_it(self):
        records = system(zos_function(1, port=0)) + system(zos_function(2), at=450)
        self.assertEqual(self.values("port loads seconds", "usage", "--by", "adapter", records),
                         [(1, 200, 1350)])

    def test_response_times(self):
        rows = self.rows("usage", "--response-times", "--pfid", "300", *SAMPLES)
        self.assertEqual(len(rows), 20)
        self.assert_holds(rows[9], direction="read", from_us=100, below_us=None)
        self.assertAlmostEqual(sum(row["share_pct"] for row in rows), 200, places=4)


class Report(Case):
    def test_findings_come_worst_first(self):
        records = system(roce(80, pfid=1, pchid=1), roce(30, pfid=2, pchid=2),
                         roce(0, pfid=3, pchid=2))
        report = json.loads(self.zpcie("report", records, "-f", "json", "-o", "-"))
        self.assertEqual([finding["kind"] for finding in report["findings"]],
                         ["over_threshold", "failover", "failover", "idle"])
        self.assertEqual(report["findings"][0]["finding"],
                         "RoCE 0x0001 port 1 on 3931-45A01 runs at 80%, at or over the 70% "
                         "threshold; SYSA drives 100% of it.")
        self.assertEqual([answer["headline"] for answer in report["answers"]],
                         ["Full now", "SYSA", "Not at peak", "Only z/OS data"])

    def test_thinning_keeps_peaks_and_gaps(self):
        records = smf_machine() + b"".join(
            smf_pcie(roce(99 if i == 777 else 1), at=900 * i) for i in range(1500) if i != 300)
        words = "report", records, "--every", "1m", "-f", "json", "-o", "-"
        chart, = json.loads(self.zpcie(*words))["charts"]["ports"]
        values = chart["series"][0]["values"]
        self.assertLess(len(values), 5000)
        self.assertEqual((max(filter(None, values)), values.count(None)), (99, 1))

    def test_a_folder_has_the_tables_of_the_commands(self):
        self.zpcie("report", *SAMPLES, "-f", "csv", "-o", "new/tables")
        for name, words in (("capacity", ["capacity"]), ("usage_by_function", ["usage"]),
                            ("compare_by_adapter", ["compare", "--by", "adapter"])):
            self.assertEqual((self.folder / f"new/tables/{name}.csv").read_bytes(),
                             self.zpcie(*words, *SAMPLES, "-f", "csv"))
