"""The number of threads changes nothing. These also run under ThreadSanitizer."""
import gzip
import zlib

from harness import Case, posix_only


class Jobs(Case):
    def same_for_any_jobs(self, *words, status=0):
        results = {(self.zpcie(*words, "--jobs", jobs, status=status), self.said)
                   for jobs in (1, 2, 5)}
        self.assertEqual(len(results), 1, words)

    def test_many_files(self):
        site = self.site("--hours 4 --copies 2")
        dump = (site / "synthetic.smf").read_bytes()
        for part in range(1, 6):
            self.file(gzip.compress(dump[:len(dump) * part // 6]), f"site/part{part}")
        for words in ("convert", "convert -f json", "convert -f table", "usage --every 1h", "dump",
                      "info", "events", "inventory", "report -o -"):
            self.same_for_any_jobs(*words.split(), site, status=3)
        extracts = []
        for jobs in (1, 4):
            self.zpcie("extract", site, "-o", f"out{jobs}", "--jobs", jobs, status=3)
            folder = self.folder / f"out{jobs}"
            extracts.append({path.name: path.read_bytes() for path in folder.iterdir()})
        self.assertEqual(extracts[0], extracts[1])

    def test_one_large_file_is_read_ahead(self):
        site = self.site("--hours 2 --sample-seconds 900 --filler 1000000")
        for name in ("synthetic.smf", "synthetic-ZVM01.mon"):
            self.assertGreater((site / name).stat().st_size, 8 << 20)
            self.same_for_any_jobs("convert", "-f", "json", site / name)

    def archive(self, *words):
        """Enough rows for several threads to share them, and for several batches."""
        return self.zpcie("convert", self.site("--hours 12 --copies 2"), *words)

    def test_one_large_archive_is_parsed_side_by_side(self):
        rows = self.archive()
        for words in (("-f", "csv"), ("-f", "jsonl"), ("-f", "json", "--nulls")):
            path = self.file(self.zpcie("convert", rows, *words))
            for jobs in (1, 3):
                self.assertTrue(self.zpcie("convert", path, "--jobs", jobs) == rows, words)

    def test_damage_deep_in_an_archive_has_its_line_and_offset(self):
        header, *lines = self.archive().splitlines(keepends=True)
        swapped = header.replace(b"bytes_in,bytes_out", b"bytes_out,bytes_in")
        before = header + b"".join(lines[:10000])
        path = self.file(b"".join([before, b"zvm,junk\n", *lines[10000:22000], swapped,
                                   *lines[22000:]]))
        self.same_for_any_jobs("convert", path, status=3)
        self.assert_said(f"{len(before)}.*line 10002 has more or fewer cells")
        rows = self.values("bytes_in bytes_out", "convert", path, "--columns",
                           "bytes_in,bytes_out", status=3)
        sound = self.values("bytes_in bytes_out", "convert", header + b"".join(lines))
        self.assertTrue(rows == sound[:22000] + [pair[::-1] for pair in sound[22000:]])

    def test_compressed_bytes_do_not_depend_on_the_threads(self):
        rows = self.file(self.archive())
        for name in ("out.json.gz", "out.csv.zst"):
            written = set()
            for jobs in (1, 3):
                self.zpcie("convert", rows, "-o", name, "--jobs", jobs)
                written.add((self.folder / name).read_bytes())
            self.assertEqual(len(written), 1)
            self.assertTrue(self.zpcie("convert", name) == rows.read_bytes())
        self.assertTrue(gzip.decompress((self.folder / "out.json.gz").read_bytes())
                        == self.zpcie("convert", rows, "-f", "json"))

    def test_a_spoilt_member_costs_only_its_own_rows(self):
        self.archive("-o", "out.csv.gz")
        rest, members = (self.folder / "out.csv.gz").read_bytes(), []
        while rest:
            decoder = zlib.decompressobj(31)
            members.append((decoder.decompress(rest), rest[:len(rest) - len(decoder.unused_data)]))
            rest = decoder.unused_data
        spoilt = members[3][1][:10] + bytes(len(members[3][1]) - 10)
        data = b"".join(spoilt if i == 3 else packed for i, (_, packed) in enumerate(members))
        self.assertTrue(self.zpcie("convert", data, status=3)
                        == b"".join(text for i, (text, _) in enumerate(members) if i != 3))
        self.assert_said("gzip data is corrupt")

    @posix_only  # Wine cannot start with a TMPDIR that is absent.
    def test_the_spill_file_goes_to_tmpdir_and_does_not_stay(self):
        site = self.site("--hours 24 --copies 6 --sample-seconds 900")
        many = [site / "synthetic.smf"] * 64
        self.zpcie("compare", *many, "--jobs", 2, env={"TMPDIR": "absent"}, status=1)
        self.assert_said("absent.*TMPDIR")
        (self.folder / "spill").mkdir()
        self.assertEqual(self.zpcie("convert", *many, "--jobs", 2, env={"TMPDIR": "spill"}),
                         self.zpcie("convert", many[0]))
        self.assertEqual(list((self.folder / "spill").iterdir()), [])
