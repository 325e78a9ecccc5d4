"""zip and tar: every byte is accounted for, and what is sound is read."""
import io
import struct
import tarfile
import zipfile
import zlib

from harness import SAMPLES, Case, wrapped
from records import smf_pcie, spoiled, zos_function

THREE = {name: smf_pcie(zos_function(pfid)) for pfid, name in enumerate("abc", 1)}
MONWRITE = SAMPLES[1].read_bytes()


class Pipe(io.RawIOBase):
    """Cannot seek, so zipfile puts the sizes after the data."""

    def __init__(self):
        self.data = b""

    def write(self, data):
        self.data += bytes(data)
        return len(data)

    def getvalue(self):
        return self.data


def zipped(members, method=zipfile.ZIP_DEFLATED, target=io.BytesIO):
    data = target()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(members, headers=None):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size, member.pax_headers = len(content), headers or {}
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


class Archives(Case):
    def pfids(self, data, status=0):
        return [int(pfid, 16) for pfid in self.values("pfid", "convert", data, status=status)]

    def assert_no_silent_loss(self, variants):
        """In a folder, so that one run judges them all."""
        for number, data in enumerate(variants):
            self.file(data, f"variants/{number}")
        whole = dict.fromkeys(range(len(variants)), 0)
        for row in self.rows("info", "variants", status=3):
            number = int(row["file"].split("/")[1].split(":")[0])
            whole[number] += 3 if row["damaged"] else row.get("pcie_records", 0)
        silent = [number for number, count in whole.items()
                  if count < 3 and f"damage: variants/{number}:" not in self.said]
        self.assertEqual(silent, [])


class Zip(Archives):
    def test_every_method_that_is_known(self):
        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2,
                       zipfile.ZIP_LZMA):
            self.assertEqual(self.pfids(zipped({"folder/": "", **THREE}, method)), [1, 2, 3])
        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            self.assertEqual(self.pfids(zipped({"folder/": "", **THREE}, method, Pipe)), [1, 2, 3])

    def test_no_changed_byte_and_no_cut_loses_a_member_in_silence(self):
        variants = []
        for archive in (zipped(THREE), zipped(THREE, target=Pipe)):
            variants += [spoiled(archive, at, bytes([archive[at] ^ 0x55]))
                         for at in range(len(archive))]
            variants += [archive[:length] for length in range(4, len(archive), 3)]
        self.assert_no_silent_loss(variants)

    def test_a_bad_header_costs_one_member_and_the_directory_names_it(self):
        archive = zipped(THREE)
        second = archive.index(b"PK\3\4", 9)
        self.assertEqual(self.pfids(spoiled(archive, second, b"XX"), 3), [1, 3])
        self.assert_said("offset .* directory lists b")
        self.assertEqual(self.pfids(spoiled(archive, 0, b"XX"), 3), [2, 3])

    def test_what_may_follow(self):
        first, second = zipped({"a": THREE["a"]}), zipped({"b": THREE["b"]})
        self.assertEqual(self.pfids(first + bytes(100) + second + bytes(7)), [1, 2])
        self.assertEqual(self.pfids(first + THREE["b"], 3), [1])
        self.assert_said(f"offset {len(first)}: other data follows")

    def test_a_split_archive_of_one_part(self):
        for marker in (b"PK\7\x08", b"PK00"):
            self.assertEqual(self.pfids(marker + zipped(THREE)), [1, 2, 3])

    def test_a_streamed_member_may_have_wide_sizes_without_notice(self):
        archive, data = zipped({"a": THREE["a"]}, target=Pipe), THREE["a"]
        at = archive.index(b"PK\7\x08")
        wide = struct.pack("<IQQ", zlib.crc32(data), at - 31, len(data))
        for signature in (b"PK\7\x08", b""):
            self.assertEqual(self.pfids(archive[:at] + signature + wide + archive[at + 16:]), [1])

    def test_what_has_to_be_unpacked_first(self):
        archive = zipped(THREE)
        for offset, new, name in ((8, b"\x09", "Deflate64"), (6, b"\x01", "encrypted")):
            self.assertEqual(self.pfids(spoiled(archive, offset, new), 3), [2, 3])
            self.assert_said(f":a: .*{name}.*unzip it first")
            self.assertNotRegex(self.said, "corrupt|again")

    def test_a_workbook_is_named_once(self):
        self.zpcie("convert", *SAMPLES, "-o", "rows.xlsx")
        self.zpcie("convert", "rows.xlsx", status=1)
        self.assertEqual(self.said.count("rows.xlsx"), 1)
        self.assert_said("workbook")


class Tar(Archives):
    def test_no_wiped_header_and_no_cut_loses_a_member_in_silence(self):
        archive = tarred(THREE)
        self.assert_no_silent_loss(
            [spoiled(archive, at, bytes(512)) for at in (1024, 2048)]
            + [archive[:length] for length in range(512, 4096, 64)])
        self.assertEqual(self.pfids(spoiled(archive, 1024, bytes(512)), 3), [1, 3])

    def test_what_may_follow(self):
        first, second = tarred({"a": THREE["a"]}), tarred({"b": THREE["b"]})
        self.assertEqual(self.pfids(first + second), [1, 2])
        self.assertEqual(self.pfids(first[:2048] + second), [1, 2])
        self.assertEqual(self.pfids(first + THREE["b"], 3), [1])

    def test_holes_are_zeros(self):
        parts = [(at, MONWRITE[at:at + 512]) for at in range(0, len(MONWRITE), 512)
                 if any(MONWRITE[at:at + 512])]
        headers = {"GNU.sparse.size": str(len(MONWRITE)), "GNU.sparse.numblocks": str(len(parts)),
                   "GNU.sparse.map": ",".join(f"{at},512" for at, _ in parts)}
        archive = tarred({"m": b"".join(part for _, part in parts)}, headers)
        self.assertLess(len(parts), len(MONWRITE) / 512)
        self.assertEqual(self.zpcie("convert", archive), self.zpcie("convert", MONWRITE))


class Terse(Archives):
    def test_one_that_was_sent_as_text_is_spoilt_data(self):
        dump = SAMPLES[0].read_bytes()
        self.file(dump, "dumps/good")
        for form in ("terse-pack", "terse-spack"):
            packed = wrapped(form, dump)
            lines = [packed[at:at + 1024].ljust(1024, b"\0").decode("cp037").encode("latin-1")
                     for at in range(0, len(packed), 1024)]
            for ending in (b"\n", b"\r\n"):
                self.file(ending.join(lines) + ending, "dumps/spoilt")
                self.zpcie("convert", "dumps", status=3)
                self.assert_said("spoilt: it was sent as text")
