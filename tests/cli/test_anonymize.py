"""`extract --anonymize`: every figure stays, and no name does."""
import hmac
import string
from collections import Counter

from harness import Case, wrapped
from records import block, monitor, rmf_record, smf_pcie, vm_sample, vm_system, zos_function

NAMES = ("machine system lpar sysplex smf_id owner pnet_id controller serial systems top_system "
         "deciding_peak_user evidence user "
         "stranded_systems stranded_users reason what_if pool card issuer").split()


class Anonymize(Case):
    def extracts(self, *words, folder="shared"):
        self.zpcie("extract", "--anonymize", *words, "-o", folder)
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir()}

    def figures(self, *words):
        return Counter(frozenset((name, round(value, 4) if isinstance(value, float) else value)
                                 for name, value in row.items() if name not in NAMES)
                       for row in self.rows(*words))

    def test_the_demo_site_keeps_its_figures_and_loses_its_names(self):
        site = self.site("--days 2 --history 1 --sample-seconds 900 --filler 2000")
        names = {str(row[name]).split("-")[-1].split(" ")[-1] for name in NAMES
                 for row in self.rows("inventory", site) + self.rows("convert", site)
                 if name in row}
        self.assertLessEqual({"SYSA", "45A01", "LINUX01", "NETA", "kvmhost1", "VMLP1"}, names)
        extracts = self.extracts(site)
        everything = " ".join(extracts).encode() + b"".join(extracts.values())
        for name in names | {"synthetic", "CICSPROD"}:
            for form in (name.encode(), name.encode("cp037"), name.encode("cp037").hex().encode()):
                self.assertNotIn(form, everything, name)
        for words in ("convert", "inventory", "events", "compare", "capacity --speed 25",
                      "plan --speed 25", "usage --by owner"):
            self.assertEqual(self.figures(*words.split(), "shared"),
                             self.figures(*words.split(), site), words)

    def test_what_is_not_decoded_becomes_zeros(self):
        secret = "SECRET".encode("cp037")
        section = zos_function()[0] + secret
        dump = rmf_record(74, 9, [[section[:152] + secret + section[158:]], [], [], [], [], [],
                                  [secret]])
        records = vm_system() + vm_sample(0, data_format=9, data=secret) + monitor(
            1, 9, 0, 60, (40, 6, secret))
        others = block(30, (0, 2, 30), (4, 2, 0x1E1E), (10, 4, 0x0126061F), (14, 10, "SECRSECRET"))
        for content in self.extracts(wrapped("xmit", dump), records, others).values():
            self.assertNotIn(secret[:4], content)
        self.assertEqual(self.values("loads", "convert", "shared"), [100])

    def test_a_key_keeps_pseudonyms_and_without_one_they_are_new(self):
        dump = self.file(smf_pcie(zos_function()))
        first = self.extracts(dump, "--key", "site.key", folder="first")
        self.assert_said("new key")
        self.assertEqual(self.extracts(dump, "--key", "site.key", folder="second"), first)
        self.extracts(dump, folder="third")
        self.extracts(dump, folder="third")
        self.assertEqual(len(set(self.values("system", "convert", "first", "third"))), 3)

    def test_a_key_gives_the_same_pseudonyms_in_every_release(self):
        self.extracts(smf_pcie(zos_function()), "--key", self.file("0123456789abcdef\n"))
        number = int.from_bytes(hmac.digest(b"0123456789abcdef", b"SSYSA", "sha256")[:8], "big")
        digits = string.digits + string.ascii_uppercase
        expected = "S" + "".join(digits[number // 36**place % 36] for place in range(7))
        self.assertEqual(self.values("system smf_id", "convert", "shared"),
                         [(expected, expected[:4])])

    def test_ways_to_give_names_away_are_refused(self):
        dump = smf_pcie(zos_function())
        self.zpcie("extract", dump, "--key", "site.key", "-o", "shared", status=2)
        self.zpcie("extract", dump, "--anonymize", "--key", "out/key", "-o", "out", status=1)
        self.zpcie("extract", dump, self.zpcie("convert", dump), "--anonymize", "-o", "shared",
                   status=3)
        self.assertEqual(len(list((self.folder / "shared").iterdir())), 1)
