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

    def test_the_recipes_print_what_the_page_says(self):
        (self.folder / "samples").symlink_to(ROOT / "samples")
        page = (ROOT / "docs/recipes.md").read_text()
        recipes = re.findall(r"```(sh|python)\n(.*?)```\s+```text\n(.*?)```", page, re.S)
        self.assertEqual(len(recipes), 3)
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
        self.zpcie("convert", *SAMPLES, "-o", "pcie.csv")
        for language, code, expected in recipes:
            shell = ["sh", "-ec"] if language == "sh" else [sys.executable, "-c"]
            printed = subprocess.check_output([*shell, code], cwd=self.folder, env=environment)
            self.assertEqual(printed.decode().split(), expected.split())
