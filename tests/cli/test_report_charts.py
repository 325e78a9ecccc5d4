"""The series and the rounded figures that the report's page draws."""
from calendar import timegm

from harness import Case
from histories import START, between, day, history, is_month_end, site
from records import HOUR
from sites import PERCENT, sample, stored


def seconds(number):
    """On a chart, at that many days after the start of the data."""
    return timegm(START.timetuple()) + round(number * 86400)


def weekly(start, step):
    return lambda when: start + step * ((when - START).days // 7)


class Charts(Case):
    def charts(self, *words):
        return {chart["title"].split()[-5 if " port " in chart["title"] else 1]: chart
                for chart in self.report(*words)["charts"]["ports"]}

    @staticmethod
    def figures(chart, part="text"):
        return {name: figure[part] for name, figure in chart["figures"].items() if figure.get(part)}


class Measured(Charts):
    def test_a_line_for_each_system_with_its_guests_added_up(self):
        chart = self.charts(*site(
            history("SYSA", 10, [0, 2], ["100"]), history("SYSB", 12.34567, [0], ["100"]),
            history("VM:A", 20, [2], ["100"]), history("VM:B", 5, [2], ["100"])),
            "--tz", "+06:00")["0x0100"]
        self.assertEqual(chart["times"],
                         [seconds(n / 4) for n in (1, 2, 3, 4, 5, 9, 10, 11, 12)])
        self.assertEqual(
            {line["name"]: (line["platform"], line["values"])
             for line in chart["series"]}, {
                 "SYSA": ("zos", [2, 10, 10, 2, None, 2, 10, 10, 2]),
                 "SYSB": ("zos", [2.469, 12.34, 12.34, 2.469] + [None] * 5),
                 "VM": ("zvm", [None] * 5 + [5, 25, 25, 5])
             })
        self.assertEqual([(peak["time"], peak["value"], peak["user"], peak["share_pct"])
                          for peak in chart["peaks"]],
                         [(seconds(2.5), 35, "VM:A", 57.14), (seconds(0.5), 22.34, "SYSB", 55.24),
                          (seconds(3), 7, "VM:A", 57.14)])
        self.assertEqual([(owner["system"], owner["share_pct"]) for owner in chart["top_owners"]],
                         [("SYSA", 34.88), ("VM", 34.88), ("SYSB", 21.53), ("VM", 8.719)])
        self.assertEqual((chart["unit"], chart["hours_of_week"]), ("%", []))

    def test_hours_of_the_week_in_bytes_where_the_speed_is_unknown(self):
        """The data starts on a Monday at 08:00."""
        chart = self.charts(stored(*(sample("SYSA", hour * HOUR, bytes_out=HOUR * rate)
                                     for hour, rate in ((0, 123456), (26, 100), (26 + 168, 300)))),
                            "--every", "1h")["0x0100"]
        self.assertEqual({hour: rate for hour, rate in enumerate(chart["hours_of_week"]) if rate},
                         {8: 123400, 34: 200})  # not 123500, which would read as 124 kB/s
        self.assertEqual(chart["unit"], "B/s")

    def test_a_link_shows_what_other_partitions_put_on_it(self):
        chart = self.charts(
            stored(*(sample(user, 0, type="zhyperlink", busy_us=36 * 10**6 * own, link_busy_us=36
                            * 10**6 * 45)
                     for user, own in (("SYSA", 10), ("SYSB", 5)))), "--every", "1h")["0x0100"]
        self.assertEqual([(line["name"], *line["values"]) for line in chart["series"]],
                         [("SYSA", 10), ("SYSB", 5), ("Other partitions", 30)])

    def test_owners_have_their_bytes_and_shares(self):
        report = self.report(stored(sample("VM:A", 0, bytes_in=PERCENT, bytes_out=2 * PERCENT),
                                    sample("VM:B", 0, bytes_in=0, bytes_out=PERCENT)))
        self.assertEqual([(row["owner"], row["bytes"], row["share_pct"])
                          for row in report["owners"]], [("A", 3 * PERCENT, 75),
                                                         ("B", PERCENT, 25)])


class Outlook(Charts):
    def test_weeks_and_their_line(self):
        chart = self.charts(*site(history("SYSA", weekly(20, 1), 56, ["100"])),
                            "--horizon", "14d", "--threshold", "99")["0x0100"]
        past, future = chart["trend"][:8], chart["trend"][8:]
        self.assertEqual([point[:3] for point in past],
                         [[seconds(7 * n + 3.5), 20 + n, 20 + n] for n in range(8)])
        self.assertEqual([point[:3] for point in future],
                         [[seconds(56 + 7 * n), None, 27.5 + n] for n in range(3)])
        for _, _, line, low, high, _ in future[1:]:
            self.assertTrue(low < line < high)

    def test_the_line_follows_the_fit_and_runs_past_a_date(self):
        chart = self.charts(*site(history("SYSA", between("2026-04-13", "2027", 40, 20), 182,
                                          ["100"])))["0x0100"]
        self.assertEqual([(point[2], point[5]) for point in chart["trend"][13:16]],
                         [(20, None), (40, "step"), (40, None)])
        # 70 is reached on day 122, and the chart goes on for 28 days more.
        chart = self.charts(*site(history("SYSA", weekly(53, 1), 56, ["100"])), "--horizon",
                            "14d")["0x0100"]
        self.assertEqual(chart["trend"][-1][0], seconds(147))

    def test_the_highest_peak_of_each_week_as_it_was_and_as_it_is_expected(self):
        def load(when):
            return 190 if when == day(9) else 70 + 10 * when.month if is_month_end(when, 1) else 30

        chart = self.charts(*site(history("SYSA", load, 63)), "--horizon", "28d")["0x0100"]
        past = [point for point in chart["failover_trend"] if point[1]]
        self.assertEqual(len(past), 9)
        self.assertEqual([(point[0], point[1], point[5]) for point in past if point[1] > 30],
                         [(seconds(9), 190, "one_off"), (seconds(26), 80, "deciding"),
                          (seconds(54), 90, None)])
        self.assertEqual(chart["failover_peak"], 190)
        future = chart["failover_trend"][9:]
        self.assertEqual([point[2] for point in future], [30, 30, 30, 80, 30])
        self.assertEqual([(point[0] - seconds(63)) // (7 * 86400) for point in future],
                         [0, 1, 2, 3, 4])
        self.assertEqual(future[3][0], seconds(85))

    def test_a_what_if_shows_before_and_after(self):
        charts = self.charts(
            *site(history("SYSA", 40, 35), history("SYSB", 5, 35, ["200"], pnet_id="B")),
            "--what-if", "grow SYSA 50%; add like 100")
        chart = charts["0x0100"]
        self.assertEqual(chart["day_peaks"], [[seconds(n), 30] for n in range(35)])
        self.assertEqual(chart["before"]["day_peaks"], [[seconds(n), 20] for n in range(35)])
        self.assertEqual(self.figures(chart, "before"), {
            "load": "20%",
            "peak": "20%",
            "failover": "40%"
        })
        self.assertEqual([chart["is_changed"] for chart in charts.values()].count(1), 3)
        self.assertEqual(charts["0x0200"]["is_changed"], 0)


class Figures(Charts):
    def test_a_port_that_grows(self):
        chart = self.charts(*site(history("SYSA", weekly(53, 1), 56, ["100"])), "--one-card",
                            "SYSA", "--adapters", b"pchid,label\n100,Core\n")["0x0100"]
        self.assert_holds(self.figures(chart), load="60%", change="+4 points",
                          failover="no partner", full="7 May 2026")
        self.assertRegex(self.figures(chart)["ahead"], r"8[67](\.\d)?%")
        remarks = self.figures(chart, "remark")
        self.assertEqual(remarks["peak"], "60% so far")
        self.assertRegex(remarks["ahead"], r"^[67][\d.]+ to 1[01][\d.]+%$")
        self.assertRegex(remarks["full"], r"^\d+ (Mar|Apr) 2026 to \d+ \w+ 202[67]$")
        self.assert_holds(chart, status="watch", tone="warning", needs_attention=1,
                          remarks="Core · 70% by 2026-05-07")

    def test_every_other_kind_of_port(self):
        report = self.report(*site(history("SYSA", 20, 56), history("SYSA", 0, 9, ["120"]),
                                   history("SYSA", weekly(87, -1), 56, ["200"], kind="zhyperlink"),
                                   history("SYSA", 0, 56, ["300"], kind="zedc"),
                                   history("SYSA", 9, 56, ["400"], kind="ism"),
                                   history("SYSB", 9, 49, ["500"], device_name="", pnet_id="B")))
        ports = report["charts"]["ports"]
        steady, _, retired, link, idle, ism, unknown = sorted(
            ports, key=lambda chart: chart["title"].split()[1])
        self.assertEqual(
            self.figures(steady), {
                "load": "10%",
                "change": "0",
                "peak": "10%",
                "ahead": "10%",
                "failover": "20%",
                "full": "not in sight"
            })
        self.assertEqual(self.figures(steady, "remark").keys(), {"ahead"})
        self.assert_holds(steady, status="ok", tone="ok", needs_attention=0, remarks=None)
        self.assertEqual((self.figures(retired), retired["status"]), ({"load": "none"}, "retired"))
        self.assertEqual((self.figures(ism), ism["status"], ism["remarks"]), ({
            "load": "no limit"
        }, "no limit", None))
        self.assert_holds(self.figures(link), change="−4 points", failover="–", full="now")
        self.assert_holds(link, status="over", tone="critical")
        self.assert_holds(self.figures(idle), load="0%", peak="0%", failover="no partner")
        self.assert_holds(idle, status="no spare", tone="warning", remarks="only card for SYSA")
        self.assert_holds(self.figures(unknown), load="unknown", peak="unknown", failover="unknown")
        self.assertRegex(unknown["remarks"], "^no link speed.* · 25% of its load is assumed$")
        self.assertEqual(ports[report["charts"]["order"][0]], link)
        self.assertEqual(sorted(report["charts"]["order"]), list(range(7)))
