"""The cells and charts of workbooks. tests/integration opens them with another reader too."""
from datetime import date

from harness import Case
from histories import day, history, site
from records import smf_pcie, zos_function
from workbooks import Workbook, lines_of, x_range

RED, ORANGE = "C22D2D", "E08A1E"


def serial(when):
    return (when - date(1899, 12, 30)).days


class Workbooks(Case):
    def workbook(self, *words):
        self.zpcie(*words, "-o", "out.xlsx")
        return Workbook((self.folder / "out.xlsx").read_bytes())


class Tables(Workbooks):
    def test_each_type_of_cell(self):
        dump = smf_pcie(zos_function(0x7E4, name="=1+1", loads=10**15, sent=10**15 - 1,
                                     received=10**9))
        book = self.workbook("convert", dump, "--tz", "+04:00", "--columns",
                             "start,pfid,device_name,loads,bytes_out,mb_in_per_s,work_units")
        self.assertEqual(book.cells("samples"), {
            "A1": ("start", '@" (+04:00)"'), "B1": ("pfid", "@"), "C1": ("device_name", "@"),
            "D1": ("loads", "@"), "E1": ("bytes_out", '@" (B)"'),
            "F1": ("mb_in_per_s", '@" (MB/s)"'), "G1": ("work_units", "@"),
            "A2": (serial(date(2026, 3, 2)) + 0.5, "yyyy-mm-dd hh:mm:ss"),
            "B2": ("0x000007E4", "@"), "C2": ("=1+1", "@"), "D2": (str(10**15), "@"),
            "E2": (10**15 - 1, "#,##0"), "F2": (1.111111, "#,##0.00#")})
        self.assertEqual(book.sheet("samples").find("{*}autoFilter").get("ref"), "A1:G2")
        # As they are shown, a heading with its filter button. Too narrow, a number would be ####.
        shown = ["2026-03-02 12:00:00", "0x000007E4", "device_name ..", str(10**15),
                 "999,999,999,999,999", "mb_in_per_s (MB/s) ..", "work_units .."]
        for text, width in zip(shown, book.widths("samples"), strict=True):
            self.assertTrue(len(text) <= width <= len(text) + 6, (text, width))

    def test_a_name_that_looks_like_an_escape_stays_as_it_is(self):
        book = self.workbook("convert", smf_pcie(zos_function(name="A_x000A_B_x1_")))
        self.assertEqual(book.rows(book.names[0])[0]["device_name"], "A_x005F_x000A_B_x1_")

    def test_dates_percentages_and_units_that_differ_by_row(self):
        words = site(history("SYSA", 120, 28))
        cells = self.workbook("plan", *words, "--columns", "needed_by,recent_pct").cells("plan")
        self.assertEqual((cells["A2"], cells["B2"]),
                         ((serial(day(27)), "yyyy-mm-dd"), (60, "0.0")))
        book = self.workbook("compare", *words, "--columns", "zos_peak,metric")
        self.assertEqual(book.cells(book.names[0])["A2"], (30 * 31.25e6, '#,##0.00#" B/s"'))


class Charts(Workbooks):
    def test_a_report_draws_each_port_from_its_own_rows(self):
        book = self.workbook("report", *site(history("SYSA", 10, 35, ["100"]),
                                             history("SYSB", 80, 35, ["110", "120"])),
                             "--horizon", "14d")
        days = [row for row in book.rows("daily_peaks") if "0x0100" in row["port"]]
        self.assertEqual([(row["date"], row["daily_peak_pct"], row["threshold_pct"])
                          for row in days], [(serial(day(n)), 10, 70) for n in range(35)])
        weeks = [row for row in book.rows("forecast") if "0x0110" in row["port"]]
        self.assertEqual([(row["date"] - serial(day(0)), row.get("weekly_load_pct"),
                           row.get("forecast_pct")) for row in weeks],
                         [(n, 40, 40) for n in range(3, 35, 7)]
                         + [(n, None, 40) for n in (35, 42, 49)])
        self.assertTrue(weeks[-1]["low_pct"] < 40 < weeks[-1]["high_pct"])
        peaks = [row for row in book.rows("expected_peaks") if "0x0120" in row["port"]]
        self.assertEqual([(row.get("failover_peak_pct"), row.get("expected_pct"), row["full_pct"])
                          for row in peaks], [(80, None, 100)] * 5 + [(None, 80, 100)] * 3)

        first = [row["port"] for row in book.rows("daily_peaks")].index(days[0]["port"]) + 2
        chart = next(chart for title, chart in book.charts().items() if "0x0100" in title)
        self.assertEqual(lines_of(chart), {
            "daily peak": (f"daily_peaks!$C${first}:$C${first + 34}", "173A70"),
            "threshold": (f"daily_peaks!$D${first}:$D${first + 34}", RED)})
        self.assertEqual(x_range(chart), (serial(day(0)), serial(day(35))))
        self.assertEqual(book.chart_corners(), [(0, 0), (0, 16), (0, 32), (10, 0), (10, 16),
                                                (10, 32), (20, 0), (20, 16), (20, 32)])
        self.assertEqual({name: colour for name, (_, colour)
                          in lines_of(list(book.charts().values())[-1]).items()},
                         {"failover peak": "173A70", "expected": "2B63B8", "full": RED})

    def test_a_comparison_draws_both_sides(self):
        book = self.workbook("compare", *site(history("SYSA", 48, 3), history("VM:A", 16, 3)))
        # A day's mean is 0.6 of its peak, and a quarter as much comes in as goes out.
        self.assertEqual([(row["date"], row["zos"], row["zvm"]) for row in book.rows("daily_load")],
                         [(serial(day(n)), 1125, 375) for n in range(3)])
        self.assertEqual([(row["zos_pct"], row["zvm_pct"]) for row in book.rows("shares")],
                         [(75, 25)] * 3)
        self.assertEqual(lines_of(next(iter(book.charts().values()))),
                         {"zos": ("daily_load!$C$2:$C$4", "173A70"),
                          "zvm": ("daily_load!$D$2:$D$4", ORANGE)})

    def test_hours_of_the_day_with_one_side_only(self):
        dump = b"".join(smf_pcie(zos_function(sent=900 * 10**6 * rate), at=at)
                        for at, rate in ((0, 1), (900, 3), (3600, 5)))
        book = self.workbook("compare", dump)
        self.assertEqual([(row["hour"], row["zos"]) for row in book.rows("hours_of_day")],
                         [(8, 2), (9, 5)])
        self.assertEqual(x_range(list(book.charts().values())[-1]), (8, 10))

    def test_the_overview_has_room_for_its_sentences(self):
        book = self.workbook("report", *site(history("SYSA", 120, 35)))
        cells = {address: text for address, (text, _) in book.cells("Overview").items()}
        self.assertEqual([cells[address] for address in ("A1", "A4", "A5", "A7", "B8")],
                         ["PCIe capacity report", "What to do", "critical", "Answers",
                          "Which card fills first, and when?"])
        sheet, widths = book.sheet("Overview"), dict(zip("ABCD", book.widths("Overview")))
        merged = dict(span.get("ref").split(":") for span in sheet.iterfind(".//{*}mergeCell"))
        self.assertEqual((cells["A13"], merged["B14"]), ("Findings", "D14"))
        self.assertNotIn("B8", merged)
        for row in sheet.iterfind(".//{*}row[@ht]"):
            number, lines = row.get("r"), 1
            for first in "ABCD" if number != "1" else "":
                last = merged.get(first + number, first)[0]
                width = sum(widths[letter] for letter in widths if first <= letter <= last)
                lines = max(lines, -(-len(cells.get(first + number, "")) // width))
            self.assertTrue(15 * lines <= float(row.get("ht")) <= 15 * lines + 18, number)
