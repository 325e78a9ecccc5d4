"""What `convert` writes to be kept: compressed, with every column, and month by month."""
import gzip

from harness import SAMPLES, Case
from records import vm_configuration, vm_sample, vm_system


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
