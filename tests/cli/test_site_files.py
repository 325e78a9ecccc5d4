"""--systems and --adapters, as people save them."""
from harness import Case
from records import smf_machine, smf_pcie, zos_function

DUMP = smf_machine() + smf_pcie(zos_function(pchid=0x1BC, name="RoCE"))


class SiteFiles(Case):
    def adapter(self, text):
        return self.values("speed_gbps label", "capacity", DUMP, "--adapters", self.file(text))[0]

    def test_encodings_separators_and_clutter(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
            for between, speed in ((",", '"2,5"'), (";", "2,50E+00"), ("\t", " 2.5 Gb/s")):
                lines = ["PCHID", "", " Label | Speed (Gbps)|PCHID |Machine", "|||",
                         f"Böb €|{speed}|0x01bc|3931-0045a01"]
                text = "\r\n".join(lines).replace("|", between)
                self.assertEqual(self.adapter(text.encode(encoding)), (2.5, "Böb €"))
                self.assertEqual("Windows-1252" in self.said, encoding == "cp1252")

    def test_the_most_specific_row_wins(self):
        self.assertEqual(self.adapter("pchid,port,speed_gbps,label\n1bc,1,10,\n1BC,,25,Any\n"),
                         (10, "Any"))

    def test_wrong_values_are_placed(self):
        for text, pattern in (
                ("pchid\n\n7.00E+04", r"line 3, column 1 \(pchid\).*spreadsheet"),
                ("pchid;speed_gbps\n1;1,000", r"line 2, column 2 \(speed_gbps\)"),
                ("pchid,speed_gbps\n1,25000", "gigabits"),
                ("pchid,speed_gbps\n1,2,5", "line 2, column 3"),
                ("pchid,port\n1,1.5", r"\(port\)"),
                ("pchid,label\n,A", "line 2, column pchid"),
                ("pchid,speed_gbps\n1,10\n01,25", "line 3 contradicts line 2"),
                ("pchid,pchid\n1,2", "two columns"),
                ('pchid,label\n1,"open', "quote"),
                ("chid,label\n1,A", "no header line has a column called pchid"),
                ("", "empty"),
                ("PK\3\4 sheet", "workbook"),
                ("pchid\n" + "1\n" * (8 << 20), "16 MiB")):
            self.zpcie("capacity", DUMP, "--adapters", self.file(text, "site.csv"), status=2)
            self.assert_said("site.csv.*" + pattern)

    def test_a_folder_or_an_empty_file_is_no_site_file(self):
        self.file("pchid,speed_gbps\n1BC,25\n", "full/adapters.csv")
        (self.folder / "bare").mkdir()
        for path, pattern in (("full", "is a folder"), ("bare", "is a folder"),
                              (self.file(""), "is empty")):
            self.zpcie("capacity", DUMP, "--adapters", path, status=2)
            self.assert_said(pattern)

    def test_what_matches_nothing_gets_a_note(self):
        self.assertEqual(self.adapter("pchid,speed\n999,10\n"), (None, None))
        self.assert_said("line 2 matches no adapter")
        self.assert_said("did you mean 'speed_gbps'")

    def test_systems_override_the_records(self):
        systems = self.file("Machine;System\nCec1;sysa\nCEC1;SYSB\nX;SYSZ\n")
        dump = DUMP + smf_pcie(zos_function(pchid=0x1BC), system="SYSB")
        self.assertEqual(self.values("machine systems", "capacity", dump, "--systems", systems),
                         [("Cec1", "SYSA SYSB")])
        self.assert_said("line 4 matches no system")
