"""`convert --all`, and what a JSON document says about itself."""
import csv
import json
import os
import resource
import zipfile

from harness import SAMPLES, Case, posix_only
from records import smf_pcie, vm_event, vm_sample, vm_system, zos_function


class Package(Case):
    def contents(self, name="archive"):
        return {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}

    def test_each_table_is_what_its_command_writes(self):
        site = self.site("--days 2 --history 1 --sample-seconds 900")
        for form, options in (("jsonl", []), ("csv", ["--type", "roce", "--from", "2026-02-03"])):
            self.zpcie("convert", site, "--all", "-o", "archive", "-f", form, *options)
            files = self.contents()
            package = json.loads(files.pop("datapackage.json"))
            self.assertEqual(sorted(files), sorted(one["path"] for one in package["resources"]))
            for command, table in zip(("convert", "events", "inventory"), package["resources"]):
                self.assertTrue(files[table["path"]] == self.zpcie(command, site, "--nulls", "-f",
                                                                   form, *options), command)
                self.assertEqual([field["name"] for field in table["schema"]["fields"]],
                                 self.values("column", "fields", command))

    def test_the_description(self):
        self.zpcie("convert", *SAMPLES, "--all", "-o", "a/b/", "--every", "1h", "-q", "-j", "1")
        first = self.contents("a/b")
        package = json.loads(first["datapackage.json"])
        self.assert_holds(package["about"], table="samples", program="zpcie",
                          inputs=["synthetic.mon", "synthetic.smf"], options={"every": "1h"})
        fields = {field["name"]: field for field in package["resources"][0]["schema"]["fields"]}
        self.assert_holds(fields["bytes_in"], type="integer", unit="B")
        self.assertIn("R749LOOP", fields["loads"]["source"])
        self.assertEqual([fields[name]["type"] for name in ("start", "seconds", "pfid")],
                         ["datetime", "number", "string"])
        self.zpcie("convert", *SAMPLES[::-1], "--all", "-o", "a/b", "--every", "1h")
        self.assertEqual(self.contents("a/b"), first)
        self.assertEqual(os.listdir(self.folder / "a"), ["b"])

    def test_it_is_read_without_a_note_as_a_folder_as_its_files_or_zipped(self):
        for form, data in (("jsonl", smf_pcie(zos_function())), ("csv", SAMPLES[1].read_bytes())):
            expected = self.rows("convert", data)
            self.zpcie("convert", "-", "--all", "-o", form, "-f", form, input=data)
            files = list((self.folder / form).iterdir())
            with zipfile.ZipFile(self.folder / "package.zip", "w") as packed:
                for path in files:
                    packed.write(path, path.name)
            for inputs in ([form], files, ["package.zip"]):
                self.assertEqual(self.rows("convert", *inputs, "--strict"), expected)
                self.assertEqual(self.said, "")

    def test_stored_rows_are_said_to_hold_no_events(self):
        rows = self.zpcie("convert", vm_system() + vm_sample(0) + vm_event(41, 9) + vm_sample(60))
        self.zpcie("convert", rows, "--all", "-o", "archive")
        self.assert_said("hold no events")
        self.assertEqual(self.values("error_seen", "convert", "archive"), ["yes"])

    def test_only_a_package_is_replaced(self):
        self.zpcie("convert", *SAMPLES, "--all", "-o", "archive")
        self.file("notes", "archive/README")
        self.file('{"name": "theirs"}', "theirs/datapackage.json")
        self.file("rows", "bare/samples.csv")
        self.file("rows", "nested/sub/samples.csv")
        for name in ("archive", "theirs", "bare"):
            before = self.contents(name)
            self.zpcie("convert", *SAMPLES, "--all", "-o", name, status=2)
            self.assertEqual(self.contents(name), before)
        self.zpcie("convert", *SAMPLES, "--all", "-o", "nested", status=2)
        self.zpcie("convert", *SAMPLES, "--all", "-o", "archive/README", status=2)
        (self.folder / "archive/README").unlink()
        self.zpcie("convert", "archive", "--all", "-o", "archive", status=2)
        self.assert_said("one of the inputs")
        (self.folder / "empty").mkdir()
        self.zpcie("convert", *SAMPLES, "--all", "-o", "empty")
        self.assertEqual(self.contents("empty"), self.contents())

    def fails_and_changes_nothing(self, *inputs, **options):
        self.zpcie("convert", SAMPLES[0], "--all", "-o", "out/archive")
        before = self.contents("out/archive")
        for name in ("out/archive", "out/new"):
            self.zpcie("convert", *inputs, "--all", "-o", name, status=1, **options)
        self.assertEqual(self.contents("out/archive"), before)
        self.assertEqual(os.listdir(self.folder / "out"), ["archive"])

    def test_a_run_that_meets_damage_leaves_the_earlier_package(self):
        self.fails_and_changes_nothing(SAMPLES[1].read_bytes()[:-999], "--strict")

    @posix_only
    def test_a_full_disk_leaves_the_earlier_package(self):
        self.fails_and_changes_nothing(*SAMPLES, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (99999, 99999)))
        self.assert_said("out/new/samples.jsonl: cannot be written")


class Documents(Case):
    def test_about_comes_before_the_rows_and_names_no_folder(self):
        named = self.file(SAMPLES[0].read_bytes(), "in/settings")
        systems = self.file("system,machine\nSYSA,M\n", "site/systems.csv")
        text = self.zpcie("convert", named, "-f", "json", "--systems", systems, "--type", "roce",
                          "--type", "ism", "-q")
        document = json.loads(text)
        self.assertEqual(list(document), ["schema_version", "about", "rows", "summary"])
        self.assert_holds(document["about"], inputs=["settings"],
                          options={"type": "roce; ism", "systems": "systems.csv"})
        self.assertEqual(self.rows("convert", text), document["rows"])

    def test_a_document_with_very_many_inputs_is_read(self):
        text = self.zpcie("convert", SAMPLES[0], "-f", "json")
        long = text.replace(b'"inputs":[', b'"inputs":[' + b'"one-of-many.smf",' * 70000, 1)
        self.assertEqual(self.rows("convert", long), json.loads(text)["rows"])

    def test_with_nulls_every_real_has_a_point(self):
        idle = smf_pcie(zos_function(loads=900))
        self.assertIn(b'"loads":900,', self.zpcie("convert", idle, "--nulls", "-f", "jsonl"))
        row, = csv.DictReader(self.zpcie("convert", idle, "--nulls").decode().splitlines())
        self.assertEqual([row[name] for name in ("seconds", "loads_per_s", "mb_in_per_s", "port")],
                         ["900.0", "1.0", "0.0", "1"])
        self.assertIn(b'"zos_total":900.0,', self.zpcie("compare", idle, "--nulls", "-f", "jsonl"))

    def test_a_large_document_gets_a_note(self):
        site = self.site("--days 1")
        for name, hours, has_note in (("a.json", 23, True), ("b.json", 2, False),
                                      ("c.jsonl", 23, False)):
            self.zpcie("convert", site, "--nulls", "--to", f"2026-02-02T{hours:02}:00", "-o", name)
            self.assertEqual("JSON Lines" in self.said, has_note, name)

    def test_the_user_comes_from_the_row_alone(self):
        site = self.site("--hours 1 --history 1")
        self.assertLessEqual({("zos", "SYSA"), ("zvm", "ZVM01:LINUX01"), ("linux", "kvmhost1")},
                             set(self.values("platform user", "convert", site)))
