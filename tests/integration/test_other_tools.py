"""The output in a schema validator and in SQLite, and the recipes of the documentation."""
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import unittest
from pathlib import Path

import jsonschema
import pandas

from harness import BUILD, ROOT, SAMPLES, Case
from records import DAY, smf_pcie, zos_function


class OtherTools(Case):
    def test_json_validates_against_its_schema(self):
        for words in ("convert", "compare --by adapter", "capacity", "usage", "usage --by type",
                      "usage --response-times", "inventory", "events", "dump", "info"):
            schema = json.loads(self.zpcie("fields", "--schema", *words.split()))
            jsonschema.Draft202012Validator.check_schema(schema)
            document = json.loads(self.zpcie(*words.split(), *SAMPLES, "-f", "json"))
            jsonschema.validate(document, schema)
            self.assertTrue(document["rows"])
        document["rows"][0]["records"] = "many"
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, document, schema)

    def test_csv_loads_into_sqlite_with_types_nulls_and_totals(self):
        inputs = [*SAMPLES, smf_pcie(zos_function(name="\"'); DROP TABLE x;--"))]
        self.zpcie("convert", *inputs, "-o", "rows.csv")
        script = self.zpcie("fields", "--sql") + b".import --csv --skip 1 rows.csv samples\n"
        subprocess.run(["sqlite3", "-bail", "rows.db"], input=script, cwd=self.folder, check=True)
        database = sqlite3.connect(self.folder / "rows.db")
        self.addCleanup(database.close)
        rows, types = self.rows("convert", *inputs), {"count": int, "integer": int, "real": float}
        for name, kind in self.values("column type", "fields"):
            loaded = [value for value, in database.execute(f'SELECT "{name}" FROM samples')]
            self.assertLessEqual(set(map(type, loaded)), {types.get(kind, str), type(None)}, name)
            for value, row in zip(loaded, rows, strict=True):
                self.assert_holds(row, **{name: value})
        self.assertEqual(database.execute("SELECT sum(bytes_out) FROM samples").fetchone()[0],
                         sum(row["bytes_out"] for row in rows if "bytes_out" in row))

    def idle_start(self):
        """The samples, after 25,000 idle rows of the weeks before, which have no zEDC."""
        folder = self.folder / "samples"
        folder.mkdir()
        idle = [zos_function(0x900 + pfid, 0x7FC, loads=0) for pfid in range(50)]
        (folder / "synthetic.smf").write_bytes(SAMPLES[0].read_bytes() + b"".join(
            smf_pcie(*idle, at=-40 * DAY + 900 * at, system="IDLE") for at in range(500)))
        shutil.copy(SAMPLES[1], folder)

    def follow(self, page, *headings, **variables):
        """Runs the examples of a page or its sections, and counts those that show their output."""
        if not (self.folder / "samples").exists():
            (self.folder / "samples").symlink_to(ROOT / "samples")
        text = (ROOT / page).read_text()
        if headings:
            text = "".join(text.split(f"\n## {name}\n")[1].split("\n## ")[0] for name in headings)
        examples = re.findall(r"```(sh|python)\n(.*?)```\n(?:```(?:text|json)\n(.*?)```)?", text,
                              re.S)
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "COLUMNS": "",
                       **variables}
        for language, code, expected in examples:
            shell = ["sh", "-ec"] if language == "sh" else [sys.executable, "-c"]
            if expected or re.search("zpcie-samples|samples/synthetic", code):
                printed = subprocess.check_output([*shell, code], cwd=self.folder, env=environment)
                self.assertEqual(printed.decode().split(), expected.split())
        return sum(bool(expected) for _, _, expected in examples)

    def test_the_recipes_for_jq_and_pandas(self):
        self.idle_start()
        self.assertEqual(self.follow("docs/recipes.md", "An archive for others", "jq", "pandas"), 2)
        first = pandas.read_json(self.folder / "archive/samples.jsonl", lines=True, nrows=25000)
        self.assertEqual((set(first.system), first.mb_out_per_s.max()), ({"IDLE"}, 0))

    @unittest.skipUnless(shutil.which("frictionless"), "Debian has no frictionless")
    def test_the_recipe_for_frictionless(self):
        self.idle_start()
        self.assertEqual(self.follow("docs/recipes.md", "An archive for others", "frictionless"), 1)
        for form, data in (("csv", SAMPLES[1]), ("jsonl", SAMPLES[0]), ("csv", SAMPLES[0])):
            self.zpcie("convert", data, "--all", "-f", form, "-o", "archive")
            self.assertEqual(self.follow("docs/recipes.md", "frictionless"), 1)

    def test_other_programs_read_every_member_of_a_compressed_archive(self):
        site = self.site("--hours 24")
        plain = self.zpcie("convert", site)
        for name, program in (("rows.csv.gz", "gzip"), ("rows.csv.zst", "zstd")):
            self.zpcie("convert", site, "-o", name)
            self.assertTrue(subprocess.check_output([program, "-dc", self.folder / name]) == plain)
            self.assertEqual(len(pandas.read_csv(self.folder / name, usecols=["pfid"])),
                             plain.count(b"\n") - 1)

    def start_postgresql(self):
        """A server that listens only on a socket in the test's folder. It will not run as root."""
        programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        home = self.folder / "server"
        home.mkdir()
        owner = {"user": "postgres"} if os.geteuid() == 0 else {}
        if owner:
            self.folder.chmod(0o711)
            shutil.chown(home, **owner)

        def control(program, *words):
            subprocess.run([programs / program, "-D", home / "data", *words], cwd=home, check=True,
                           stdout=subprocess.DEVNULL, **owner)

        control("initdb", "--username=planner", "--auth=trust", "--no-sync", "--locale=C",
                "--encoding=UTF8")
        control("pg_ctl", "-l", home / "log", "-o", f"-k {home} -c listen_addresses= -p 5432",
                "start")
        self.addCleanup(control, "pg_ctl", "-m", "immediate", "stop")
        return {"PGHOST": str(home), "PGPORT": "5432", "PGUSER": "planner",
                "PGDATABASE": "postgres", "PGTZ": "UTC"}

    def test_the_recipe_for_postgresql(self):
        server = self.start_postgresql()
        self.assertEqual(self.follow("docs/databases.md", "PostgreSQL", **server), 1)
        query = "SELECT sum(bytes_out), count(*) - count(bytes_in) FROM samples"
        sums = subprocess.check_output(["psql", "-XAtc", query], env={**os.environ, **server})
        rows = self.rows("convert", *SAMPLES, "--every", "15m")
        self.assertEqual([int(number) for number in sums.split(b"|")],
                         [sum(row.get("bytes_out", 0) for row in rows),
                          sum("bytes_in" not in row for row in rows)])

    @unittest.skipUnless(shutil.which("duckdb"), "Debian has no DuckDB")
    def test_the_recipe_for_duckdb(self):
        self.idle_start()
        self.assertEqual(self.follow("docs/databases.md", "DuckDB"), 1)
        self.zpcie("convert", self.site("--hours 24"), "-o", "long.csv.zst")
        count = subprocess.check_output(["duckdb", "-csv", "-noheader", "-c",
                                         "SELECT count(*) FROM 'long.csv.zst'"],
                                        cwd=self.folder)
        self.assertEqual([int(count)], self.values("records", "info", "long.csv.zst"))

    def test_the_queries_for_a_dashboard(self):
        self.assertEqual(self.follow("docs/history.md"), 5)

    def test_the_planning_questions_have_the_answers_that_the_page_gives(self):
        self.assertEqual(self.follow("docs/planning.md"), 7)

    def test_the_readme_shows_what_the_commands_print(self):
        demo = self.folder / "build/demo"
        shown = subprocess.check_output(["make", "-s", "-C", ROOT, f"BUILD={BUILD}",
                                         f"DEMO={demo}", "demo"],
                                        env={**os.environ, "MAKEFLAGS": ""}).decode()
        self.assertRegex(shown, r'(?s)== Convert.*{"platform".*== Compare.*== Plan')
        for path in demo.iterdir():
            self.assertIn(f"  {path.name}", shown)
        self.assertEqual(self.follow("README.md"), 3)
