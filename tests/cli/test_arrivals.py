"""What transfers, shells and other programs do to files on their way to zpcie."""
import csv
import io
import re
import tarfile

from harness import SAMPLES, Case, wrapped
from records import HOUR, smf_pcie, zos_function
from sites import sample, stored

DUMP = smf_pcie(zos_function(1)) + smf_pcie(zos_function(2), at=900)


def small_tar(name, content, blocks):
    """An archive whose records have that many blocks, as `tar -b` makes."""
    member = tarfile.TarInfo(name)
    member.size = len(content)
    data = member.tobuf() + content + bytes(-len(content) % 512 + 1024)
    return data + bytes(-len(data) % (512 * blocks))


class Spoilt(Case):
    def assert_named_in_a_folder(self, data, cause):
        self.file(DUMP, "night/sound")
        self.file(data, "night/spoilt")
        self.assertEqual(len(self.rows("convert", "night", status=3)), 2)
        self.assert_said("night.spoilt: .*" + cause)
        self.zpcie("convert", "night", "--strict", status=1)

    def test_a_translation_in_either_direction_is_named(self):
        for data in (wrapped("gzip", DUMP), wrapped("zip", DUMP), stored(sample("SYSA", 0))):
            self.assert_named_in_a_folder(data.decode("latin-1").encode("cp037"), "translated")
        for data in (SAMPLES[1].read_bytes(), SAMPLES[0].read_bytes()):
            self.assert_named_in_a_folder(data.decode("cp037").encode("latin-1"), "text")

    def test_a_dump_that_a_shell_wrote_as_utf_16_is_named(self):
        for data in (DUMP, SAMPLES[1].read_bytes(), wrapped("gzip", DUMP)):
            self.assert_named_in_a_folder(data.decode("cp437").encode("utf-16"), "UTF-16")

    def test_other_text_in_a_folder_is_still_only_skipped(self):
        self.file(DUMP, "night/sound")
        for encoding in ("utf-16", "cp037"):
            self.file("Dumps of the night shift.\n".encode(encoding), "night/readme")
            self.zpcie("convert", "night", "--strict")


class Joined(Case):
    def test_tar_archives_of_any_record_size(self):
        for blocks in (1, 2, 8, 20, 64):
            data = b"".join(small_tar(f"dump{n}", smf_pcie(zos_function(n)), blocks)
                            for n in (1, 2, 3))
            self.assertEqual(self.values("pfid", "convert", data, "--strict"),
                             ["0x00000001", "0x00000002", "0x00000003"], blocks)

    def test_each_header_of_csv_starts_a_table_whatever_its_first_column(self):
        names = "platform system pfid start end seconds loads stores schema_version".split()
        text = io.StringIO()
        for first in range(len(names)):
            writer = csv.DictWriter(text, names[first:] + names[:first], extrasaction="ignore")
            writer.writeheader()
            writer.writerow(sample("SYSA", first * HOUR, loads=first, stores=100 + first))
        self.assertEqual(self.values("loads stores", "convert", text.getvalue().encode()),
                         [(n, 100 + n) for n in range(len(names))])


class SavedByOthers(Case):
    def test_na_is_null_in_a_number_and_a_name_in_a_text(self):
        text = ("platform,system,pfid,start,end,seconds,loads,stores,schema_version\n"
                "zos,NA,0x1,2026-03-02T08:00:00Z,2026-03-02T09:00:00Z,3600,NA,7,1\n"
                "zos,NA,0x1,2026-03-02T09:00:00Z,2026-03-02T10:00:00Z,3600,5,NA,1\n")
        self.assertEqual(self.values("system loads stores", "convert", text.encode()),
                         [("NA", None, 7), ("NA", 5, None)])

    def test_nan_in_json_costs_only_its_row(self):
        rows = stored(sample("SYSA", 0, loads=float("nan")), sample("SYSA", HOUR, loads=5))
        self.assertEqual(self.values("loads", "convert", rows, status=3), [5])
        self.assert_said("line 1, column loads")

    def test_guarded_labels_come_back_as_they_were(self):
        labels = ["+spare", "=1+1", "'quoted", "'+both", "-"]
        dump = self.file(smf_pcie(*(zos_function(n, 0x100 + n) for n in range(len(labels)))))
        site = "pchid,port,pnet_id,label\n" + "".join(
            f"{0x100 + n:X},1,@NET,{re.sub('^(?=.?[-+=])', chr(39), label)}\n"
            for n, label in enumerate(labels))
        site = site.encode()
        for _ in range(3):
            self.assertEqual(self.values("pnet_id label", "adapters", dump, "--adapters", site),
                             [("@NET", label) for label in labels])
            site = self.zpcie("adapters", dump, "--adapters", site, "-f", "csv")
