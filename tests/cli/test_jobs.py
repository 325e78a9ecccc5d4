"""The number of threads changes nothing. These also run under ThreadSanitizer."""
import gzip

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
