"""Workbooks, opened with openpyxl and held against the CSV."""
import csv
import io
import zipfile
from datetime import datetime, timedelta

import openpyxl

from harness import SAMPLES, Case
from records import smf_pcie, zos_function
from sites import rows, site

ODD = smf_pcie(zos_function(0x7E4, name="=1+1", owner="007", loads=2**64 - 1))


class Workbooks(Case):
    def workbook(self, *words):
        self.zpcie(*words, "-o", "out.xlsx")
        return openpyxl.load_workbook(self.folder / "out.xlsx")

    def assert_same(self, cell, text, kind):
        if not text:
            self.assertIsNone(cell.value)
        elif kind in ("time", "date"):
            local = datetime.fromisoformat(text.rstrip("Z")) + timedelta(hours=2 * (kind == "time"))
            self.assertLess(abs(cell.value - local), timedelta(milliseconds=2))
        elif kind in ("text", "id") or float(text) >= 10**15:
            self.assertEqual((cell.data_type, cell.value), ("s", text.removeprefix("'")))
        else:
            self.assertAlmostEqual(cell.value, float(text), delta=1e-6 + 1e-14 * abs(cell.value))

    def test_every_table_equals_its_csv(self):
        for name in ("convert compare capacity plan timeline usage inventory events info adapters"
                     ).split():
            words = (name, self.file(ODD), *SAMPLES, "--tz", "+02:00")
            kinds = dict(self.values("column type", "fields", name))
            header, *lines = csv.reader(io.StringIO(self.zpcie(*words, "-f", "csv").decode()))
            sheet = self.workbook(*words).worksheets[0]
            self.assertEqual((sheet.max_row, sheet.max_column), (len(lines) + 1, len(header)), name)
            self.assertTrue(sheet.freeze_panes and sheet.auto_filter.ref)
            for cells, texts in zip(sheet.iter_rows(min_row=2), lines):
                for cell, text, column in zip(cells, texts, header):
                    with self.subTest(name=name, column=column):
                        self.assert_same(cell, text, kinds[column])

    def test_a_label_with_codes_that_xml_forbids(self):
        labels = "pchid,label\n140,a\uFFFEb\uFFFF\n".encode()
        sheet = self.workbook("capacity", ODD, "--adapters", labels).worksheets[0]
        self.assertIn("a?b?", list(sheet.values)[1])

    def test_a_report_has_a_summary_tables_and_charts(self):
        workbook = self.workbook("report", *site(
            *(rows("SYSA", pchid, 60) for pchid in (0x100, 0x110))))
        summary = " ".join(str(cell) for row in workbook.worksheets[0].values for cell in row)
        self.assertRegex(summary, "What to do.*Order one two-port 25 Gb/s card.*Answers")
        self.assertLessEqual({"capacity", "plan", "findings", "order", "expected_peaks"},
                             {name.lower() for name in workbook.sheetnames})
        parts = zipfile.ZipFile(self.folder / "out.xlsx").namelist()
        self.assertGreaterEqual(sum(part.startswith("xl/charts/chart") for part in parts), 6)

    def test_a_comparison_has_charts_of_its_own_figures(self):
        workbook = self.workbook("compare", *site(
            rows("SYSA", 0x100, 24, range(16, 64)), rows("VM:A", 0x100, 8, range(16, 64))))
        sheets = {sheet.title.lower(): list(sheet.values)[1:] for sheet in workbook.worksheets}
        self.assertEqual([row[2:4] for row in sheets["daily_load"]], [(750, 250)] * 2)
        self.assertEqual([row[2:] for row in sheets["shares"]], [(75, 25, None)] * 2)
        parts = zipfile.ZipFile(self.folder / "out.xlsx").namelist()
        self.assertEqual(sum(part.startswith("xl/charts/chart") for part in parts), 3)

    def test_rows_beyond_a_sheet_go_on_in_another(self):
        folder = self.site("--hours 66 --copies 125 --sample-seconds 900")
        count = self.zpcie("convert", folder, "--columns", "pchid").count(b"\n") - 1
        self.zpcie("convert", folder, "--columns", "pchid", "-o", "out.xlsx")
        sheets = openpyxl.load_workbook(self.folder / "out.xlsx", read_only=True).worksheets
        self.assertEqual([sheet.max_row - 1 for sheet in sheets], [2**20 - 1, count - 2**20 + 1])
