"""Output files, standard streams and memory."""
import gzip
import lzma
import os
import resource
import signal
import subprocess
import unittest
import zlib

from harness import BUILD, SAMPLES, ZPCIE, Case, command, posix_only
from histories import history, site
from workbooks import Workbook

IS_PLAIN_BUILD = not (os.environ.get("EMULATOR") or "wine" in ZPCIE or BUILD.name == "sanitizers")


@posix_only
class Outputs(Case):
    def shell(self, script):
        zpcie = " ".join(command("zpcie", "convert", *SAMPLES))
        subprocess.run(["sh", "-ec", script.replace("CONVERT", zpcie)], cwd=self.folder, check=True)
        return (self.folder / "out").read_bytes()

    def test_notes_never_land_in_the_output(self):
        rows = self.zpcie("convert", *SAMPLES)
        self.assertEqual(self.shell(f"CONVERT {SAMPLES[0]} -o out 2>&-"), rows)
        self.assertEqual(self.shell(f"CONVERT {SAMPLES[0]} -o out <&- >&- 2>&-"), rows)

    def test_a_descriptor_by_name_is_written_as_it_was_opened(self):
        for name in ("/dev/fd/1", "/dev/stdout"):
            self.assertEqual(self.shell(f"echo before > out; CONVERT -o {name} >> out"),
                             b"before\n" + self.zpcie("convert", *SAMPLES))

    def test_a_dangling_link_is_followed(self):
        self.assertEqual(self.shell("ln -s out link; CONVERT -o link; test -L link"),
                         self.zpcie("convert", *SAMPLES))

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_a_replaced_file_keeps_its_owner(self):
        os.chown(self.file("old", "out"), 1234, 5678)
        self.shell("chmod 640 out; CONVERT -o out")
        status = (self.folder / "out").stat()
        self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o777),
                         (1234, 5678, 0o640))

    def test_streams_that_do_not_block(self):
        dump = (self.site("--days 1") / "synthetic.smf").read_bytes()
        (input_end, feed), (drain, output_end) = os.pipe(), os.pipe()
        for end in (input_end, output_end):
            os.set_blocking(end, False)
        with subprocess.Popen(command("zpcie", "convert", "-"), stdin=input_end,
                              stdout=output_end) as run:
            os.close(input_end)
            os.close(output_end)
            with open(feed, "wb") as writer:
                writer.write(dump)
            with open(drain, "rb", buffering=100) as reader:
                rows = b"".join(iter(lambda: reader.read(100), b""))
        self.assertEqual((run.returncode, rows), (0, self.zpcie("convert", dump)))


class SecondReport(Case):
    def setUp(self):
        super().setUp()
        self.file(SAMPLES[0].read_bytes(), "dump")

    def test_it_replaces_the_first_and_does_not_read_it(self):
        for name in ("r.html", "r.json", "r.xlsx", "r.html.gz", "tables/"):
            for _ in range(2):
                self.zpcie("report", ".", "-o", name)
            self.assertNotIn(name, self.said)

    def test_other_inputs_are_never_replaced(self):
        self.zpcie("report", "dump", "-o", "r.html")
        self.zpcie("report", "dump", "r.html", "-o", "r.html", status=2)
        self.file("<!DOCTYPE html>another page", "other.html")
        (self.folder / "tables").mkdir()
        for name in ("rows.json", "rows.xlsx", "tables/capacity.csv"):
            self.zpcie("convert", "dump", "-o", name)
        for name in ("dump", "other.html", "rows.json", "rows.xlsx", "tables/"):
            self.zpcie("report", ".", "-o", name, status=2)


class Memory(Case):
    def within(self, mebibytes):
        return lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20,) * 2)

    def test_the_limit_of_a_site_file_is_for_its_text(self):
        self.zpcie("capacity", SAMPLES[0], "--adapters", gzip.compress(b"pchid\n" + b"1\n" * 9**8),
                   status=2)
        self.assert_said("16 MiB")

    @unittest.skipUnless(IS_PLAIN_BUILD, "sanitizers and emulators need more address space")
    def test_a_large_site_file_fits_or_says_that_it_does_not(self):
        distinct = "".join(f"M{n},{n % 4096:X},25\n" for n in range(10**6))
        for text in ("machine,pchid,speed_gbps\n" + distinct, "pchid\n" + "1\n" * 7500000):
            self.zpcie("capacity", SAMPLES[0], "-j", "1", "--adapters", text.encode(),
                       preexec_fn=self.within(256))
        self.zpcie("capacity", SAMPLES[0], "--adapters", b"machine,pchid,speed_gbps\n"
                   + distinct.encode(), preexec_fn=self.within(100), status=1)
        self.assert_said("out of memory")

    @unittest.skipUnless(IS_PLAIN_BUILD, "sanitizers and emulators need more address space")
    def test_a_report_that_runs_out_of_memory_says_so_and_leaves_no_file(self):
        rows = self.file(site(history("SYSA", 10, 100))[0], "rows.csv")
        self.zpcie("report", rows, "--every", "1s", "-j", "1", "-o", "report.html", status=1,
                   preexec_fn=self.within(200))
        self.assert_said("error: out of memory")
        self.assertEqual(list(self.folder.iterdir()), [rows])

    @unittest.skipUnless(IS_PLAIN_BUILD, "sanitizers and emulators need more address space")
    def test_a_decoder_without_memory_does_not_blame_the_file(self):
        data = SAMPLES[0].read_bytes()
        xz = bytearray(lzma.compress(data, check=lzma.CHECK_NONE))
        xz[16] = 30  # a dictionary of 128 MiB
        xz[20:24] = zlib.crc32(xz[12:20]).to_bytes(4, "little")
        zstd = b"\x28\xB5\x2F\xFD\0\x88" + (len(data) << 3 | 1).to_bytes(3, "little") + data
        for packed in map(self.file, (bytes(xz), zstd)):
            self.zpcie("convert", packed, "--strict")
            self.zpcie("convert", packed, SAMPLES[1], "-j", "1", "-o", "out.csv", status=1,
                       preexec_fn=self.within(100))
            self.assert_said("^[^\n]*out of memory[^\n]*\n$")
            self.assertFalse((self.folder / "out.csv").exists())

    def test_a_page_refuses_more_functions_than_it_can_hold(self):
        rows = self.file("platform,system,pfid,start,end,seconds,loads,schema_version\n" + "".join(
            f"zos,SYSA,0x{pfid:X},2026-03-02T08:00:00Z,2026-03-02T09:00:00Z,3600,1,1\n"
            for pfid in range(60001)))
        self.zpcie("report", rows, "-o", "out.html", status=1)
        self.assert_said("more than 60000 distinct functions")
        self.assertEqual(self.values("records", "info", rows), [60001])

    def test_too_many_slots_are_refused_before_they_are_made(self):
        rows = site(history("SYSA", 10, 120))[0]
        self.zpcie("compare", rows, "--every", "1s", "-o", "out.html", status=1,
                   preexec_fn=self.within(256) if IS_PLAIN_BUILD else None)
        self.assert_said("larger --every")


@unittest.skipUnless(IS_PLAIN_BUILD, "an emulator needs files of its own")
class WorkbookLimits(Case):
    def attempt(self, limit, value, *words):
        """The workbook, or None if zpcie has failed and left none."""
        def restrict():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(limit, (value, value))

        path = self.folder / "out.xlsx"
        path.unlink(missing_ok=True)
        self.zpcie(*words, "-q", "-o", path, status=(0, 1), preexec_fn=restrict)
        self.assertEqual(path.exists(), not self.said)
        return Workbook(path.read_bytes()) if path.exists() else None

    def test_a_workbook_is_whole_or_absent_at_any_limit_on_a_files_size(self):
        rows = self.file(site(history("SYSA", 10, 30))[0])
        whole = self.attempt(resource.RLIMIT_FSIZE, 1 << 30, "convert", rows)
        size = whole.zip.getinfo("xl/worksheets/sheet1.xml").file_size
        for limit in (1000, size // 2, *range(size - 6000, size, 500), size - 1):
            self.assertIsNone(self.attempt(resource.RLIMIT_FSIZE, limit, "convert", rows), limit)
            self.assert_said("File too large; .*ulimit -f")

    def test_too_many_open_files_are_named_as_that(self):
        made = set()
        for limit in range(6, 40, 3):
            made.add(bool(self.attempt(resource.RLIMIT_NOFILE, limit, "report", *SAMPLES)))
            self.assert_said("^$|Too many open files; .*ulimit -n")
        self.assertEqual(made, {False, True})


class Surprises(Case):
    def test_options_keep_their_meaning_but_get_a_note(self):
        for words, pattern in ((("--shift", "9-5"), "20 hours"), (("--every", "1M"), "minutes"),
                               (("--system", "SYSA,SYSX"), "SYSX"), (("--pchid", "FFF"), "FFF"),
                               (("--machine", "nowhere"), "nowhere")):
            self.zpcie("usage", *SAMPLES, *words)
            self.assert_said("note: .*" + pattern)
