"""The Dask script on a cluster of this machine, with one worker killed."""
import logging
import subprocess
import sys

from distributed import LocalCluster

from harness import BUILD, ROOT, Case

# Logs each call. The first extraction kills the worker that started it.
WRAPPER = """#!/bin/sh
echo "$1" >> {folder}/calls
if [ "$1" = extract ] && mkdir {folder}/killed 2>/dev/null; then kill -9 $PPID; exit 1; fi
exec {zpcie} "$@"
"""


class Dask(Case):
    def test_a_lost_worker_changes_nothing_and_a_second_run_skips_the_work(self):
        days = [self.site(f"--hours 3 --first-day {day}", f"day{day}") for day in range(3)]
        wrapper = self.file(WRAPPER.format(folder=self.folder, zpcie=BUILD / "zpcie"), "zpcie")
        wrapper.chmod(0o755)
        expected = self.zpcie("capacity", *days, "-f", "csv")
        with LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1,
                          dashboard_address=None, silence_logs=logging.CRITICAL) as cluster:
            words = [sys.executable, ROOT / "packaging/zpcie_dask.py", "--zpcie", wrapper,
                     "--scheduler", cluster.scheduler_address, "--extracts", self.folder / "out",
                     *days, "--", "capacity", "-q", "-f", "csv"]
            self.assertEqual(subprocess.check_output(words, timeout=300), expected)
            first = (self.folder / "calls").read_text().split()
            self.assertEqual(subprocess.check_output(words, timeout=300), expected)
        self.assertTrue((self.folder / "killed").exists())
        self.assertGreater(first.count("extract"), 9)
        self.assertEqual((self.folder / "calls").read_text().split(), first + ["info", "capacity"])

    def test_it_reads_and_judges_what_zpcie_would(self):
        dumps = self.site("--hours 1", "dumps")
        (dumps / "linked").symlink_to(self.site("--hours 1 --first-day 1", "else\udcff%41"))
        self.file("hello", "dumps/readme")
        expected = self.zpcie("convert", dumps)
        with LocalCluster(host="127.0.0.1", n_workers=1, dashboard_address=None,
                          silence_logs=logging.CRITICAL) as cluster:
            words = [sys.executable, ROOT / "packaging/zpcie_dask.py", "--zpcie", BUILD / "zpcie",
                     "--scheduler", cluster.scheduler_address, "--extracts", self.folder / "out",
                     dumps, "--", "convert", "-q"]
            self.assertEqual(subprocess.check_output([*words, "--strict"], timeout=300), expected)
            self.file((dumps / "synthetic.smf").read_bytes()[:-50], "dumps/cut")
            for more, outcome in (([], (3, expected)), (["--strict"], (1, b""))):
                run = subprocess.run(words + more, capture_output=True, timeout=300)
                self.assertEqual((run.returncode, run.stdout), outcome)
