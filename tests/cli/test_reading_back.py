"""What `convert` and `extract` wrote, as input."""
import gzip
import json

from harness import SAMPLES, Case, wrapped
from records import (iso, monitor, smf_pcie, type_data, vm_configuration, vm_sample, vm_system,
                     zos_function)
from sites import sample, stored as as_archive

ODD = smf_pcie(zos_function(1, name="=1+1,\"x\";", owner="'@é", loads=2**64 - 1),
               zos_function(2, name=" 'A", blocks=[[type_data(1, 2**64 - 1)] * 3]))


class ReadingBack(Case):
    def report(self, *inputs):
        document = json.loads(self.zpcie("report", *inputs, "-f", "json", "-o", "-"))
        del document["reading"]
        return document

    def test_every_format_gives_the_same_rows_and_reports(self):
        rows, report = self.zpcie("convert", ODD, *SAMPLES), self.report(ODD, *SAMPLES)
        for form in ("csv", "json", "jsonl"):
            stored = gzip.compress(self.zpcie("convert", ODD, *SAMPLES, "-f", form))
            self.assertEqual(self.zpcie("convert", stored), rows)
            self.assertEqual(self.zpcie("convert", stored, stored, *SAMPLES), rows)
            self.assertEqual(self.report(stored), report)

    def test_files_that_other_tools_have_saved(self):
        rows = self.zpcie("convert", *SAMPLES)
        document = json.loads(self.zpcie("convert", *SAMPLES, "-f", "json"))
        for saved in (json.dumps(document, indent=2, sort_keys=True).encode("utf-16"),
                      json.dumps(document["rows"]).encode("utf-8-sig"), rows + rows,
                      b"Title\r\n" + rows.replace(b",", b";").replace(b"\n", b"\r\n")):
            self.assertEqual(self.zpcie("convert", saved), rows)

    def test_a_longer_stored_row_gives_way_to_the_rows_inside_it(self):
        head = vm_system() + vm_configuration()
        first, middle, last = (vm_sample(at, at) for at in (0, 60, 120))
        stored = self.zpcie("convert", head + first + last)
        self.assertEqual(self.values("loads", "convert", stored, head + first + middle + last),
                         [60, 60])

    def test_letters_outside_ascii_come_back_and_do_not_excuse_bad_json(self):
        line = self.zpcie("convert", smf_pcie(zos_function(owner="MÜLLER")), "-f", "jsonl")
        self.assertEqual(self.values("owner", "convert", line), ["MÜLLER"])
        self.assertEqual(self.rows("convert", line.replace(b"}", b",}"), status=3), [])

    def test_fractions_come_back_exactly_however_many_digits_they_have(self):
        """All rows but the first are read the quick way."""
        lengths = [60.5, 60.25, 60.004, 59.0625, 60.00001, 60.000001, 60.123456, 60]
        data = as_archive(*(sample("VM:A", 61 * i + 0.007, 60.01, loads=i) | {
            "seconds": length
        } for i, length in enumerate(lengths)))
        for form in ("csv", "jsonl"):
            self.assertEqual(
                self.values("seconds end", "convert", self.zpcie("convert", data, "-f", form)),
                [(length, iso(61 * i + 60.017)) for i, length in enumerate(lengths)])

    def test_a_cut_file_gives_only_whole_rows(self):
        for form in ("csv", "json", "jsonl"):
            stored = self.zpcie("convert", ODD, "-f", form)
            end = stored.index(b"0x00000002") + 200
            self.assertEqual(self.values("pfid", "convert", stored[:end], status=3), ["0x00000001"])
            self.assert_said("offset")

    def test_a_bad_line_costs_only_itself(self):
        lines = self.zpcie("convert", ODD, "-f", "jsonl").splitlines(True)
        for bad in (lines[0][:90] + b"\n", b"rubbish\n", b'{"a":"' + b"x" * (1 << 20) + b'"}\n'):
            self.assertEqual(len(self.rows("convert", lines[0] + bad + lines[1], status=3)), 2)
            self.assert_said("line 2")

    def test_digits_that_a_spreadsheet_lost_are_not_used(self):
        stored = self.zpcie("convert", ODD).replace(b"18446744073709551615", b"1.84467E+19")
        self.assertEqual(len(self.rows("convert", stored, status=3)), 1)
        self.assert_said("line 2, column loads")

    def test_times_without_a_zone_are_in_the_one_given(self):
        dump = smf_pcie(zos_function())
        stored = self.zpcie("convert", dump).replace(b"T08:", b" 09:").replace(b".000Z", b"")
        self.assertEqual(self.zpcie("convert", dump),
                         self.zpcie("convert", stored, dump, "--tz", "Europe/Berlin"))
        self.assert_said("no zone.*Europe/Berlin")

    def test_whole_numbers_may_have_a_decimal_comma(self):
        stored = self.zpcie("convert", smf_pcie(zos_function(loads=77))).replace(b",", b";")
        self.assertEqual(self.values("loads", "convert", stored.replace(b";77;", b";77,0;")), [77])
        self.zpcie("convert", stored.replace(b";77;", b";77,000;"), status=3)

    def test_json_by_column_says_what_is_needed(self):
        rows = self.rows("convert", *SAMPLES)
        by_column = {name: dict(enumerate(row.get(name) for row in rows)) for name in rows[0]}
        as_lists = {name: list(cells.values()) for name, cells in by_column.items()}
        split = {"columns": list(rows[0]), "data": [list(row.values()) for row in rows]}
        for pattern in (by_column, as_lists, split, dict(enumerate(rows))):
            self.zpcie("convert", json.dumps(pattern).encode(), status=1)
            self.assert_said("orient='records'")

    def test_listings_need_raw_data(self):
        stored = self.zpcie("convert", *SAMPLES)
        for name in ("inventory", "events"):
            self.zpcie(name, stored, status=1)
            self.assertNotIn("damage", self.said)
            self.assertEqual(self.zpcie(name, stored, *SAMPLES), self.zpcie(name, *SAMPLES))

    def test_missing_columns_get_a_note(self):
        columns = "platform,system,pfid,start,end,loads,schema_version"
        stored = self.zpcie("convert", ODD, "--columns", columns)
        self.assertEqual(self.values("loads_per_s", "convert", stored), [None, None])
        self.assert_said("lacks some columns")
        self.zpcie("convert", self.zpcie("convert", smf_pcie(zos_function())))
        self.assertEqual(self.said, "")

    def test_a_newer_version_is_refused(self):
        for form, old, new in (("json", b'version":1', b'version":2'),
                               ("csv", b",1,,,,,,,SYSA\n", b",2,,,,,,,SYSA\n"),
                               ("jsonl", b'version":1', b'version":2')):
            stored = self.zpcie("convert", ODD, "-f", form)
            self.zpcie("capacity", stored.replace(old, new), status=1)
            self.assert_said("schema_version 2")

    def test_one_row_with_another_version_costs_only_itself(self):
        for version in (3, 278.15, "zos"):
            rows = [sample("SYSA", 3600 * hour, loads=hour) for hour in range(3)]
            rows[1]["schema_version"] = version
            lines = "".join(json.dumps(row) + "\n" for row in rows).encode()
            self.assertEqual(self.values("loads", "convert", lines, status=3), [0, 2])
            self.assert_said(f"line 2 has schema_version {version}, .* the row is skipped")

    def test_a_document_that_gives_a_newer_version_after_its_rows_is_refused(self):
        document = {"rows": [sample("SYSA", 0, schema_version=None)], "schema_version": 2}
        self.zpcie("capacity", json.dumps(document).encode(), ODD, status=1)
        self.assert_said("it has schema_version 2")

    def test_a_histogram_is_checked_also_after_sound_lines_of_its_function(self):
        def buckets(count):
            return "".join(f"<{limit}:1 " for limit in range(1, count)) + f">={count - 1}:1"

        for wrong in (buckets(21), "<20:825<30:175 >=30:2"):
            texts = [buckets(3), buckets(20), wrong, buckets(2)]
            lines = "".join(json.dumps(sample("SYSA", 3600 * hour, read_response_us=text),
                                       separators=(",", ":")) + "\n"
                            for hour, text in enumerate(texts))
            rows = self.rows("convert", lines.encode(), status=3)
            self.assertEqual([row["read_response_us"] for row in rows],
                             [text for text in texts if text != wrong])

    def test_sums_are_not_taken_for_samples(self):
        for form in ("csv", "json"):
            self.zpcie("convert", self.zpcie("usage", ODD, "-f", form), status=1)
            self.assert_said("not one that `zpcie convert` wrote")

    def test_extracts_give_the_same_reports(self):
        site = self.site("--hours 2 --filler 20000 --sample-seconds 300")
        dump = (site / "synthetic.smf").read_bytes()
        (site / "synthetic.smf").write_bytes(wrapped("terse-spack", dump))
        self.file(ODD, "site/more/synthetic.smf")
        self.file(monitor(4, 3, 0, 100) * 2, "site/nothing")
        self.file(self.zpcie("convert", smf_pcie(zos_function(), system="OLD")), "site/stored")
        for _ in range(2):
            self.zpcie("extract", site, "-o", "extracts")
        extracts = list((self.folder / "extracts").iterdir())
        self.assertEqual(len(extracts), 6)
        self.assertLess(sum(path.stat().st_size for path in extracts), len(dump) / 2)
        self.assertEqual(self.report(*extracts), self.report(site))
        for name in ("convert", "inventory", "events"):
            self.assertEqual(self.zpcie(name, "extracts"), self.zpcie(name, site))
