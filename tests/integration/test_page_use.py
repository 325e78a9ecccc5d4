"""What a person does with the pages: sort, filter, save, read a chart, print. And Firefox."""
import csv
import re
import time
from collections import Counter

from firefox import Firefox
from harness import Case
from pages import INK, PageCase, demonstration
from records import HOUR
from sites import PERCENT, rows, sample, site, stored

LABELS = b"pchid,label\n100,=1+1\n110,<script>alert(1)</script>\n120,\"Core, \"\"C\"\"\"\n"
THREE_PORTS = (*site(*(rows(user, pchid, load, range(72))
                       for pchid, load in ((0x100, 4.5), (0x110, 20), (0x120, 0.02))
                       for user in ("SYSA", "VM:A"))), "--adapters", LABELS)


class Tables(PageCase):
    def sort(self, table, heading):
        self.browser.click(f"[...document.querySelectorAll('{table} th button')]"
                           f".find(one => one.textContent.startsWith('{heading}'))")

    @staticmethod
    def tool(table, name):
        return (f"document.querySelector('{table}').parentNode.previousSibling"
                f".querySelector('{name}')")

    def filter(self, table, text):
        self.browser.click(self.tool(table, "input"))
        self.browser.call("Input.insertText", text=text)

    def save(self, table):
        self.browser.call("Browser.setDownloadBehavior", behavior="allow",
                          downloadPath=str(self.folder))
        self.browser.click(self.tool(table, "button"))
        path = self.folder / f"{table.strip('.')}.csv"
        for _ in range(600):
            if path.exists() and path.stat().st_size > 0:
                break
            time.sleep(0.05)
        with path.open(encoding="utf-8-sig", newline="") as saved:
            return list(csv.reader(saved))

    def test_numbers_sort_by_their_value_and_text_by_the_alphabet(self):
        self.open(*THREE_PORTS, command="compare")
        means = ["625 kB/s", "141 MB/s", "625 MB/s"]
        for expected in (means, means[::-1]):
            self.sort(".shared_ports", "Mean")
            self.assertEqual([row["mean"] for row in self.cells(".shared_ports")][::2], expected)
        self.sort(".shared_ports", "Largest user")
        self.assertEqual([row["top_user"] for row in self.cells(".shared_ports")],
                         ["SYSA"] * 3 + ["VM:A"] * 3)

    def test_unknown_figures_come_last_both_ways(self):
        self.open(*site(rows("SYSA", 0x100, 9), rows("SYSA", 0x110, 10),
                        rows("SYSB", 0x120, 50, name="", network="B")))
        for expected in (["9%", "10%", "unknown"], ["10%", "9%", "unknown"]):
            self.sort(".ports", "Load (")
            self.assertEqual([row["load"] for row in self.cells(".ports")], expected)

    def test_what_is_saved_is_what_is_shown_and_text_stays_text(self):
        self.open(*THREE_PORTS, command="compare")
        self.sort(".shared_ports", "Mean")
        self.filter(".shared_ports", "z/vm SENT")
        self.assertIn("3 of 6 rows", self.text("#shared"))
        header, *saved = self.save(".shared_ports")
        self.assertEqual(header[:5], ["Port", "Label", "Measure", "Platform", "Mean"])
        self.assertEqual([row[1:5] for row in saved],
                         [['Core, "C"', "data sent", "z/VM", "625 kB/s"],
                          ["'=1+1", "data sent", "z/VM", "141 MB/s"],
                          ["<script>alert(1)</script>", "data sent", "z/VM", "625 MB/s"]])
        self.assertEqual(self.browser.complaints(), [])

    def test_the_table_of_ports_is_filtered_and_saved_too(self):
        self.open(*THREE_PORTS)
        self.filter(".ports", "=1+1")
        _, row = self.save(".ports")
        self.assertEqual(row[:3], ["RoCE 0x0100 port 1 on M1; =1+1", "good", "9%"])

    def test_a_header_stays_in_view_and_so_does_the_menu_of_a_phone(self):
        self.open(*demonstration(self), command="compare", width=390)
        self.unfold()
        table = "document.querySelector('.compare_by_adapter')"
        self.browser.evaluate(f"{table}.parentNode.scrollIntoView(), "
                              f"{table}.parentNode.scrollTop = 900")
        top, = self.each(".compare_by_adapter th:first-child", "one.getBoundingClientRect().top")
        self.assertTrue(30 < top < 60, top)
        self.assertEqual(self.each("nav", "one.getBoundingClientRect().top"), [0])
        self.assertLessEqual(max(self.each("nav a", "one.getBoundingClientRect().right")), 390)

    def test_no_program_word_shows_and_no_two_columns_share_a_name(self):
        words = demonstration(self)[:3]
        for command in ("report", "compare"):
            self.open(*words, command=command)
            self.unfold()
            self.assertNotRegex(self.text("main"), r"\bnull\b|undefined|NaN|Pnet|\+1 points")
            for headings in self.each("thead tr", "[...one.cells].map(cell => cell.textContent)"):
                self.assertEqual(len(headings), len(set(headings)), headings)
            self.assertEqual([text for text in self.each(
                "th, td:not(.message, .what_if, .reason)", "one.textContent") if "_" in text], [])


class Charts(PageCase):
    """SYSA has as many percent as the hour has since the start, and the guest 3%."""

    PLOT = "document.querySelector('#type-charts .chart')"

    def open_chart(self, command="compare", **options):
        self.open(stored(*(sample(user, hour * HOUR, bytes_out=load * PERCENT)
                           for hour in range(49) for user, load in (("SYSA", hour), ("VM:A", 3)))),
                  "--every", "1h", "--speed", "25", command=command, **options)

    def reading(self):
        return self.text("#type-charts .reading")

    def test_the_keyboard_reads_each_series_and_the_total(self):
        self.open_chart()
        self.browser.evaluate(f"{self.PLOT}.focus()")
        self.assertEqual(self.reading(),
                         "2026-03-04 08:00 · z/OS 1.5 GB/s · z/VM 93.8 MB/s · total 1.59 GB/s")
        for key in ("Home", "ArrowRight", "ArrowRight", "ArrowLeft"):
            self.browser.call("Input.dispatchKeyEvent", type="rawKeyDown", key=key)
        self.assertEqual(self.reading(),
                         "2026-03-02 09:00 · z/OS 31.3 MB/s · z/VM 93.8 MB/s · total 125 MB/s")

    def place_of_hour(self, hour):
        x, y = self.browser.middle_of(self.PLOT)
        self.browser.settle()
        return {"y": y, "x": self.browser.evaluate(
            f"{self.PLOT}.getBoundingClientRect().left + "
            f"{self.PLOT}.graph.toDomXCoord(Date.UTC(2026, 2, 2, {8 + hour}))")}

    def touch(self, *places):
        for kind, place in zip(["touchStart"] + ["touchMove"] * len(places), places):
            self.browser.call("Input.dispatchTouchEvent", type=kind, touchPoints=[place])
            self.browser.settle()
        self.browser.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        self.browser.settle()

    def test_a_tap_reads_a_point_and_a_swipe_scrolls_the_page(self):
        self.open_chart(width=390, touch=True)
        place = self.place_of_hour(24)
        self.touch(place)
        self.assertRegex(self.reading(), "^2026-03-03 08:00 · z/OS 750 MB/s")
        axes = f"[{self.PLOT}.graph.xAxisRange(), {self.PLOT}.graph.yAxisRange()]"
        before, top = self.browser.evaluate(axes), self.browser.evaluate("scrollY")
        self.touch(*({**place, "x": place["x"] - step} for step in range(0, 100, 20)))
        self.touch(*({**place, "y": place["y"] - step} for step in range(0, 200, 40)))
        self.assertEqual(self.browser.evaluate(axes), before)
        self.assertGreater(self.browser.evaluate("scrollY"), top + 50)

    def test_a_mouse_reads_and_zooms_and_a_reset_keeps_zero_and_the_threshold(self):
        self.PLOT = "[...document.querySelectorAll('#ports .chart')].pop()"
        self.open_chart("report")
        self.unfold()
        first, last = self.place_of_hour(10), self.place_of_hour(20)
        whole = self.browser.evaluate(f"{self.PLOT}.graph.xAxisRange()")
        self.browser.mouse("mouseMoved", first)
        self.assertEqual(self.each("#ports .reading", "one.innerText")[-1],
                         "2026-03-02 18:00 · SYSA 10% · VM 3% · total 13%")
        for end, is_zoomed in ((last, True), ({**first, "y": first["y"] - 50}, True)):
            for kind, place in (("mousePressed", first), ("mouseMoved", end),
                                ("mouseReleased", end)):
                self.browser.mouse(kind, place)
            self.assert_axes(whole, is_zoomed)
        for kind in ("mousePressed", "mouseReleased"):
            self.browser.mouse(kind, first, clicks=2)
        self.assert_axes(whole, False)

    def assert_axes(self, whole, is_zoomed):
        self.browser.settle()
        low, high = self.browser.evaluate(f"{self.PLOT}.graph.yAxisRange()")
        self.assertTrue(low == 0 and high > 70, (low, high))
        self.assertEqual(self.browser.evaluate(f"{self.PLOT}.graph.xAxisRange()") != whole,
                         is_zoomed)

    def test_every_point_of_a_thinned_chart_can_be_read_and_says_what_it_is(self):
        self.open(*demonstration(self), command="compare")
        self.assertRegex(self.text("#type-charts figure"), "busiest 15 minutes of every 1.5 hours")
        readings = self.browser.evaluate(f"""Array.from({{length: 20}}, () => (
            {self.PLOT}.onkeydown(new KeyboardEvent('keydown', {{key: 'PageUp'}})),
            document.querySelector('#type-charts .reading').innerText))""")
        for reading in readings:
            self.assertRegex(reading, r"z/OS \d.* z/VM \d.* Linux \d.* total \d")


class Looks(PageCase):
    def test_light_and_dark_follow_the_system(self):
        def lightness(selector, style):
            colour, = self.each(selector, f"getComputedStyle(one).{style}")[:1]
            return sum(map(int, re.findall(r"\d+", colour)[:3])) / 3

        for command in ("report", "compare"):
            for dark in (False, True):
                self.open(*THREE_PORTS, command=command, dark=dark)
                for paper in ("body", ".card", "th"):
                    self.assertEqual(lightness(paper, "backgroundColor") < 60, dark, paper)
                for ink in ("td", "th", ".caveats"):
                    self.assertEqual(lightness(ink, "color") > 140, dark, ink)

    def test_every_cell_is_printed(self):
        words = demonstration(self)
        for command in ("report", "compare"):
            self.open(*words, command=command, dark=True)
            printed = "".join("".join(self.printed()).split())
            self.assertEqual(self.each(".fold[open]", "1"), [])
            self.unfold()
            shown = Counter("".join(text.split()) for text in self.each(
                "td:not(:has(*))", "one.checkVisibility() ? one.textContent : ''"))
            self.assertGreater(len(shown), 500)
            self.assertEqual([text for text, count in shown.items()
                              if printed.count(text) < count], [])
            for heading in self.each("th", "one.textContent"):
                self.assertIn("".join(heading.split()), printed)


class Figures(PageCase):
    """Each figure on the pages against what a command prints."""

    def printed_rows(self, columns, *words):
        """The terminal's cells, in a window that is wide enough for all."""
        lines = self.zpcie(*words, "-f", "table", "--columns", ",".join(columns),
                           env={"COLUMNS": "9999"}).decode().splitlines()
        cells = [re.split(r"\s{2,}", line.strip()) for line in lines[1:]]
        self.assertEqual({len(row) for row in cells}, {len(columns)}, lines)
        return cells

    def assert_table(self, table, *words):
        page = self.cells(table)
        worded = {"type", "metric", "platform", "evidence", "what_if", "caveat"}
        columns = [column for column in page[0] if column not in worded]
        self.assertEqual([[row[column] for column in columns] for row in page],
                         self.printed_rows(columns, *words), table)

    def assert_comparison(self, words):
        for group in ("type", "network", "adapter"):
            self.assert_table(f".compare_by_{group}", "compare", *words, "--by", group)
        self.zpcie("compare", *words)
        self.assertIn(self.text(".comparison_lead").strip()[:-1], self.said)
        by_network = self.cells(".compare_by_network")
        figures = {text.rstrip("%").removesuffix(".0") for table in ("network", "adapter")
                   for row in self.cells(f".compare_by_{table}") for text in row.values()}
        for sentence in self.each(".differences .observation", "one.innerText"):
            self.assertLessEqual(set(re.findall(r"(?<!factor of )(?<![\d.])\d+(?:\.\d+)?",
                                                sentence)), figures, sentence)
        self.assertLessEqual(set(self.each(".operations span:not(.name)", "one.innerText")),
                             {text for row in by_network for text in row.values()} | {"unknown"})
        self.assert_shared_ports(words)
        self.assert_users(words)

    def assert_shared_ports(self, words):
        printed = [row for side in ("zos", "zvm", "linux") for row in self.printed_rows(
            [f"{side}_{name}" for name in ("mean", "peak", "peak_time", "link_pct")], "compare",
            *words, "--by", "adapter")]
        for row in self.cells(".shared_ports"):
            self.assertIn([row[name] for name in ("mean", "peak", "peak_time", "link_pct")],
                          printed)

    def assert_users(self, words):
        loads = Counter()
        for row in self.rows("compare", *words, "--by", "network,system,owner", "--metrics",
                             "bytes_in,bytes_out"):
            if (row["type"], row.get("pnet_id")) == ("ethernet", "NETA"):
                name = row["system"] + (f":{row['owner']}" if "zvm_total" in row else "")
                loads[name] += sum(row.get(f"{side}_total", 0) for side in ("zos", "zvm", "linux"))
        self.assertEqual(
            self.each("#type-charts .panel:first-child .bars span", "one.innerText"),
            [text for name, load in loads.most_common()
             for text in (name, f"{round(100 * load / loads.total(), 1):g}%")])

    def test_the_comparison(self):
        words = *demonstration(self), "--shift", "mon-fri 08:00-17:00"
        self.open(*words, command="compare")
        self.unfold()
        self.assert_comparison(words)

    def assert_ports(self, words):
        columns = {"load": "recent_pct", "failover": "failover_forecast_pct",
                   "ahead": "forecast_pct"}
        for machine, pchid, port, severity, *figures in self.printed_rows(
                ["machine", "pchid", "port", "severity", *columns.values()], "capacity", *words):
            name = f"{pchid}{'' if port == '-' else f' port {port}'} on {machine}"
            for row in (row for row in self.cells(".ports") if name in row["name"]):
                shown = [row[column].split("\n")[0] for column in columns]
                self.assertEqual([text if text.endswith("%") else "-" for text in shown],
                                 [figure.replace(".0%", "%") for figure in figures], name)
                self.assertIn(row["status"], (severity, "no limit"))

    def test_the_report(self):
        words = demonstration(self)
        self.open(*words, "--horizon", "1y")
        self.unfold()
        plans = *words, "--horizon", "1y"
        self.assert_comparison(words)
        self.assert_ports(plans)
        self.assert_table(".plan", "plan", *plans)
        self.assert_table(".order", "plan", *plans, "--order")
        self.assert_table(".order_by_quarter", "plan", *plans, "--order", "--period", "3mo")
        self.assert_table("table.peaks", "timeline", *words, "--peaks", "3")
        self.assert_table(".usage_by_function", "usage", *words)
        self.assertEqual(
            sorted([row["pool"], row["failover_forecast_pct"]]
                   for row in self.cells("#survival .pools")),
            sorted(self.printed_rows(["pool", "failover_forecast_pct"], "plan", *plans)))
        for pool in self.rows("plan", *plans):
            self.assertIn(pool.get("evidence", ""), self.text("#actions"))
        peaks = [f"{row['utilization_pct']} {row['start']} {row['top_user']} had "
                 f"{row['top_user_pct']} of it".replace(".0%", "%")
                 for row in self.cells("table.peaks")]
        listed = [" ".join(text.split()) for text in self.each("ol.peaks li", "one.innerText")]
        self.assertGreater(len(listed), 40)
        self.assertEqual([peak for peak in listed if "B/s" not in peak and peak not in peaks], [])


class InFirefox(Case):
    def test_both_pages_draw_their_charts(self):
        browser, words = Firefox(), demonstration(self)
        self.addCleanup(browser.close)
        for command, charts in (("report", 30), ("compare", 12)):
            self.zpcie(command, *words, "-o", "page.html")
            browser.open(self.folder / "page.html")
            browser.evaluate("window.dispatchEvent(new Event('beforeprint'))")
            ink = browser.evaluate(INK)
            self.assertGreaterEqual(len(ink), charts)
            self.assertGreater(min(ink), 50)
            self.assertGreater(browser.evaluate("document.querySelectorAll('.tools').length"), 4)
