"""Damage in a compressed archive costs only the member that it is in."""
import bz2
import gzip
import lzma
import random
import zlib
from functools import partial

from harness import Case
from records import HOUR, smf_pcie, spoiled, zos_function
from sites import sample, stored

ROWS_IN_MEMBER = 1500
HEADER = b"platform,system,pfid,start,end,seconds,loads,schema_version\n"
gzipped = partial(gzip.compress, mtime=0)


def samples(member):
    """A row's loads say which member it is in."""
    first = member * ROWS_IN_MEMBER
    return [sample("SYSA", row * HOUR, loads=row) for row in range(first, first + ROWS_IN_MEMBER)]


def as_csv(rows):
    names = HEADER.decode().strip().split(",")
    return "".join(",".join(str(row[name]) for name in names) + "\n" for row in rows).encode()


def damages(member, seed):
    at = random.Random(seed).randrange(20, len(member) - 120)
    return {"bit": spoiled(member, at, bytes([member[at] ^ 4])),
            "zeros": spoiled(member, at, bytes(100)),
            "hole": member[:at] + member[at + 100:],
            "cut": member[:at]}


class Members(Case):
    def zstd(self, text):
        self.zpcie("convert", text, "-o", "member.jsonl.zst")
        return (self.folder / "member.jsonl.zst").read_bytes()

    def assert_neighbours_survive(self, before, member, after):
        sound = {*range(ROWS_IN_MEMBER), *range(2 * ROWS_IN_MEMBER, 3 * ROWS_IN_MEMBER)}
        for seed in range(2):
            for kind, damaged in damages(member, seed).items():
                loads = self.values("loads", "convert", before + damaged + after, status=3)
                self.assertEqual(sound - set(loads), set(), (seed, kind))
                self.assert_said("data is corrupt")

    def test_csv_in_gzip_bzip2_and_xz(self):
        texts = [HEADER + as_csv(samples(0)), as_csv(samples(1)), as_csv(samples(2))]
        for compress in (gzipped, bz2.compress, lzma.compress):
            self.assert_neighbours_survive(*map(compress, texts))

    def test_json_in_gzip_and_zstd(self):
        for compress in (gzipped, self.zstd):
            self.assert_neighbours_survive(*(compress(stored(*samples(i))) for i in range(3)))

    def test_damage_to_the_first_rows_of_an_archive_spares_its_header(self):
        rows = stored(*(row for member in range(6) for row in samples(member)))
        for name in ("out.csv.gz", "out.csv.zst"):
            self.zpcie("convert", rows, "-o", name)
            data = spoiled((self.folder / name).read_bytes(), 1024, bytes(100))
            self.assertEqual(self.values("loads", "convert", data, status=3)[-1],
                             6 * ROWS_IN_MEMBER - 1)

    def test_each_member_of_a_large_table_ends_with_a_line(self):
        rows = stored(*(row for member in range(12) for row in samples(member)))
        self.zpcie("usage", rows, "--every", "1h", "--nulls", "-o", "out.json.gz")
        rest, members = (self.folder / "out.json.gz").read_bytes(), []
        while rest:
            stream = zlib.decompressobj(31)
            members.append(stream.decompress(rest))
            rest = stream.unused_data
        self.assertGreater(sum(map(len, members)), 5 << 20)  # more than is compressed at once
        self.assertEqual({member[-1:] for member in members if member}, {b"\n"})

    def cut_member(self, data, kept):
        """gzip's level 0 stores `data` as it is, behind 15 bytes."""
        return gzipped(data, 0)[:15 + kept]

    def test_the_message_has_the_place_and_size_of_a_member_that_ran_into_the_next(self):
        lines = as_csv(samples(0)).splitlines(keepends=True)
        first = gzipped(HEADER + lines[0])
        cut = self.cut_member(b"".join(lines[1:50]), len(lines[1]) + 9)
        loads = self.values("loads", "convert", first + cut + gzipped(lines[50]), status=3)
        self.assertEqual(loads, [0, 1, 50])
        self.assert_said(f"offset {len(first)}: the gzip data is corrupt.*\\({len(cut)} bytes lost")

    def test_lines_that_span_members_are_joined_unless_a_member_between_is_lost(self):
        rows = [{**row, "loads": loads} for row, loads in zip(samples(0), (11, 22, 33, 44))]
        text = HEADER + as_csv(rows)
        one, two = (text.index(loads) + 2 for loads in (b",22,", b",33,"))
        first, second, third = map(gzipped, (text[:one], text[one:two], text[two:]))
        self.assertEqual(self.values("loads", "convert", first + second + third), [11, 22, 33, 44])
        data = first + spoiled(second, 0) + third
        self.assertEqual(self.values("loads", "convert", data, status=3), [11, 44])

    def test_no_line_feed_is_put_between_records(self):
        first, second = (gzipped(smf_pcie(zos_function(pfid))) for pfid in (1, 2))
        data = spoiled(first, -8, b"\0\0\0") + second
        self.assertEqual(self.values("pfid", "convert", data, status=3),
                         ["0x00000001", "0x00000002"])
        self.assertEqual(self.said.count("damage:"), 1)

    def test_a_failed_checksum_is_named_after_any_number_of_bad_rows(self):
        text = HEADER + b"zos,junk\n" * 12 + as_csv(samples(0)) * 100
        self.zpcie("convert", spoiled(gzipped(text, 1), -8, b"\0\0\0"), status=3)
        self.assert_said("fails its checksum, so figures from it may be wrong")
        self.assertEqual(self.said.count("more or fewer cells"), 10)
        self.assert_said(": 2 more damaged places")


class OwnFiles(Case):
    """zpcie numbers its members, so that it misses none in silence."""
    MARKS = {"gz": b"\x1F\x8B\x08\x04\0\0\0\0\0\xFF", "zst": b"\x5A\x2A\x4D\x18"}
    COUNT = 8 * ROWS_IN_MEMBER

    def members(self, ending, *options):
        rows = stored(*(row for member in range(8) for row in samples(member)))
        self.zpcie("convert", rows, "-o", f"out.jsonl.{ending}", *options)
        first, *rest = (self.folder / f"out.jsonl.{ending}").read_bytes().split(self.MARKS[ending])
        members = [self.MARKS[ending] + member for member in rest]
        self.assertGreater(len(members), 3)
        return [first + members[0], *members[1:]]

    def test_a_cut_at_the_end_of_any_member_is_damage(self):
        for ending in self.MARKS:
            members = self.members(ending)
            for kept in range(1, len(members)):
                for rest in (b"", bytes(len(b"".join(members[kept:])))):
                    self.zpcie("convert", b"".join(members[:kept]) + rest, status=(1, 3))
                    self.assert_said("file that zpcie wrote is cut off here, so rows are missing")

    def test_a_lost_member_is_damage_and_costs_no_other(self):
        for ending in self.MARKS:
            members = self.members(ending, "-j", "3")
            whole = self.values("loads", "convert", b"".join(members), "--strict")
            self.assertEqual(whole, list(range(self.COUNT)))
            loads = self.values("loads", "convert", b"".join(members[:1] + members[2:]), status=3)
            self.assert_said("lacks a part here")
            self.assertLess(len(loads), self.COUNT)
            self.assertEqual(loads[-1], self.COUNT - 1)

    def test_whole_files_may_be_joined_also_with_those_of_other_programs(self):
        own = b"".join(self.members("gz"))
        other = gzipped(stored(sample("SYSB", 0)))
        for data in (own + own + other, other + own):
            self.assertEqual(len(self.rows("convert", data, "--strict")), self.COUNT + 1)
        self.assertEqual(gzip.decompress(own).count(b"\n"), self.COUNT)
        self.zpcie("convert", b"".join(self.members("gz")[:-1]) + own, status=3)

    def test_zstd_that_needs_a_dictionary_is_not_called_corrupt(self):
        frame = b"\x28\xB5\x2F\xFD\x21\x07\x01\x09\0\0x"  # dictionary 7, one raw byte
        self.zpcie("convert", frame, status=(1, 3))
        self.assert_said("needs the dictionary")
        self.assertNotIn("corrupt", self.said)
