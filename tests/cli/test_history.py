"""`zpcie archive`: adding, the status, forgetting, and the public tables."""
import gzip
import hashlib
import json

from databases import public_tables, query
from harness import SAMPLES, Case
from records import (DAY, HOUR, iso, smf_machine, smf_pcie, snapshot, spoiled, vm_configuration,
                     vm_event, vm_sample, vm_system, zos_function)
from sites import sample, stored

DB = "pcie.db"
MIDNIGHT = 16 * HOUR  # of 3 March


def monitor_day(day, name="ZVM01", pchid=None, rate=1000):
    """From midnight to 23:00, with `rate` bytes in each second."""
    times = range(MIDNIGHT + day * DAY, MIDNIGHT + (day + 1) * DAY, HOUR)
    return ((vm_system(times[0], name, partition=name) if name else b"") +
            (vm_configuration(times[0], pchid=pchid) if pchid else b"") +
            b"".join(vm_sample(at, sent=rate * at) for at in times))


def hours(user, first_day, last_day, **columns):
    return [sample(user, MIDNIGHT + hour * HOUR, bytes_out=1, **columns)
            for hour in range(first_day * 24, last_day * 24)]


class History(Case):
    def add(self, *words, **options):
        return self.rows("archive", DB, *words, **options)

    def sql(self, sql):
        return [row if len(row) > 1 else row[0] for row in query(self.folder / DB, sql)]

    def sent(self):
        total = sum(filter(None, self.values("bytes_out", "usage", DB)))
        self.assertEqual(self.sql("SELECT total(bytes_out) FROM samples"), [total])
        return total


class Adding(History):
    def test_each_night_brings_the_interval_over_midnight_and_a_late_file_fills_its_gap(self):
        for day, expected in ((0, 23), (1, 47), (3, 70), (2, 95)):
            self.add(self.file(monitor_day(day), "tonight.mon"))
            self.assertEqual(self.sent(), expected * HOUR * 1000)
        self.assertEqual(len(self.sql("SELECT name FROM files")), 4)

    def test_the_table_of_files(self):
        data = gzip.compress(monitor_day(0))
        self.file(data, "a.gz")
        self.add("a.gz")
        self.assertEqual(self.sql("SELECT name, sha256, bytes, start, end, damaged FROM files"), [
            ("a.gz", hashlib.sha256(data).hexdigest(), len(data), "2026-03-03 00:00:00",
             "2026-03-03 23:00:00", 0)])
        self.assertEqual(self.sql("SELECT added BETWEEN datetime('now', '-1 hour') AND "
                                  "datetime('now') FROM files"), [1])

    def test_bytes_that_it_has_seen_are_skipped_whatever_their_name(self):
        self.add(monitor_day(0), monitor_day(0))
        self.assert_said("1 file added; 1 skipped")
        before = (self.folder / DB).read_bytes()
        self.add(monitor_day(0))
        self.assert_said("0 files added; 1 skipped")
        self.assertEqual((self.folder / DB).read_bytes(), before)
        self.add("-", input=monitor_day(0))
        self.assertEqual(len(self.sql("SELECT name FROM files")), 1)

    def test_other_options_replace_the_old_and_each_file_keeps_its_own(self):
        first, second = self.file(monitor_day(0, None)), self.file(monitor_day(5, None))
        self.add(first)
        self.assert_said("no D1R4")
        self.add(first, "--assume-system", "ONE")
        self.add(second, "--assume-system", "TWO")
        self.assertEqual(self.values("system machine", "usage", DB), [("ONE", None), ("TWO", None)])
        self.add(monitor_day(40, "ONE"))
        expected = [("ONE", "3931-45A01"), ("TWO", None)]
        self.assertEqual(sorted(self.values("system machine", "usage", DB, "--to", iso(9 * DAY))),
                         expected)
        self.assertEqual(self.sql("SELECT DISTINCT system, machine FROM samples ORDER BY 1"),
                         expected)

    def test_times_without_a_zone_stay_in_the_zone_that_they_were_added_with(self):
        row = sample("SYSA", 0, bytes_out=1) | {"start": "2026-03-02 08:00",
                                                "end": "2026-03-02 09:00"}
        self.add(stored(row), "--tz", "Europe/Berlin")
        self.assertEqual(self.values("start", "convert", DB, "--tz", "+05:00"), [iso(-HOUR)])

    def test_damage_is_named_once_and_what_is_intact_is_kept(self):
        cut = self.file(monitor_day(0)[:-50], "cut.mon")
        for _ in range(2):
            self.add(cut, status=3)
            self.assert_said("damage: .*cut.mon: offset")
        self.assertEqual(self.sql("SELECT damaged FROM files"), [1])
        self.assertEqual(self.sent(), 22 * HOUR * 1000)
        self.assert_said("note: pcie.db: 1 of its files came damaged")

    def test_a_record_that_looks_faulty_is_kept_for_a_later_release(self):
        faulty = spoiled(smf_pcie(zos_function(), at=900), 28)
        self.add(smf_pcie(zos_function(sent=5)) + faulty, status=3)
        self.assertEqual(self.values("bytes_out", "convert", DB, "--strict"), [5])
        self.assert_said("note: .*this 74.9 record")

    def test_with_strict_damage_adds_nothing(self):
        self.add(monitor_day(0), monitor_day(1)[:-50], "--strict", status=1)
        self.assertFalse((self.folder / DB).exists())
        self.add(monitor_day(0))
        self.add(monitor_day(1), monitor_day(2)[:-50], "--strict", status=1)
        self.assertEqual(self.sent(), 23 * HOUR * 1000)

    def test_the_history_and_other_files_may_lie_in_the_input_folder(self):
        self.file(monitor_day(0), "in/a.mon")
        self.file("Ask the operators.\n", "in/README")
        for _ in range(2):
            self.zpcie("archive", "in/pcie.db", "in")
        (self.folder / "in/a.mon").unlink()
        self.zpcie("archive", "in/pcie.db", "in")
        self.assertEqual(query(self.folder / "in/pcie.db", "SELECT count(*) FROM files"), [(1,)])
        self.assertEqual(self.values("bytes_out", "usage", "in", "in/pcie.db"), [23 * HOUR * 1000])

    def test_a_night_without_files_still_tells_who_is_overdue(self):
        self.add(monitor_day(0))
        (self.folder / "in").mkdir()
        self.add("in", "--fail-on", "missing", "--as-of", iso(2 * DAY))
        self.add("in", "--fail-on", "missing", "--as-of", iso(4 * DAY), status=4)

    def test_a_refused_file_is_recorded_and_tried_again(self):
        self.add(monitor_day(0))
        for _ in range(2):
            self.add(self.file("7z\xBC\xAF\x27\x1C".encode("latin-1") + bytes(40), "b.7z"),
                     status=3)
        self.assertEqual(self.sql("SELECT start FROM files WHERE damaged"), [None])

    def test_one_history_can_be_added_to_another(self):
        self.zpcie("archive", "other.db", monitor_day(0, None), "--assume-system", "ONE")
        self.add(monitor_day(1, "ONE"), "other.db")
        self.assertEqual(self.values("system bytes_out", "usage", DB), [("ONE", 47 * HOUR * 1000)])

    def test_dump_sees_the_same_records(self):
        def records(*inputs):
            return [{**row, "file": None} for row in self.rows("dump", *inputs)]

        self.add(*SAMPLES)
        self.assertEqual(records(DB), records(*SAMPLES))

    def test_wrong_use(self):
        self.zpcie("archive", status=2)
        self.zpcie("archive", DB, status=1)
        self.assert_said("add files to make a new history")
        self.add(monitor_day(0))
        for words in (["--fail-on", "over"], ["--overdue", "soon"], ["--as-of", "x"], ["-o", DB],
                      ["--drop-before", "March"], ["--remove", "nothing"]):
            self.add(*words, status=2)
        self.zpcie("convert", DB, "-o", DB, status=2)
        self.assertEqual(self.sent(), 23 * HOUR * 1000)


class FarFacts(History):
    """Each fact lies weeks from the rows that it bears on."""

    def assert_first_day(self, column, expected):
        self.assertEqual(set(self.values(column, "usage", DB, "--to", iso(2 * DAY))), {expected})
        self.assertEqual(set(self.sql(f"SELECT {column} FROM samples WHERE start < '2026-03-04'")),
                         {expected})

    def test_a_configuration_holds_from_before_or_else_from_after(self):
        self.add(monitor_day(0))
        self.assert_first_day("pchid", None)
        for day, pchid, expected in ((40, 0x140, "0x0140"), (20, 0x17C, "0x017C"),
                                     (-40, 0x1BC, "0x01BC"), (-20, 0x140, "0x0140"),
                                     (-30, 0x17C, "0x0140")):
            self.add(monitor_day(day, pchid=pchid))
            select = "SELECT DISTINCT pchid FROM samples WHERE start LIKE '2026-03-03%'"
            self.assertEqual(self.sql(select), [expected])
            self.assertEqual(self.values("pchid", "usage", DB, "--from", iso(0), "--to",
                                         iso(2 * DAY)),
                             [expected])

    def test_a_late_machine_record(self):
        self.add(smf_pcie(zos_function()))
        self.add(smf_machine("B7C02", at=60 * DAY))
        self.assert_first_day("machine", "3931-B7C02")
        self.add(smf_machine("45A01", at=30 * DAY))
        self.assert_first_day("machine", "3931-45A01")

    def test_a_new_host_name(self):
        for day, host in ((0, "old"), (20, "new"), (40, "old"), (60, "newest")):
            self.add(snapshot(day * DAY + 1, host=host) + snapshot(day * DAY + 901, 5, host=host))
            self.assert_first_day("system", host)

    def test_a_long_row_needs_all_the_rows_inside_it(self):
        self.add(stored(sample("SYSA", 0, 20 * DAY, bytes_out=1900)))
        self.add(stored(sample("SYSA", 2 * DAY, DAY, bytes_out=1000)),
                 stored(sample("SYSA", 17 * DAY, DAY, bytes_out=0)))
        self.assertEqual(self.values("bytes_out", "convert", DB, "--from", iso(18 * DAY)), [100])
        self.assertEqual(self.sql("SELECT bytes_out FROM samples"), [100, 1000, 700, 0, 100])

    def test_days_outside_the_window_are_not_read(self):
        self.add(monitor_day(0), monitor_day(9), monitor_day(18))
        query(self.folder / DB, "UPDATE kept_blocks SET records = x'00' WHERE file <> 2")
        self.assertEqual(self.values("bytes_out", "usage", DB, "--from", "2026-03-12", "--to",
                                     "2026-03-13"), [23 * HOUR * 1000])
        self.zpcie("usage", DB, "--from", "2027-01-01")
        self.assert_said("no sample passes the filters")


class Status(History):
    def status(self, day, *words, **options):
        return dict(self.values("system status", "archive", DB, "--as-of",
                                iso(MIDNIGHT + day * DAY),
                                *words, **options))

    def test_coverage_and_gaps_follow_each_late_file(self):
        def figures(*rows):
            return self.values("platform machine start end coverage_pct gaps", "archive", DB,
                               stored(*rows))

        head = ("zos", "M2", iso(MIDNIGHT), iso(MIDNIGHT + 20 * DAY))
        self.assertEqual(figures(*hours("SYSA", 0, 5), *hours("SYSA", 15, 20, machine="M2")),
                         [(*head, 50, 1)])
        self.assertEqual(figures(*hours("SYSA", 9, 10)), [(*head, 55, 2)])
        self.assertEqual(figures(*hours("SYSA", 5, 9), *hours("SYSA", 10, 15)), [(*head, 100, 0)])

    def test_overdue_is_more_than_the_limit(self):
        self.add(stored(*hours("SYSA", 0, 5), *hours("VM:A", 0, 4)))
        self.assertEqual(self.status(6, "--fail-on", "missing"), {"SYSA": "ok", "VM": "ok"})
        self.assertEqual(self.status(6.01), {"SYSA": "ok", "VM": "overdue"})
        self.assert_said("the data of VM ends more than 2d before")
        self.status(6, "--fail-on", "missing", "--overdue", "47h", status=4)

    def test_who_is_never_overdue(self):
        self.add(stored(*hours("OLD", 0, 5, pfid="0x1"), *hours("NEW", 5, 70, pfid="0x1"),
                        *hours("DR", 0, 1, pfid="0x2"), *hours("DR", 40, 41, pfid="0x2"),
                        *hours("VM1:A", 0, 9, pfid="0x3"), *hours("VM2:A", 9, 70, pfid="0x4"),
                        *hours("GONE", 0, 9, pfid="0x5"), *hours("LATE", 0, 9, pfid="0x6")))
        self.add("--systems", b"system,retired\nGONE,2026-03-12\nLATE,2026-12-01\n")
        self.assertEqual(self.status(70), {"NEW": "ok", "DR": "ok", "VM1": "ok", "VM2": "ok",
                                           "GONE": "retired", "LATE": "overdue"})

    def test_a_date_in_the_future_hides_nothing_but_a_return_counts(self):
        self.add(stored(*hours("SYSA", 0, 9), sample("SYSA", 900 * DAY, bytes_out=1)))
        self.assertEqual(self.status(20), {"SYSA": "overdue"})
        self.assertEqual(self.status(900), {"SYSA": "ok"})


class Forgetting(History):
    def test_remove_takes_a_name_a_path_or_a_hash(self):
        names = ("a/x.mon", "b/x.mon", "b/y.mon", "z.mon")
        for day, name in enumerate(names):
            self.file(monitor_day(2 * day), name)
        self.add(*names)
        self.add("--remove", "x.mon", status=2)
        added, = self.sql("SELECT added FROM files WHERE name = 'a/x.mon'")
        self.assert_said(f"fits several files.*{hashlib.sha256(monitor_day(0)).hexdigest()[:12]} "
                         f".a/x.mon, added {added[:10]}.{added[11:16]}")
        self.add("--remove", "y.mon", "--remove", "mon", status=2)
        self.add("--remove", "b/x.mon", "--remove", "y.mon",
                 "--remove", hashlib.sha256(monitor_day(6)).hexdigest()[:6])
        self.assertEqual(self.sql("SELECT name FROM files"), ["a/x.mon"])
        self.assertEqual(self.sent(), 23 * HOUR * 1000)

    def test_remove_warns_only_if_rows_lose_their_configuration(self):
        files = [self.file(monitor_day(day, pchid=pchid))
                 for day, pchid in enumerate((0x140, 0x140, 0x17C, None))]
        self.add(*files)
        self.add("--remove", files[0])
        self.assertNotIn("configuration", self.said)
        self.add("--remove", files[2])
        self.assert_said("may now show the PCHID or machine of another time")
        self.add("--remove", files[1])
        self.assert_said("now lack their PCHID")

    def test_drop_before_keeps_what_later_rows_need(self):
        dump = smf_machine() + b"".join(smf_pcie(zos_function(sent=day + 1), at=day * DAY)
                                        for day in range(12))
        self.add(monitor_day(0, pchid=0x17C), monitor_day(1, pchid=0x140), dump,
                 *(monitor_day(day) for day in range(2, 9)), stored(*hours("SYSB", 0, 12)))
        later = ("convert", DB, "--from", "2026-03-11T23:00")
        before = [row for row in self.rows(*later) if row["end"] > "2026-03-12T00:00:00.000Z"]
        self.add("--drop-before", "2026-03-12")
        self.assertEqual(self.rows("convert", DB), before)
        self.add(monitor_day(9))
        self.assertEqual(self.values("pchid bytes_out", "usage", DB, "--platform", "zvm"),
                         [("0x0140", 24 * HOUR * 1000)])
        self.assertEqual(self.sql("SELECT min(start) FROM samples"), ["2026-03-11 23:00:00"])
        self.assertEqual(self.sql("SELECT count(*) FROM files"), [5])

    def test_drop_before_keeps_no_baseline_from_before_a_reset(self):
        reset = vm_event(40, MIDNIGHT + DAY - 60)
        self.add(monitor_day(0) + reset, monitor_day(1), "--drop-before", "2026-03-04")
        self.assertEqual(self.sent(), 23 * HOUR * 1000)

    def test_drop_before_gives_the_space_back_and_the_files_can_be_added_again(self):
        site = self.site("--days 2 --sample-seconds 900")
        self.add(site)
        size, tables = (self.folder / DB).stat().st_size, public_tables(self.folder / DB)
        self.add("--drop-before", "2026-02-03T18:00")
        self.assertLess((self.folder / DB).stat().st_size, size / 3)
        self.add(site)
        self.assertEqual(public_tables(self.folder / DB), tables)

    def test_extract_gives_every_kind_of_input_back(self):
        rows = self.zpcie("convert", *SAMPLES, "--every", "1h", "--system", "SYSA,ZVM01")
        self.add(monitor_day(0), smf_pcie(zos_function()), snapshot(1) + snapshot(901, 5), rows)
        self.zpcie("extract", DB, "-o", "back")
        self.assertEqual(self.rows("convert", "back"), self.rows("convert", DB))
        self.zpcie("extract", DB, "--anonymize", "-o", "shared", status=3)
        self.assert_said("rows cannot be anonymized")
        self.assertNotIn("ZVM01", json.dumps(self.rows("convert", "shared")))
        self.assertEqual(len(self.rows("convert", "shared")), 23 + 1 + 1)


class PublicTables(History):
    def test_samples_are_the_joined_rows_of_convert(self):
        self.add(*SAMPLES)
        names = self.sql("SELECT name FROM pragma_table_info('samples')")
        expected = [[row.get(name) for name in names]
                    for row in self.rows("convert", *SAMPLES, "--every", "15m")]
        for row in expected:
            for at in names.index("start"), names.index("end"):
                row[at] = row[at][:19].replace("T", " ")
        self.assertEqual(self.sql("SELECT * FROM samples"), list(map(tuple, expected)))
        self.assertLessEqual({"user", "seconds", "loads", "pchid"}, set(names))

    def test_sums_lack_impossible_rows_and_the_copy_of_a_guest(self):
        guest = b"".join(snapshot(at, 7 * at, hypervisor="zvm", guest="LINUX01", lpar="ZVM01")
                         for at in (MIDNIGHT + HOUR, MIDNIGHT + 2 * HOUR))
        self.add(monitor_day(0, pchid=0x140), guest, stored(sample("SYSA", 0, bytes_out=10**18)))
        self.assertEqual(self.sql("SELECT user, sum(bytes_out) FROM samples GROUP BY 1"),
                         [("ZVM01:LINUX01", 23 * HOUR * 1000)])

    def test_the_timeline_follows_the_site_files_over_all_days(self):
        self.add(stored(sample("SYSA", MIDNIGHT - HOUR / 2, bytes_out=3600 * 10**9 // 8,
                               type="roce",
                               pchid="0x0140")))
        select = "SELECT start, label, utilization_pct FROM timeline"
        starts = ["2026-03-02 23:30:00", "2026-03-02 23:45:00", "2026-03-03 00:00:00",
                  "2026-03-03 00:15:00"]
        self.assertEqual(self.sql(select), [(start, None, None) for start in starts])
        self.add("--adapters", b"pchid,speed_gbps,label\n0140,25,Core A\n")
        self.assertEqual(self.sql(select), [(start, "Core A", 4) for start in starts])
        self.assertEqual(self.values("label", "capacity", DB), ["Core A"])
        self.assertEqual(self.values("label speed_gbps", "capacity", DB, "--adapters",
                                     b"pchid,speed_gbps\n0140,10\n"), [(None, 10)])
        self.add("--adapters", b"pchid\n")
        self.assertEqual(self.values("label", "capacity", DB), [None])

    def test_text_from_input_stays_text(self):
        name = "x'); DROP TABLE kept_files; --"
        self.add(self.file(stored(sample("SYSA", 0, bytes_out=1, device_name=name)), "it's"))
        self.assertEqual(self.sql("SELECT device_name FROM samples"), [name])

    def test_another_release_writes_them_again_and_leaves_what_users_added(self):
        self.add(monitor_day(0))
        expected = public_tables(self.folder / DB)
        for sql in ("CREATE INDEX mine ON samples_rows (bytes_out)", "DROP VIEW samples",
                    "ALTER TABLE samples_rows DROP COLUMN loads", "DELETE FROM timeline_rows",
                    "UPDATE kept_texts SET text = '0.1' WHERE name = 'release'"):
            query(self.folder / DB, sql)
        self.add(monitor_day(0))
        self.assertEqual(public_tables(self.folder / DB), expected)
        self.assertEqual(self.sql("SELECT type FROM sqlite_master WHERE name = 'mine'"), ["index"])
