"""What the programs for other systems must all do."""
import subprocess

from harness import ROOT, Case, wrapped


class Portable(Case):
    """`start` is the command that starts such a program in the test's folder."""

    def other(self, start, *words, status=0, **options):
        run = subprocess.run([*start, *map(str, words)], cwd=self.folder, capture_output=True,
                             timeout=300, **options)
        self.said = run.stderr.decode()
        self.assertEqual(run.returncode, status, self.said)
        return run.stdout

    def assert_writes_the_same_bytes(self, start):
        dump = (self.site("--days 35 --history 1 --sample-seconds 1800") / "synthetic.smf")
        dump.write_bytes(wrapped("zip", wrapped("xz", dump.read_bytes())))
        self.file((ROOT / "samples/adapters.csv").read_text().encode("utf-16"), "adapters.csv")
        plans = "--tz America/Santiago --adapters adapters.csv --growth 20"
        for words in ("convert --to 2026-02-04", "dump --to 2026-02-03", "info", "inventory",
                      "events", "compare --by adapter -f json",
                      "usage --every 1mo --tz Asia/Tehran",
                      f"capacity {plans} -f csv", f"plan {plans}", f"report {plans} -o -",
                      f"report {plans} -f xlsx -o -"):
            expected = self.zpcie(*words.split(), "site")
            said = self.said
            self.assertTrue(self.other(start, *words.split(), "site") == expected, words)
            self.assertEqual(self.said, said)
