"""Forms of input, refusals, damage and limits, as the user meets them."""
import gzip
import io
import lzma
import tarfile
import zipfile

from harness import SAMPLES, Case, wrapped
from records import (block, rmf_record, smf_machine, smf_pcie, spoiled, vm_sample, vm_system,
                     zos_function)
from test_zip_and_tar import zipped

SMF, MONWRITE = (path.read_bytes() for path in SAMPLES)
THREE = [smf_pcie(zos_function(pfid)) for pfid in (1, 2, 3)]


class Forms(Case):
    def test_every_form_gives_the_same_rows_from_a_pipe(self):
        rows = self.zpcie("convert", SMF)
        for form in ("blocks lengths no-lengths ftp-blocks ftp-records terse-pack xmit vmarc-s2 "
                     "copyfile-pack bzip2 zstd tar").split():
            self.assertEqual(self.zpcie("convert", "-", input=wrapped(form, SMF)), rows, form)
            self.assertEqual("lengths were lost" in self.said, form == "no-lengths")

    def test_info_names_members_and_chains(self):
        archive = self.file(zipped({"é/a": gzip.compress(wrapped("terse-pack", SMF)), "b": MONWRITE,
                                    "notes": "hello"}), "both.zip")
        self.assertEqual(self.values("file format systems", "info", archive.name), [
            ("both.zip:é/a", "zip > gzip > TERSE > SMF", "SYSA SYSB SYSC"),
            ("both.zip:b", "zip > MONWRITE", "ZVM01"), ("both.zip:notes", "zip", None)])
        self.assert_said("note: both.zip:notes: skipped")

    def test_all_kinds_of_record_are_counted(self):
        extended = block(56, (0, 2, 56), (4, 2, 0x7E7E), (10, 4, 0x0126061F), (14, 4, "SYSA"),
                         (22, 2, 1), (52, 2, 1154))
        self.assertEqual(self.values("record count", "info", "--records", SMF + extended),
                         [("2", 1), ("3", 1), ("70.1", 12), ("74.9", 12), ("1154.1", 1)])

    def test_a_careless_header_is_no_damage(self):
        careless = block(30, (0, 2, 30), (4, 2, 0x1EC8), (10, 4, 0x0126061F), (14, 4, "a-b"))
        self.assertEqual(len(self.rows("convert", THREE[0] + careless + THREE[1])), 2)

    def test_gzip_members_and_tar_archives_can_be_joined(self):
        self.assertEqual(len(self.rows("convert", b"".join(map(gzip.compress, THREE)) + b"\0")), 3)
        self.assertEqual(len(self.rows("convert", b"".join(wrapped("tar", r) for r in THREE))), 3)

    def test_the_form_can_be_named(self):
        late = b"\1" * 300000 + SMF
        self.zpcie("convert", late, status=1)
        self.assertEqual(len(self.rows("convert", gzip.compress(late), "--input-format", "smf",
                                       status=3)), 64)
        self.zpcie("convert", SMF, "--input-format", "monwrite", status=1)

    def test_unpack(self):
        self.assertEqual(self.zpcie("unpack", gzip.compress(wrapped("xmit", SMF))), SMF)
        second = wrapped("fixed-vmarc-lzw", MONWRITE)
        archive = wrapped("vmarc-s2", SMF) + spoiled(second, 10, "OTHER ".encode("cp037"))
        self.assertEqual(self.zpcie("unpack", archive, "--member", "other.data"), MONWRITE)
        self.assertEqual(self.zpcie("unpack", archive, status=2), b"")
        self.assert_said("SAMPLE.DATA, OTHER.DATA")
        self.zpcie("unpack", archive, "--member", "ABSENT", status=1)
        self.zpcie("unpack", SMF, status=1)


class Refusals(Case):
    def test_each_says_what_the_file_seems_to_be(self):
        as_text = b"".join(r[4:].decode("cp037").encode("latin-1") + b"\r\n" for r in THREE)
        tape = b"\x50\0\0\0\xA0\0" + "VOL1".ljust(80).encode("cp037") + b"\0\0\x50\0\x40\0"
        for data, pattern in (
                (b"", "empty"), (as_text, "text, not binary.*quote site rdw"),
                (as_text.decode("latin-1").encode(), "text, not binary"),
                (MONWRITE.decode("cp037").encode("latin-1"), "text, not binary"),
                (b'<?xml version="1.0"?><ddsml/>', "XML"), (b" RMF V2R5 REPORT\n", "RMF report"),
                (b"\7\0\0\x50\x0C\0\x6D\x5E" + bytes(100), "partitioned"), (tape, "AWS"),
                (bytes(8192), "nothing but zeros"), (b"\1" * 8192, "no SMF dump")):
            self.assertEqual(self.zpcie("convert", data, status=1), b"")
            self.assert_said(pattern)

    def test_a_stranger_is_damage_when_named_and_a_note_in_a_folder(self):
        stranger = self.file("hello", "dumps/readme")
        self.zpcie("convert", "dumps", status=1)
        self.assertEqual(len(self.rows("convert", stranger, SMF, "absent", status=3)), 64)
        self.file(SMF, "dumps/deep/one")
        self.assertEqual(len(self.rows("convert", "dumps")), 64)
        self.assert_said("note: dumps/readme")

    def test_input_without_pcie_says_what_to_enable(self):
        self.assertEqual(self.rows("convert", smf_machine()), [])
        self.assert_said("74.9.*PCIE option")
        self.assertNotIn("D6R39", self.said)
        self.assertEqual(self.rows("convert", vm_system() * 2), [])
        self.assert_said("D6R39")
        self.assertNotIn("PCIE option", self.said)

    def test_limits(self):
        nested = THREE[0]
        for _ in range(8):
            nested = gzip.compress(nested)
        self.assertEqual(len(self.rows("convert", nested)), 1)
        self.zpcie("convert", gzip.compress(nested), status=1)
        self.assert_said("more than 8 deep")
        greedy = [{"id": lzma.FILTER_LZMA2, "dict_size": 1 << 28, "mf": lzma.MF_HC3}]
        self.zpcie("convert", lzma.compress(THREE[0], filters=greedy), status=1)
        self.assert_said("128 MiB")
        first, second, third = (wrapped("lengths", record) for record in THREE)
        long = block(4, (0, 4, 2**20)) + second[4:].ljust(2**20, b"\0")
        self.assertEqual(len(self.rows("convert", first + long + third, status=3)), 2)
        self.assert_said("1 MiB")


class Damage(Case):
    def pfids(self, data):
        return [int(pfid, 16) for pfid in self.values("pfid", "convert", data, status=3)]

    def test_a_bad_record_is_skipped_and_placed(self):
        for offset, new in ((36, b"\xFF\xFF\xFF\xF0"), (40, b"\0\x10"), (44, b"\0\0\0\x60"),
                            (24, b"\xFF\xFF"), (98, b"\x01\x26\x99\x9F"), (0, b"\0\0")):
            bad = spoiled(THREE[1], offset, new)
            self.assertEqual(self.pfids(THREE[0] + bad + THREE[2]), [1, 3])
            self.assert_said(rf"offset {len(THREE[0])}: .*\({len(THREE[1])} bytes lost\)")

    def test_a_wild_index_costs_only_its_figures(self):
        section = block(172, (0, 4, 1), (72, 8, 5), (104, 2, 9), (106, 2, 1))
        self.assertEqual(self.values("loads bytes_in", "convert", rmf_record(74, 9, [[section]]),
                                     status=3), [(5, None)])

    def test_a_damaged_start(self):
        self.assertEqual(self.pfids(b"".join(THREE)[50:]), [2, 3])
        self.assertEqual(len(self.rows("convert", MONWRITE[100:], status=3)), 120)

    def test_strict_stops_and_writes_nothing(self):
        self.zpcie("convert", "--strict", b"".join(THREE)[:-1], "-o", "out.csv", status=1)
        self.assertFalse((self.folder / "out.csv").exists())

    def test_repeats_are_counted(self):
        self.assertEqual(self.pfids((THREE[0] + b"rubbish") * 50), [1])
        self.assertEqual(self.said.count("offset"), 10)
        self.assert_said("40 more damaged places")

    def test_a_bad_control_block_or_frame_costs_one_sample(self):
        whole = sum(filter(None, self.values("loads", "convert", MONWRITE)))
        for offset in (4 * 4096 + 40, 5 * 4096):
            loads = self.values("loads", "convert", spoiled(MONWRITE, offset, bytes(4)), status=3)
            self.assertEqual((len(loads), sum(filter(None, loads))), (110, whole))

    def test_monitor_offsets_are_not_trusted(self):
        samples = [vm_sample(at, at) for at in (0, 60, 120)]
        for offset, expected in ((108, [(120, 0)]), (110, [(60, None), (60, None)])):
            data = vm_system() + samples[0] + spoiled(samples[1], offset, b"\x7F\0") + samples[2]
            self.assertEqual(self.values("loads bytes_out", "convert", data, status=3), expected)

    def test_checksums_are_verified(self):
        self.assertEqual(self.pfids(spoiled(gzip.compress(THREE[0]), -8, b"\0\0\0")), [1])
        self.assert_said("checksum")
        archive = zipped({"a": THREE[0]}, zipfile.ZIP_STORED)
        self.assertEqual(self.pfids(spoiled(archive, 14)), [1])
        self.assert_said("checksum")

    def test_later_members_survive_a_corrupt_one(self):
        archive = zipped({"a": THREE[0], "b": SMF, "c": THREE[2]})
        self.assertEqual(self.pfids(spoiled(archive, archive.index(b"PK\3\4", 9) + 31)), [1, 3])
        data = io.BytesIO()
        with tarfile.open(fileobj=data, mode="w") as tar:
            for number, record in enumerate(THREE):
                member = tarfile.TarInfo(str(number))
                member.size = len(record)
                tar.addfile(member, io.BytesIO(record))
        self.assertEqual(self.pfids(spoiled(data.getvalue(), 1024 + 148)), [1, 3])

    def test_a_cut_compressed_file_keeps_what_came(self):
        cut = lzma.compress(SMF)
        self.assertGreater(len(self.rows("convert", cut[:len(cut) * 3 // 4], status=3)), 16)
