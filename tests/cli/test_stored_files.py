"""What earlier releases wrote still opens whole.

The files in stored/ are never written again. A new version or form adds files of its own.
"""
import gzip
import json
import re
from pathlib import Path

from databases import query
from harness import SAMPLES, Case
from records import MINUTE, iso

STORED = Path(__file__).with_name("stored")


class Version1(Case):
    def test_rows_and_extracts(self):
        expected = [json.loads(line) for line in (STORED / "1.jsonl").read_text().splitlines()]
        for name in ("1.csv", "1.json", "1.jsonl", "1-extracts"):
            rows = self.rows("convert", STORED / name)
            self.assertEqual([{key: row[key] for key in old} for row, old in zip(rows, expected)],
                             expected, name)

    def test_joined_and_unmeasured_rows_also_compressed_or_with_nulls(self):
        """A guest sent 1,000 bytes a second for half an hour, and then its block stood still."""
        for name in ("1-joined.csv.zst", "1-joined.jsonl.gz", "1-joined-nulls.json",
                     "1-numbered.csv.zst", "1-numbered.jsonl.gz"):
            self.assertEqual(self.values("start end status bytes_out", "convert", STORED / name),
                             [(iso(0), iso(15 * MINUTE), "active", 900000),
                              (iso(15 * MINUTE), iso(30 * MINUTE), "active", 900000),
                              (iso(30 * MINUTE), iso(60 * MINUTE), "unmeasured", None)], name)

    def test_packages_and_documents_with_peaks(self):
        """A guest sent 1,000 bytes a second from 08:01 to 08:31, and pinned up to six pages."""
        for name in ("1-package", "1-package-csv", "1-about.json"):
            self.assertEqual(self.values("bytes_out pinned_pages_peak", "convert", STORED / name),
                             [(840000, 6), (900000, 6), (60000, 3)], name)

    def test_history(self):
        """It has that guest, one file of each other kind, and both site files."""
        history = self.file(gzip.decompress((STORED / "1.db.gz").read_bytes()))
        sent = {"SYSA": 77, "SYSB": 3, "ZVM01": 1800000, "ZVM09": 10, "lnx1": 9}
        for words in ([], ["--from", "2026-03-02"]):
            self.assertEqual(dict(self.values("system bytes_out", "usage", history, *words)), sent)
        self.assertEqual(self.values("start", "convert", history, "--system", "SYSB"), [iso(0)])
        self.assertEqual(self.values("event", "events", history), ["attach"])
        self.assertIn("Core A", self.values("label", "capacity", history))
        self.assertIn(("SYSA", "retired"), self.values("system status", "archive", history))
        self.zpcie("archive", history, STORED / "1.linux", "--rebuild")
        self.assertEqual(dict(query(history, "SELECT system, sum(bytes_out) FROM samples "
                                             "WHERE start > '2026-03' GROUP BY 1")), sent)

    def test_systems_file(self):
        self.zpcie("usage", *SAMPLES, "--systems", STORED / "1-systems.csv")
        self.assertNotIn("not used", self.said)

    def test_snapshots(self):
        totals = re.findall(r"transmitted_bytes=(\d+)", (STORED / "1.linux").read_text())
        self.assertEqual(self.values("system lpar bytes_out", "usage", STORED / "1.linux"), [
            ("kvmhost1", "LNXLP1", int(totals[last]) - int(totals[last - 3])) for last in (3, 7)])

    def test_adapters_file(self):
        ports = self.values("label speed_gbps pnet_id", "capacity", *SAMPLES,
                            "--adapters", STORED / "1-adapters.csv", "--machine", "3931-45A01",
                            "--type", "roce")
        self.assertEqual(sorted(ports), [("Core A", 10, "CORE"), ("Core B", 25, "CORE")])

    def with_scenario(self, columns, name):
        return self.values(columns, "capacity", self.site("--hours 1 --history 1"), "--speed", 10,
                           "--type", "roce", "--scenario", STORED / name)

    def test_scenario(self):
        self.assertLessEqual({"new1", "new2"}, set(self.with_scenario("label", "1.scenario")))

    def test_scenario_with_networks_patterns_and_a_new_user(self):
        ports = self.with_scenario("machine speed_gbps recent_pct", "1-more-words.scenario")
        self.assertEqual([port[1] for port in ports if port[0] == "3906-B7C02"], [25, 25])
        balanced = [port[2] for port in ports if port[0] == "3931-45A01"]
        self.assertAlmostEqual(*balanced)

    def test_scenario_with_a_new_machine_and_dates(self):
        ports = self.with_scenario("machine speed_gbps", "1-dates.scenario")
        self.assertEqual([speed for machine, speed in ports if machine == "9175-new"], [25] * 4)
