"""What a folder or archive may hold besides sound data: losses are damage, and clutter a note."""
import random
import zipfile

from harness import Case
from records import smf_pcie, snapshot, spoiled, zos_function
from test_zip_and_tar import THREE, Pipe, tarred, zipped

DUMP = smf_pcie(zos_function(9))
NOISE = random.Random(1).randbytes(300_000)


def with_checksum(header, signed=False):
    total = sum(byte - 256 * (signed and byte > 127) for byte in spoiled(header, 148, b" " * 8))
    return spoiled(header, 148, b"%6o\0 " % total)


def old_tar(members, signed=False):
    """Version 7's, which has no magic word."""
    data = b""
    for name, content in members.items():
        header = spoiled(spoiled(bytes(512), 0, name.encode()), 100, b"   644 \0     0 \0     0 \0")
        header = spoiled(header, 124, b"%11o %11o " % (len(content), 0))
        data += with_checksum(header, signed) + content + bytes(-len(content) % 512)
    return data + bytes(1024)


class Folders(Case):
    def beside_a_dump(self, data, name="other", status=3):
        """The PFIDs that are read, from a folder and from an archive alike."""
        folder = self.file(DUMP, f"in{len(list(self.folder.iterdir()))}/dump").parent
        (folder / name).write_bytes(data)
        self.zpcie("convert", folder, "--strict", status=1 if status else 0)
        archived = self.values("pfid", "convert", zipped({"dump": DUMP, name: data}), status=status)
        self.assertEqual(self.values("pfid", "convert", folder, status=status), archived)
        return sorted(int(pfid, 16) for pfid in archived)

    def test_what_follows_zeros_is_read(self):
        stored = [
            self.zpcie("convert", THREE["a"], "-f", form) for form in ("csv", "json", "jsonl")
        ]
        lines = snapshot(0, function_id="0x1") + snapshot(60, function_id="0x1")
        for data in (*stored, lines, lines[40:] + lines):
            for zeros in (4096, 400_000):
                self.assertEqual(self.beside_a_dump(bytes(zeros) + data), [1, 9])
                self.assert_said(f"other: .*begins with zeros.*{zeros} bytes lost")
        self.assertEqual(self.beside_a_dump(bytes(400_000) + smf_pcie() + THREE["a"]), [1, 9])

    def test_later_parts_of_split_rows(self):
        table = self.zpcie("convert", *THREE.values())
        for part in (table.split(b"\n", 2)[2], table[table.index(b"\nzos") + 30:],
                     bytes(512) + table.split(b"\n", 1)[1]):
            self.assertEqual(self.beside_a_dump(part), [9])
            self.assert_said("other: .*without their header line.*join the parts")
        self.assertEqual(
            self.beside_a_dump(self.zpcie("convert", *THREE.values(), "-f", "jsonl")[30:]),
            [2, 3, 9])

    def test_archives_that_cannot_be_read_are_named(self):
        for start, name in ((b"7z\xBC\xAF\x27\x1C", "7z"), (b"Rar!\x1A\x07\0", "rar"),
                            (b"\x04\x22\x4D\x18", "LZ4"), (b"\x1F\x9D\x90", "compress")):
            self.assertEqual(self.beside_a_dump(start + NOISE[:300]), [9])
            self.assert_said(f"other: this is .*{name}.*unpack it first")

    def test_each_volume_of_a_zip_says_to_join_them(self):
        whole = zipped({"a": THREE["a"], "noise": NOISE + NOISE[::-1], "c": THREE["c"]})
        for name, part, pfids in (("x.z01", b"PK\x07\x08" + whole[:9000], [1, 9]),
                                  ("x.z02", whole[9000:19000], [9]),
                                  ("x.zip.002", whole[9000:19000], [9]),
                                  ("x.zip", whole[19000:], [9]), ("x.zip", whole[-9000:], [3, 9])):
            self.assertEqual(self.beside_a_dump(part, name), pfids)
            self.assert_said("join the volumes")
            self.assertNotIn("corrupt", self.said)

    def test_clutter_reports_and_parquet_get_a_note(self):
        reports = [self.zpcie(command, DUMP, "-f", "csv")
                   for command in ("capacity", "timeline", "inventory", "usage")]
        for name, data in (("Thumbs.db", b"\xD0\xCF\x11\xE0" + NOISE[:999]), ("zeros", bytes(9999)),
                           ("disk.iso", bytes(32768) + b"\1CD001" + NOISE[:999]),
                           ("._x.zip", b"\0\5\x16\7" + NOISE[:99]), ("x.zip.md5", b"0" * 32),
                           *(("report.csv", report) for report in reports),
                           ("rows.parquet", b"PAR1" + NOISE[:999])):
            self.assertEqual(self.beside_a_dump(data, name, status=0), [9], name)
            self.assert_said(f"note: .*{name}: skipped")
        self.zpcie("convert", b"PAR1" + NOISE[:999], status=1)
        self.assert_said("this is Parquet.*give the CSV or JSON")

    def test_identifiers_in_decimal_are_named(self):
        for form, quoted in (("csv", b"0x0140"), ("jsonl", b'"0x0140"')):
            self.beside_a_dump(self.zpcie("convert", DUMP, "-f", form).replace(quoted, b"320"))
            self.assert_said('column pchid: "320" is decimal.*every column as text')


class SoundArchives(Case):
    def pfids(self, data, status=0):
        return [int(pfid, 16) for pfid in self.values("pfid", "convert", data, status=status)]

    def test_old_and_labelled_tar(self):
        label = with_checksum(spoiled(spoiled(bytes(512), 0, b"Tape 1"), 156, b"V"))
        for data in (old_tar(THREE), old_tar({"ä" + name: THREE[name] for name in THREE}, True),
                     label + tarred(THREE), label + old_tar(THREE)):
            self.assertEqual(self.pfids(data), [1, 2, 3])

    def test_bytes_after_the_end_are_padding_up_to_the_end_of_the_record(self):
        archive = old_tar(THREE)
        for rubbish in (NOISE, b"x" * 512 + archive[:1024] + NOISE):
            padded = (archive + rubbish)[:10240]
            self.assertEqual(self.pfids(padded), [1, 2, 3])
            self.assertEqual(self.pfids(padded + tarred({"d": DUMP})), [1, 2, 3, 9])
            self.assertEqual(self.pfids(padded + b"x", status=3), [1, 2, 3])

    def test_a_zip_that_cannot_be_unpacked_is_not_called_corrupt(self):
        for method in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            self.assertEqual(self.pfids(zipped(THREE, method, Pipe) + zipped({"d": DUMP}), 3), [9])
            self.assertEqual(self.said.count("zipped into a pipe"), 3)
            self.assertNotRegex(self.said, "corrupt|cut off|transfer")
