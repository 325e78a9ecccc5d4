"""Options, messages, output files and the generated documents."""
import json
import os
import resource
import signal
import subprocess

from harness import ROOT, SAMPLES, Case, command, posix_only
from records import smf_pcie, zos_function

TABLE_COMMANDS = "convert compare capacity usage inventory events dump info".split()


class CommandLine(Case):
    def test_wrong_use_is_explained(self):
        for words, pattern in (
                ("", "name a command"), ("convrt x", "did you mean 'convert'"),
                ("convert", "needs a FILE"), ("convert x --colums a", "did you mean '--columns'"),
                ("convert x --columns laods", "did you mean 'loads'"),
                ("convert x --type rocee", "did you mean 'roce'"),
                ("convert x -f", "needs its FORMAT"),
                ("convert x -f xml", "csv, json, jsonl, table"), ("convert x --pchid z", "hexadec"),
                ("convert x --from 2.3.2026", "2026-03-02"), ("convert x --tz Mars", "time zone"),
                ("convert x --from 2026-03-02 --to 2026-03-02", "not after"),
                ("convert x --by type", "no option --by"), ("convert x --jobs 0", "1 to 64"),
                ("compare x --by platform", "of function, owner, .*, network"),
                ("usage x --by system,pchd", "of platform, .*did you mean 'pchid'"),
                ("compare x --metrics pinned_pages", "of loads, .*rdma_map_requests"),
                ("compare x --metrics link_requests", "not one of"),
                ("convert x --from 2026-13", "2026-03,"), ("convert x --all", "needs -o"),
                ("convert x --all -o y -f json", "jsonl, csv"),
                ("convert x --all -o y --columns pfid", "every column"),
                ("fields --dialect duckdb", "is for --sql"),
                ("fields --sql --dialect db2", "sqlite, postgresql, duckdb"),
                ("compare x --every 7m", "divides a day"),
                ("usage x --shift noon", "mon-fri"), ("capacity x --threshold 0", "above 0"),
                ("capacity x --basis peak-hour --every 1d", "divides an hour"),
                ("dump x --record 30", "74.9"), ("report x", "needs -o"), ("extract x", "needs -o"),
                ("fields unpack", "no columns"), ("info x --strict=no", "takes no value")):
            self.assertEqual(self.zpcie(*words.split(), status=2), b"")
            self.assert_said(pattern)

    def test_every_command_has_help_with_examples(self):
        self.assertRegex(self.zpcie("--version"), rb"^zpcie \d+\.\d+\.\d+\n$")
        for name in TABLE_COMMANDS + ["report", "fields", "extract", "unpack"]:
            self.assertIn(f"  {name} ".encode(), self.zpcie("--help"))
            self.assertIn(f"Examples:\n  zpcie {name} ".encode(), self.zpcie(name, "--help"))

    def test_every_table_has_every_format_and_the_columns_of_fields(self):
        for name in TABLE_COMMANDS:
            header = self.zpcie(name, *SAMPLES, "-f", "csv").split(b"\n")[0].decode()
            self.assertEqual(header.split(","), self.values("column", "fields", name))
            document = json.loads(self.zpcie(name, *SAMPLES, "-f", "json"))
            self.assertEqual(document["rows"], self.rows(name, *SAMPLES))
            self.assert_holds(document["summary"], inputs=2, pcie_records=142, damaged=0)
            self.assertGreater(len(self.zpcie(name, *SAMPLES, "-f", "table").splitlines()), 2)

    def test_a_text_table_fits_the_terminal(self):
        for name in TABLE_COMMANDS[:-1]:
            table = self.zpcie(name, *SAMPLES, "-f", "table", env={"COLUMNS": "80"}).decode()
            self.assertLessEqual(max(map(len, table.splitlines())), 80, name)

    def test_columns_can_be_chosen(self):
        record = smf_pcie(zos_function(received=1080 * 10**9))
        self.assertEqual(self.zpcie("convert", record, "--columns", "PFID,mb_in_per_s"),
                         b"pfid,mb_in_per_s\n0x00000001,1200\n")
        self.assertEqual(self.zpcie("convert", record, "--columns=start,mb_in_per_s", "-ftable",
                                    "--tz", "+01:00").split(b"\n")[1],
                         b"2026-03-02 09:00     1.2 GB/s")

    @posix_only
    def test_text_stays_text(self):
        path = self.file(smf_pcie(zos_function(owner="=A\x1bc")) + b"junk", "bad\x1b[2Jname")
        for name in ("convert", "info", "inventory"):
            self.assertNotIn(b"\x1b", self.zpcie(name, path, status=3) + self.said.encode())
        self.assertIn(b",'=A?c,", self.zpcie("convert", path, status=3))

    def test_the_environment_changes_nothing(self):
        odd = {"TZ": "Asia/Tokyo", "LC_ALL": "de_DE.UTF-8"}
        self.assertEqual(self.zpcie("usage", "--every", "1d", "-fcsv", *SAMPLES, env=odd),
                         self.zpcie("usage", "--every", "1d", "-fcsv", *reversed(SAMPLES)))

    def test_generated_files_are_current(self):
        for name, path in (("columns", "docs/columns.md"), ("manual", "docs/zpcie.1"),
                           ("completion", "packaging/zpcie.bash"),
                           ("schema", "docs/zpcie.schema.json")):
            made = subprocess.check_output(command("generate-docs", name))
            self.assertEqual(made, (ROOT / path).read_bytes(), f"{path}: run `make docs`")
        site = self.site("--hours 1 --sample-seconds 300")
        for name, kept in zip(("synthetic.smf", "synthetic-ZVM01.mon"), SAMPLES):
            self.assertEqual((site / name).read_bytes(), kept.read_bytes(), "run `make samples`")


class Output(Case):
    def test_the_ending_chooses_the_format(self):
        self.assertEqual(self.zpcie("convert", *SAMPLES, "-o", "rows.JSONL"), b"")
        self.assertEqual((self.folder / "rows.JSONL").read_bytes(),
                         self.zpcie("convert", *SAMPLES, "-f", "jsonl"))

    def test_an_input_is_never_replaced(self):
        path = self.file(SAMPLES[0].read_bytes(), "dumps/one")
        (self.folder / "link").symlink_to(path)
        self.zpcie("convert", "dumps", "-o", "link", status=2)
        self.assertEqual(path.read_bytes(), SAMPLES[0].read_bytes())

    @posix_only
    def test_a_full_disk_is_an_error_and_leaves_the_old_file(self):
        with open("/dev/full", "wb") as full:
            self.zpcie("convert", *SAMPLES, stdout=full, status=1)
        self.assert_said("No space")
        self.file("old", "out.csv")
        self.zpcie("convert", *SAMPLES, "-o", "out.csv", status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)))
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])

    def test_a_closed_pipe_fails_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.zpcie("convert", *SAMPLES, stdout=writer, status=1)
        os.close(writer)
        self.assertEqual(self.said, "")

    @posix_only
    def test_a_killed_run_leaves_no_output(self):
        words = command("zpcie", "convert", "-", "-o", "out.csv")
        for stop in (signal.SIGTERM, signal.SIGKILL):
            with subprocess.Popen(words, stdin=subprocess.PIPE, cwd=self.folder) as process:
                process.stdin.write(SAMPLES[0].read_bytes() * 40)
                process.stdin.flush()
                process.send_signal(stop)
                self.assertEqual(process.wait(), -stop)
            self.assertFalse((self.folder / "out.csv").exists())

    @posix_only
    def test_progress_shows_only_on_a_terminal(self):
        terminal, its_end = os.openpty()
        words = command("zpcie", "convert", "-", "-o", "out.csv")
        with subprocess.Popen(words, stdin=subprocess.PIPE, stderr=its_end,
                              cwd=self.folder) as process:
            os.close(its_end)
            self.assertIn(b"reading: ", os.read(terminal, 100))
            process.stdin.write(SAMPLES[0].read_bytes())
        os.close(terminal)
        self.zpcie("convert", *SAMPLES)
        self.assertEqual(self.said, "")
