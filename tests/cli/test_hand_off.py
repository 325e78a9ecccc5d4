"""Results in the forms that people work in: archives, periods, peaks and the terminal."""
import gzip
import pty
import re

from harness import SAMPLES, Case, posix_only
from records import vm_configuration, vm_sample, vm_system
from sites import PERCENT, WEEK, rows, site


class Archives(Case):
    def test_the_ending_compresses_and_the_one_before_is_the_format(self):
        expected = self.zpcie("convert", *SAMPLES, "-f", "jsonl")
        for name in ("rows.jsonl.gz", "rows.jsonl.zst"):
            self.zpcie("convert", *SAMPLES, "-o", name)
            self.assertEqual(self.zpcie("convert", name, "-f", "jsonl"), expected)
        self.assertEqual(gzip.decompress((self.folder / "rows.jsonl.gz").read_bytes()), expected)
        self.assertEqual(self.values("format", "info", "rows.jsonl.zst"), ["zstd > JSON"])

    def test_nulls_name_every_column_in_every_row(self):
        columns, rows = self.values("column", "fields"), self.rows("convert", *SAMPLES)
        full = self.rows("convert", *SAMPLES, "--nulls")
        self.assertEqual([list(row) for row in full], [columns] * len(rows))
        self.assertEqual(full, [dict.fromkeys(columns) | row for row in rows])
        self.assertIsNone(self.rows("plan", *SAMPLES, "--nulls")[0]["forecast_pct"])

    def test_no_rows_are_still_a_gzip_file(self):
        self.zpcie("convert", *SAMPLES, "--system", "NONE", "-o", "none.jsonl.gz")
        data = (self.folder / "none.jsonl.gz").read_bytes()
        self.assertEqual((data[:2], gzip.decompress(data)), (b"\x1f\x8b", b""))

    def test_an_ending_that_is_not_written_gets_a_note(self):
        self.zpcie("convert", *SAMPLES, "-o", "rows.parquet")
        self.assert_said("does not write .parquet")

    def test_the_monthly_routine_loses_nothing_at_the_seam(self):
        """Each month is converted together with the last monitor file of the one before."""
        days = [self.file(vm_system(start) + vm_configuration(start) + b"".join(
            vm_sample(at, at) for at in range(start, start + 600, 60))) for start in (0, 600, 1200)]
        (self.folder / "archive").mkdir()
        self.zpcie("convert", *days[:2], "-o", "archive/first.csv.zst")
        self.zpcie("convert", *days[1:], "-o", "archive/second.csv.zst")
        self.assertEqual(self.zpcie("convert", "archive"), self.zpcie("convert", *days))
        self.assertEqual(self.values("loads", "usage", "archive"), [1740])


class Questions(Case):
    def test_calendar_months_and_combined_groups(self):
        data, *_ = site(rows("VM:G1", 0x100, 1), rows("VM:G2", 0x100, 2, machine="M2"))
        self.assertEqual(
            self.values("start owner bytes_out", "usage", data, "--every", "1mo", "--tz", "+02:00",
                        "--by", "system,owner", "--machine", "m2"),
            [("2026-02-28T22:00:00.000Z", "G2", 2 * PERCENT * (29 * 24 + 14)),
             ("2026-03-31T22:00:00.000Z", "G2", 2 * PERCENT * (5 * WEEK - 29 * 24 - 14))])

    def test_who_caused_the_peaks(self):
        words = site(rows("SYSA", 0x100, 10),
                     rows("VM:G1", 0x100, lambda hour: {3: 30, 4: 40, 100: 15}.get(hour, 0)))
        self.assertEqual(
            self.values("utilization_pct top_user top_user_pct", "timeline", *words, "--peaks", 2),
            [(50, "VM:G1", 80), (25, "VM:G1", 60)])


class Terminal(Case):
    WORDS = site(rows("SYSA", 0x100, 10, machine="3931-45A01"),
                 *(rows("SYSB", pchid, 55, machine="9175-77B01") for pchid in (0x100, 0x110)))

    def test_eighty_columns_keep_identity_status_and_reason(self):
        text = self.zpcie("capacity", *self.WORDS, env={"COLUMNS": "80"}).decode()
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        self.assertRegex(text,
                         r"(?s)9175-77B01 +0x0100.*watch.*failover 100% now.*3931-45A01.*SYSA")
        self.assert_said("no room for the columns")

    def test_headings_can_be_typed_as_they_are_printed(self):
        self.assertEqual(self.values("recent_pct", "capacity", *self.WORDS, "--columns", "recent"),
                         [10, 55, 55])

    def on_a_terminal(self, **variables):
        master, terminal = pty.openpty()
        with open(master, "rb", buffering=0) as screen, open(terminal, "wb") as output:
            self.zpcie("capacity", *self.WORDS, stdout=output, env={"TERM": "xterm", **variables})
            return screen.read(4096).decode()

    @posix_only
    def test_colour_is_for_a_terminal_that_wants_it(self):
        self.assertTrue(re.search(r"\x1b\[[\d;]+mwatch", self.on_a_terminal(NO_COLOR="")))
        self.assertNotIn("\x1b", self.on_a_terminal(NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.zpcie("capacity", *self.WORDS))
