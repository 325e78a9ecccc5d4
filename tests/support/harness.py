"""Running zpcie from tests. BUILD names the build, EMULATOR what runs its programs, and
ZPCIE, if set, another build's program to test in place of its own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD", ROOT / "build"))
SAMPLES = [ROOT / "samples/synthetic.smf", ROOT / "samples/synthetic.mon"]
ZPCIE = os.environ.get("ZPCIE", "")
posix_only = unittest.skipIf(ZPCIE.endswith("wine"), "Windows has no such thing")


def command(program, *words):
    if program == "zpcie" and ZPCIE:
        return [ZPCIE, *map(str, words)]
    return [*os.environ.get("EMULATOR", "").split(), str(BUILD / program), *map(str, words)]


def wrapped(form, data):
    words = command("tests/bench/wrap", form)
    return subprocess.run(words, input=data, stdout=subprocess.PIPE, check=True).stdout


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.said = ""

    def file(self, data, name=None):
        path = self.folder / (name or f"input{len(list(self.folder.iterdir())):03}")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    def site(self, options, name="site"):
        """A folder with the synthetic site's files."""
        folder = self.folder / name
        folder.mkdir()
        subprocess.run(command("zpcie-samples", *options.split(), folder), check=True)
        return folder

    def zpcie(self, *words, status=0, env=None, **options):
        """Standard output; standard error is left in `said`. A word in bytes becomes a file."""
        words = [self.file(word) if isinstance(word, bytes) else word for word in words]
        options = {"stdout": subprocess.PIPE, "timeout": 300, **options}
        environment = {**os.environ, "COLUMNS": "", "ASAN_OPTIONS": "exitcode=99",
                       "UBSAN_OPTIONS": "exitcode=99", **(env or {})}
        run = subprocess.run(command("zpcie", *words), stderr=subprocess.PIPE, cwd=self.folder,
                             env=environment, **options)
        self.said = run.stderr.decode()
        self.assertIn(run.returncode, status if isinstance(status, tuple) else [status], self.said)
        return run.stdout

    def rows(self, *words, **options):
        output = self.zpcie(*words, "-f", "jsonl", **options)
        return [json.loads(line) for line in output.splitlines()]

    def values(self, columns, *words, **options):
        """A tuple of the named columns for each row, or for one column its plain values."""
        rows = [tuple(map(row.get, columns.split())) for row in self.rows(*words, **options)]
        return rows if " " in columns else [value for value, in rows]

    def report(self, *words, **options):
        """The document behind the report's page."""
        return json.loads(self.zpcie("report", *words, "-f", "json", "-o", "-", **options))

    def assert_holds(self, row, **expected):
        for column, value in expected.items():
            if isinstance(value, float):
                self.assertAlmostEqual(row.get(column), value, delta=2e-6, msg=column)
            else:
                self.assertEqual(row.get(column), value, column)

    def assert_said(self, pattern):
        self.assertRegex(self.said, pattern)
