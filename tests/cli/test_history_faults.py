"""A history that is damaged, foreign, busy or out of room."""
import os
import random
import resource
import shutil
import sqlite3
import subprocess
from contextlib import closing

from databases import query
from harness import Case, command, posix_only
from records import DAY, vm_sample, vm_system


def monitor_day(day):
    chance = random.Random(day)
    return vm_system(day * DAY) + b"".join(
        vm_sample(day * DAY + minute * 60, minute * 10**9 + chance.randrange(10**9), sent=minute)
        for minute in range(600))


class Faults(Case):
    def setUp(self):
        super().setUp()
        self.history = self.folder / "pcie.db"
        self.zpcie("archive", self.history, monitor_day(0), monitor_day(2))

    def sent(self, **options):
        return sum(self.values("bytes_out", "usage", self.history, **options))

    def test_a_damaged_block_costs_only_itself_and_can_be_mended(self):
        block, = query(self.history, "SELECT records FROM kept_blocks WHERE file = 1")[0]
        query(self.history, "UPDATE kept_blocks SET records = ? WHERE file = 1",
              block[:900] + bytes([block[900] ^ 1]) + block[901:])
        self.assertEqual(self.sent(status=3), 599)
        self.assert_said("damage: .*pcie.db: the history is damaged: 1 of the 1 blocks .*--remove")
        self.zpcie("usage", self.history, "--strict", status=1)
        self.zpcie("archive", self.history, "--rebuild", status=3)
        self.zpcie("archive", self.history, "--remove", self.said.split("--remove ")[1][:12])
        self.zpcie("archive", self.history, monitor_day(0))
        self.assertEqual(self.sent(), 2 * 599)

    def test_a_block_that_is_lost_or_misplaced_is_noticed(self):
        shutil.copy(self.history, self.folder / "whole.db")
        for sql in ("DELETE FROM kept_blocks WHERE file = 1",
                    "UPDATE kept_blocks SET first = 5, last = 6 WHERE file = 1",
                    "UPDATE kept_files SET blocks = 1e17 WHERE id = 1"):
            with self.subTest(sql):
                shutil.copy(self.folder / "whole.db", self.history)
                query(self.history, sql)
                self.assertGreaterEqual(self.sent(status=3), 599)

    def test_any_wiped_page_gives_the_right_total_or_names_the_damage(self):
        whole = self.history.read_bytes()
        for start in range(0, len(whole), 4096):
            with self.subTest(start):
                self.history.write_bytes(whole[:start] + b"\x0D" * 4096 + whole[start + 4096:])
                totals = self.values("bytes_out", "usage", self.history, status=(0, 1, 3))
                self.assertTrue(totals == [2 * 599] or "damage" in self.said, self.said)

    def test_a_cut_history_gives_what_is_intact(self):
        self.zpcie("archive", self.history, *(monitor_day(day) for day in range(4, 20, 2)))
        self.history.write_bytes(self.history.read_bytes()[:-8192])
        self.assertGreaterEqual(self.sent(status=3), 5 * 599)
        before = self.history.read_bytes()
        self.zpcie("archive", self.history, monitor_day(30), status=1)
        self.assert_said("the history is damaged; restore it")
        self.assertEqual(self.history.read_bytes(), before)

    def test_nothing_that_the_file_defines_is_run(self):
        endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n"
        query(self.history, f"CREATE TRIGGER t AFTER INSERT ON kept_files BEGIN {endless}; END")
        self.zpcie("archive", self.history, monitor_day(4))
        query(self.history, "DROP TABLE kept_texts")
        query(self.history, f"CREATE VIEW kept_texts (name, text) AS SELECT 'systems', ({endless})")
        self.assertEqual(self.sent(status=3), 3 * 599)

    def test_its_names_cannot_steer_a_terminal(self):
        query(self.history, "UPDATE kept_files SET name = ?, damaged = 1", "\x1B[2J")
        self.assertNotIn(b"\x1B", self.zpcie("info", self.history) + self.said.encode())

    def test_other_databases_and_later_formats_are_refused_untouched(self):
        query(self.history, "PRAGMA user_version = 2")
        query(self.folder / "other.db", "CREATE TABLE accounts (name TEXT)")
        for path, cause in ((self.history, "has format 2.*newer zpcie"),
                            (self.folder / "other.db", "no.* zpcie history"),
                            (self.file(b"x"), "no.* (zpcie history|SMF dump)")):
            before = path.read_bytes()
            for words in (["archive", path, monitor_day(4)], ["archive", path], ["convert", path]):
                self.zpcie(*words, status=1)
                self.assert_said(cause)
            self.assertEqual(path.read_bytes(), before)

    def test_a_history_in_a_pipe_is_named(self):
        self.zpcie("convert", "-", input=self.history.read_bytes(), status=1)
        self.assert_said("only as a plain file")

    @posix_only
    def test_a_full_disk_leaves_it_as_it_was(self):
        before = self.history.read_bytes()
        limit = (len(before) + 4096,) * 2
        self.zpcie("archive", self.history, *(monitor_day(day) for day in range(4, 20, 2)),
                   status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
        self.assert_said("writing failed: .*make room")
        self.assertEqual(self.sent(), 2 * 599)
        self.assertEqual(self.history.read_bytes(), before)

    def test_what_a_killed_run_left_is_undone_by_the_next_reader(self):
        with closing(sqlite3.connect(self.history, isolation_level=None)) as writer:
            writer.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM kept_blocks; "
                                 "INSERT INTO kept_texts VALUES ('x', randomblob(500000))")
            for ending in ("", "-journal"):
                shutil.copy(f"{self.history}{ending}", self.folder / f"killed.db{ending}")
        self.assertEqual(self.values("bytes_out", "usage", "killed.db"), [2 * 599])
        self.assertFalse((self.folder / "killed.db-journal").exists())

    @posix_only
    def test_a_run_waits_for_another_program_with_a_note(self):
        with closing(sqlite3.connect(self.history, isolation_level=None)) as other:
            other.execute("BEGIN EXCLUSIVE")
            words = command("zpcie", "archive", self.history, self.file(monitor_day(4)))
            with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
                self.assertIn(b"waiting for up to ten minutes", run.stderr.readline())
                other.execute("COMMIT")
                run.communicate()
        self.assertEqual((run.returncode, self.sent()), (0, 3 * 599))

    @posix_only
    def test_reading_and_the_status_need_no_right_to_write(self):
        def give_up_rights():
            if os.getuid() == 0:
                os.setuid(65534)

        is_open = all(parent.stat().st_mode & 1 for parent in self.folder.parents)
        if len(command("zpcie")) > 1 or not is_open:
            self.skipTest("another user may not reach the emulator's files, or this folder")
        program = shutil.copy(command("zpcie")[-1], self.folder)
        self.history.chmod(0o444)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o700)
        for words, status in ((["usage"], 0), (["archive"], 0), (["archive", "--rebuild"], 1)):
            run = subprocess.run([program, *words, self.history],
                                 preexec_fn=give_up_rights, capture_output=True, cwd=self.folder,
                                 env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})
            self.assertEqual(run.returncode, status, run.stderr)
        self.assertIn(b"check the permissions", run.stderr)
