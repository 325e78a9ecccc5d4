"""The output in a schema validator and in SQLite, and the recipes of the documentation."""
import json
import os
import re
import sqlite3
import subprocess
import sys

import jsonschema

from harness import BUILD, ROOT, SAMPLES, Case
from records import smf_pcie, zos_function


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

    def follow(self, page):
        """Runs each example of a page, and counts those that have their output below them."""
        (self.folder / "samples").symlink_to(ROOT / "samples")
        examples = re.findall(r"```(sh|python)\n(.*?)```\n(?:```(?:text|json)\n(.*?)```)?",
                              (ROOT / page).read_text(), re.S)
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "COLUMNS": ""}
        for language, code, expected in examples:
            shell = ["sh", "-ec"] if language == "sh" else [sys.executable, "-c"]
            if expected or "zpcie-samples" in code:
                printed = subprocess.check_output([*shell, code], cwd=self.folder, env=environment)
                self.assertEqual(printed.decode().split(), expected.split())
        return sum(bool(expected) for _, _, expected in examples)

    def test_the_recipes_print_what_the_page_says(self):
        self.assertEqual(self.follow("docs/recipes.md"), 3)

    def test_the_planning_questions_have_the_answers_that_the_page_gives(self):
        self.assertEqual(self.follow("docs/planning.md"), 6)

    def test_the_readme_shows_what_the_commands_print(self):
        demo = self.folder / "build/demo"
        shown = subprocess.check_output(["make", "-s", "-C", ROOT, f"BUILD={BUILD}", f"DEMO={demo}", "demo"],
                                        env={**os.environ, "MAKEFLAGS": ""}).decode()
        self.assertRegex(shown, r'(?s)== Convert.*{"platform".*== Compare.*== Plan')
        for path in demo.iterdir():
            self.assertIn(f"  {path.name}", shown)
        self.assertEqual(self.follow("README.md"), 3)
