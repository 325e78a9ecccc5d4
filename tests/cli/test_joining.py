"""`convert --every`, and what stands where rows overlap."""
import random

from harness import SAMPLES, Case
from records import (DAY, HOUR, MINUTE, iso, smf_pcie, vm_configuration, vm_sample, vm_system,
                     zos_function)
from sites import sample, stored

# Two hours before Berlin's clocks go forward, and before they go back.
CLOCK_CHANGES = (26 * DAY + 15 * HOUR, 236 * DAY + 15 * HOUR)


def minutes(first, last, **columns):
    return sample("VM:A", first * MINUTE, (last - first) * MINUTE, **columns)


def random_monitor_data(chance):
    """Four files of three functions, and the bytes that their rows must add up to."""
    files, at, total = [], chance.choice(CLOCK_CHANGES) + chance.uniform(0, 60), 0
    functions = [{"pfid": pfid, "owner": "LINUX01", "sent": 0, "clock": HOUR, "is_new": True}
                 for pfid in (0x11, 0x12, 0x13)]
    for _ in range(4):
        records = [vm_system(at), *(vm_configuration(at, one["pfid"], 0x100 + one["pfid"] % 2)
                                    for one in functions)]
        for _ in range(chance.randint(40, 90)):
            step = chance.choices([60, 60.004, 47, 300, 20 * MINUTE, 3 * HOUR],
                                  [70, 20, 4, 3, 2, 1])[0]
            at += step
            for one in functions:
                if chance.random() < 0.02:
                    one.update(owner=one["owner"][::-1], is_new=True)
                sent = chance.randrange(int(step * 10**9))
                total += 0 if one["is_new"] or step > 2 * HOUR else sent
                one.update(sent=one["sent"] + sent, is_new=False,
                           clock=one["clock"] + step + (HOUR if chance.random() < 0.02 else 0))
                records.append(vm_sample(at, one["sent"] // 999, one["pfid"], one["owner"],
                                         one["clock"],
                                         sent=one["sent"]))
        files.append(b"".join(records))
    return files, total


class Joining(Case):
    def joined(self, *samples, columns="start end bytes_out", every="15m"):
        return self.values(columns, "convert", stored(*samples), "--every", every)

    def test_a_row_over_an_edge_is_split_into_whole_counts(self):
        self.assertEqual(
            self.joined(minutes(10, 14, bytes_out=7, pinned_pages=5),
                        minutes(14, 17, bytes_out=100, pinned_pages=9),
                        minutes(17, 18, bytes_out=1, pinned_pages=2),
                        columns="start end seconds bytes_out pinned_pages"),
            [(iso(600), iso(900), 300, 40, 9), (iso(900), iso(1080), 180, 68, 2)])

    def test_what_ends_a_joined_row(self):
        first = minutes(0, 1, bytes_out=1, work_units_max_per_s=50)
        second = minutes(1, 2, bytes_out=2, work_units_max_per_s=50)
        self.assertEqual(self.joined(first, second, columns="bytes_out"), [3])
        for change in ({"start": iso(60.001)}, {"owner": "B"}, {"status": "error"},
                       {"pchid": "0x0104"},
                       {"loads": 0}, {"work_units_max_per_s": 60}):
            with self.subTest(change):
                self.assertEqual(self.joined(first, {**second, **change}, columns="bytes_out"),
                                 [1, 2])

    def test_response_times_add_up_while_their_buckets_stay(self):
        texts = ("<20:1 >=20:2", "<20:10 >=20:20", "<30:5 >=30:5")
        self.assertEqual(
            self.joined(*(sample("SYSA", 300 * i, 300, read_response_us=text) for i,
                          text in enumerate(texts)),
                        columns="read_response_us"), ["<20:11 >=20:22", texts[2]])

    def test_rmf_intervals_are_joined_over_milliseconds_but_not_over_a_second(self):
        for length, expected in ((299.99, [3]), (300.02, [3]), (299, [1, 1, 1])):
            rows = (sample("SYSA", 300 * i, length, bytes_out=1) for i in range(3))
            self.assertEqual(self.joined(*rows, columns="bytes_out", every="1h"), expected)

    def test_long_rows_and_impossible_ones_pass_unchanged(self):
        rows = (minutes(0, 1, bytes_out=1), minutes(1, 2, bytes_out=10**15),
                minutes(2, 3, bytes_out=2),
                minutes(3, 17, bytes_out=3), sample("SYSA", 420, 900, bytes_out=4))
        self.assertEqual(self.zpcie("convert", stored(*rows), "--every", "15m"),
                         self.zpcie("convert", stored(*rows)))

    def test_two_sections_of_a_function_are_all_there_when_read_back(self):
        dump = b"".join(smf_pcie(zos_function(sent=1), zos_function(sent=10, owner="TCPIP"),
                                 at=300 * i, seconds=300)
                        for i in range(3))
        archive = self.zpcie("convert", dump, "--every", "1h")
        self.assertEqual(self.values("bytes_out", "usage", archive), [33])

    def test_every_column_of_the_samples_keeps_its_sum(self):
        archive = self.zpcie("convert", *SAMPLES, "--every", "1h")
        for joined, raw in zip(self.rows("usage", archive), self.rows("usage", *SAMPLES),
                               strict=True):
            self.assertEqual(joined.keys(), raw.keys())
            self.assert_holds(joined, **raw)
        # One row for each of 26 functions. A function of SYSC changes its status twice, and three
        # functions of LINUX02 are away for a while and then enabled again: two more rows for each.
        self.assertEqual(archive.count(b"\n") - 1, 26 + 2 + 3 * 2)

    def test_a_row_cannot_be_longer_than_can_be_read_back(self):
        self.zpcie("convert", *SAMPLES, "--every", "5w", status=2)
        self.assert_said("four weeks")

    def holes_under_rows_across_missing_files(self, some, raw):
        """Such a row cannot know that the missing file has an owner's change or a clock's jump,
        and so it rightly fills time for which the raw data has no row."""
        whole = sorted(self.values("pfid start end", "convert", *raw))
        across = set(self.values("pfid start end", "convert", *some)) - set(whole)
        return [(one[2], two[1]) for one, two in zip(whole, whole[1:])
                if one[0] == two[0] and one[2] < two[1] and
                any(row[0] == one[0] and row[1] <= one[2] and two[1] <= row[2] for row in across)]

    def assert_same_reports(self, raw, inputs, words, except_during=()):
        left_out = {slot[0] for slot in self.values("start end", "usage", *inputs, *words)
                    for start, end in except_during if slot[0] < end and start < slot[1]}

        def slots(columns, command, files, *more):
            rows = self.values(f"start {columns}", command, *files, *words, *more)
            return [row for row in rows if row[0] not in left_out]

        usage = [slots("pfid owner seconds loads bytes_out", "usage", files, "--by",
                       "function,owner") for files in (inputs, raw)]
        self.assertEqual(*usage)
        timelines = [slots("pchid utilization_pct", "timeline", files, "--speed", 25)
                     for files in (inputs, raw)]
        for ours, expected in zip(*timelines, strict=True):
            self.assertEqual(ours[:2], expected[:2])
            self.assertAlmostEqual(ours[2], expected[2], delta=0.01)

    def test_joined_rows_equal_the_raw_data_however_they_overlap(self):
        for seed in range(12):
            with self.subTest(seed=seed):
                chance = random.Random(seed)
                files, total = random_monitor_data(chance)
                raw = [self.file(data) for data in files]
                length, longer = chance.choice([("5m", "15m"), ("15m", "1h"), ("1h", "1d")])
                zone = ("--tz", chance.choice(["Europe/Berlin", "+05:45"]))
                first, second = (self.file(self.zpcie("convert", *part, "--every", length, *zone))
                                 for part in (raw[:2], raw[1:]))
                self.assertEqual(sum(self.values("bytes_out", "convert", first, second)), total)
                self.assert_same_reports(raw, [first, second], ("--every", length, *zone))
                some = chance.sample(raw, 2)
                self.assert_same_reports(raw, [second, *some, first], ("--every", longer, *zone),
                                         self.holes_under_rows_across_missing_files(some, raw))
                self.assert_same_reports(raw, [first, *raw[1:]], ("--every", length, *zone))


class Overlaps(Case):
    def standing(self, *samples):
        return self.values("start bytes_out", "convert", *(stored(row) for row in samples))

    def test_a_long_row_keeps_only_what_the_shorter_ones_leave(self):
        self.assertEqual(self.standing(minutes(0, 5, bytes_out=1), minutes(0, 20, bytes_out=93),
                                       minutes(7, 16, bytes_out=2)),
                         [(iso(0), 1), (iso(300), 30), (iso(420), 2), (iso(960), 60)])
        self.assertNotIn("began inside", self.said)

    def test_a_count_that_would_go_negative_gets_its_share_by_time(self):
        rows = minutes(0, 20, bytes_out=40, loads=9, stores=8), minutes(0, 5, bytes_out=41, loads=2)
        self.assertEqual(self.values("bytes_out loads stores", "convert", stored(*rows)),
                         [(41, 2, None), (30, 7, 6)])
        self.assert_said("do not fit its counts")

    def test_an_unmeasured_row_never_displaces_a_measured_one(self):
        for first, last, expected in ((0, 60, [(0, None), (10, 7), (30, None)]),
                                      (0, 20, [(0, None), (10, 7)]), (10, 30, [(10, 7)]),
                                      (15, 16, [(10, 7)]), (20, 40, [(10, 7), (30, None)])):
            unmeasured = {**minutes(first, last, status="unmeasured"), "seconds": None}
            self.assertEqual(self.standing(unmeasured, minutes(10, 30, bytes_out=7)),
                             [(iso(minute * MINUTE), sent) for minute, sent in expected])

    def test_a_late_file_repairs_the_row_across_its_gap(self):
        head = vm_system() + vm_configuration()
        first, middle, last = (head + vm_sample(at, loads)
                               for at, loads in ((0, 0), (900, 1), (1800, 50)))
        archive = self.zpcie("convert", first, middle, last, "--every", "15m")
        self.assertEqual(self.values("seconds loads", "convert", archive, first, last),
                         [(900, 1), (900, 49)])

    def test_sums_of_any_length_beside_each_other_keep_the_total_and_the_finest_rows(self):
        for seed, user in enumerate(["VM:A", "SYSA"] * 10):
            chance = random.Random(seed)
            truth = [chance.randrange(10**9) for _ in range(480)]
            views = [[sample(user, first * MINUTE, length * MINUTE,
                             bytes_out=sum(truth[first:first + length]))
                      for first in range(0, 480, length) if chance.random() < share]
                     for length, share in ((240, 1), (60, 0.6), (60, 0.3), (15, 0.5), (1, 0.4))]
            rows = self.values("start end bytes_out", "convert", *(stored(*view) for view in views
                                                                   if view))
            self.assertEqual(sum(sent for _, _, sent in rows), sum(truth), seed)
            self.assertEqual([row[0] for row in rows[1:]], [row[1] for row in rows[:-1]])
            self.assertLessEqual({(row["start"], row["end"], row["bytes_out"])
                                  for row in views[-1]}, set(rows))

    def test_a_partial_overlap_is_trimmed_in_proportion(self):
        self.assertEqual(self.standing(minutes(0, 10, bytes_out=1), minutes(4, 12, bytes_out=800)),
                         [(iso(0), 1), (iso(600), 200)])
        self.assert_said("1 row began inside another")

    def test_the_part_of_a_split_row_is_taken_out_of_a_joined_one_exactly(self):
        raw = minutes(14, 16, bytes_out=20), minutes(16, 17, bytes_out=90)
        joined = minutes(0, 15, bytes_out=110), minutes(15, 30, bytes_out=900)
        self.assertEqual(self.standing(*raw, *joined),
                         [(iso(0), 110), (iso(900), 10), (iso(960), 90), (iso(1020), 800)])

    def test_whole_rows_come_before_the_rest_of_a_trimmed_one(self):
        self.assertEqual(
            self.standing(minutes(0, 10, bytes_out=1), minutes(5, 25, bytes_out=2000),
                          minutes(10, 30, bytes_out=2)),
            [(iso(0), 1), (iso(600), 2)])
