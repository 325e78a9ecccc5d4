"""`verify` against reports in RMF's container. Their figures are published, or worked out here."""
import gzip
from xml.sax.saxutils import escape

from harness import Case, wrapped
from records import HOUR, block, smf_pcie, type_data, zos_function

ACCELERATOR = zos_function(
    0x21, 0x37C, 0, name="Hardware Accelerator", owner="FPGHWAM", flags=0, loads=0,
    device=0x1014044B, blocks=[
        [type_data(0)],
        [block(112, (36, 4, 32), (48, 8, 1518), (56, 16, 72028), (72, 8, 23840),
               (80, 16, 17760964), (96, 8, 7850), (104, 8, 1217))],
        [block(124, (0, 8, 2009600), (24, 8, 311552), (48, 4, 32), (112, 4, 16))]])
ROCE = zos_function(0x100, loads=9 * 10**6, networks=("NETA", "NETB"),
                    blocks=[[type_data(1, 9 * 10**9, 18 * 10**8, 4500, 900)]])
LINK = zos_function(0x300, 0x1C8, 2, code=7, flags=0x70, blocks=[
    [type_data(4, 36864000, 0, 9000, 900, 0, 9 * 10**6, 73728000, 0, 18000, 0, 0, 45 * 10**6)],
    [], [], [block(26, (0, 6, "002107"), (6, 3, "981"), (14, 12, "0000000YT111"))],
    [block(12, (0, 1, 0x80), (4, 4, limit), (8, 4, count))
     for limit, count in ((20, 825000), (30, 174999), (30, 1))]])
DUMP = smf_pcie(ACCELERATOR, ROCE, LINK)

SECTIONS = {
    "General PCIE Activity": [
        "Function CHID|Function Name|Function Type|Function Status|Owner Job Name|"
        "Owner Address Space ID|Function Allocation Time|PCI Load Operations Rate|"
        "Data Transfer Rate",
        "0100|0140|25GbE  RoCE|15B31016|Allocated|VTAM|0000|900|10K|12.0"],
    "Hardware Accelerator Activity": [
        "Time Busy %|Request Execution Time|Std Dev for Request Execution Time|Request Queue Time|"
        "Std Dev for Request Queue Time|Request Size|Transfer Rate Total|Adapter Utilization",
        "0021|<.001|47.4|0.759|745|2.30|72.5|0.003|"],
    "Hardware Accelerator Compression Activity": [
        "Compression Request Rate|Compression Throughput|Compression Ratio|"
        "Decompression Request Rate|Decompression Ratio|Buffer Pool Size|Buffer Pool Utilization",
        "0021|0.036|0.002|6.45|0||16|0"],
    "RoCE Activity": [
        "Physical Network ID Port 1|Read Transfer Rate|Write Transfer Rate|Packets Received Rate|"
        "Packets Transmitted Rate", "0100|NETA|10.0|2.00|5.00|1.00"],
    "Synchronous I/O Link Activity": [
        "Port ID|Serial Number|Type-Model|Total Request Rate|Total Request Rate (CPC)|"
        "Successful Request %|Successful Request % (CPC)|Read Transfer Rate|"
        "Read Transfer Rate (CPC)|Read Transfer Ratio|Write Transfer Ratio (CPC)|Time Busy %|"
        "Time Busy % (CPC)",
        "0300|2|0000000YT111|002107-981|11.0|20.0|90.9|100|0.041|0.082|0.004|0|1.00|5.00"],
    "Synchronous I/O Response Time Distribution": [
        "% Read < 20usec|% Read < 30usec|% Read >=30usec|% Write < 20usec",
        "0300|82.5|17.5|<.001|"],
}


def cells(text):
    return "".join(f"<col>{escape(cell)}</col>" if cell else "<col/>" for cell in text.split("|"))


def interval(sections=SECTIONS, start="03/02/2026-03.00.00", kind="Interval"):
    tables = "".join(
        f"<segment><name>{title}</name><part><table><column-headers>{cells('Function ID|' + head)}"
        f"</column-headers>\n{''.join(f'<row>{cells(row)}</row>' for row in rows)}"
        "</table></part></segment>\n" for title, (head, *rows) in sections.items())
    return (f'<postprocessor><metric id="PCIE"><type>{kind}</type></metric><resource><resname>SYSA'
            f"</resname></resource><time-data><display-start>{start}</display-start></time-data>\n"
            f"{tables}</postprocessor>")


def report(*intervals):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<ddsml>{"".join(intervals)}</ddsml>\n'.encode()


def general(head, *rows):
    return {"General PCIE Activity": [head, *rows]}


class Encodings(Case):
    def test_the_text_survives_every_transfer(self):
        dump = smf_pcie(zos_function(0x100, owner="JÖB"))
        xml = report(interval(general("Owner Job Name", "0100|JÖB"))).decode()
        late = xml.replace("<ddsml>", "<ddsml>" + "\n" * 300_000)
        forms = [
            text.replace("UTF-8", declared).replace("\n", end).encode(encoding)
            for encoding, declared, text in (("utf-8", "UTF-8", xml), ("utf-8", "IBM-1047", xml),
                                             ("utf-8", "ISO-8859-1",
                                              xml), ("latin-1", "UTF-8", xml), ("latin-1",
                                                                                "ISO-8859-1", late),
                                             ("utf-8", "UTF-8", late), ("cp037", "UTF-8", xml))
            for end in ("\n", "\x85")
        ]
        for number, data in enumerate(forms):
            rows = self.values("column agree", "verify", dump, "--rmf", data)
            self.assertIn(("Owner Job Name", 1), rows, number)

    def test_comments_may_follow_and_stand_between_reports(self):
        xml = report(interval())
        for data in (xml + b"<!-- <end> -->\n", report() + b"<!-- a --><!-- b -->\n" + xml):
            self.assertEqual(self.rows("verify", DUMP, "--rmf", data),
                             self.rows("verify", DUMP, "--rmf", xml))

    def test_a_parse_error_is_not_blamed_on_the_postprocessor(self):
        self.zpcie("verify", DUMP, "--rmf", report("<a></b>", interval()), status=1)
        self.assert_said("line 2: the XML cannot be read further")
        self.assertNotIn("REPORTS(PCIE)", self.said)


class Verify(Case):
    def verdicts(self, xml, dump=DUMP, status=0):
        """For each column but the first, the names of its counts that are not 0."""
        return [" ".join(name for name in ("agree", "close", "differ", "unchecked") if row[name])
                for row in self.rows("verify", dump, "--rmf", xml, status=status)
                if row["column"] != "Function ID"]

    def test_every_section_agrees(self):
        self.assertEqual(self.verdicts(report(interval())), ["agree"] * 46)
        self.assertEqual(self.said, "")

    def test_any_changed_cell_is_found(self):
        for title, (head, row) in SECTIONS.items():
            for number, header in enumerate(head.split("|"), 1):
                changed = row.split("|")
                changed[number] = "Error" if header == "Function Status" else "777"
                xml = report(interval({title: [head, "|".join(changed)]}))
                difference, = self.rows("verify", DUMP, "--rmf", xml, "--differences", status=4)
                self.assert_holds(difference, system="SYSA", section=title, column=header,
                                  rmf=changed[number], start="2026-03-02T08:00:00.000Z")

    def test_how_near_a_number_must_be(self):
        for cell, verdict in (("12.0", "agree"), ("12.1", "close"), ("12.2", "differ"),
                              ("0", "differ"), ("", "differ"), ("<.001", "differ"),
                              ("****", "unchecked")):
            xml = report(interval(general("Function CHID|Data Transfer Rate", f"0100|0140|{cell}")))
            self.assertEqual(self.verdicts(xml, status=4 * (verdict == "differ"))[1], verdict, cell)

    def assert_verdict(self, verdict, header, cell, function=ROCE, section="General PCIE Activity"):
        pfid = function[0][2:4].hex()
        xml = report(interval({
            section: [header, f"{pfid}|{cell}"],
            "RoCE Activity": ["Function CHID", f"{pfid}|{function[0][50:52].hex()}"]}))
        row = self.rows("verify", smf_pcie(function), "--rmf", xml,
                        status=4 * (verdict == "differ"))[1]
        self.assertEqual(row["differ"], verdict == "differ")
        self.assertEqual(row["compared"], 1 - row["unchecked"])
        names = ("empty_for_zero", "agree", "close", "differ", "unchecked")
        self.assertEqual(next(name for name in names if row[name]), verdict, (header, cell))

    def test_suffixes_zeros_and_tiny_numbers(self):
        for loads, cell, verdict in (
                (900 * 500_000, "500K", "agree"), (900 * 512_000, "500K", "agree"),
                (900 * 506_000, "500K", "differ"), (900 * 2_500_000, "2.5M", "agree"),
                (900, "1Kx", "unchecked"), (900, "1.2.3", "unchecked"), (900, "K", "unchecked"),
                (0, "0", "agree"), (0, "", "empty_for_zero"), (0, "<.001", "differ"),
                (1, "<0.001", "close"), (2, "<.001", "differ"), (1, "0", "differ"),
                (450, ".5", "agree")):
            self.assert_verdict(verdict, "PCI Load Operations Rate", cell,
                                zos_function(loads=loads))
        for cell, verdict in (("", "agree"), ("N/A", "agree"), ("***", "unchecked"),
                              ("0", "empty_for_zero"), ("1", "differ")):
            self.assert_verdict(verdict, "Adapter Utilization", cell)

    def test_codes_states_and_networks(self):
        for header, cell, verdict in (("Function Type", "xyz", "unchecked"),
                                      ("Function Type", "", "differ"),
                                      ("Owner Address Space ID", "", "empty_for_zero"),
                                      ("Function Status", "Busy", "unchecked"),
                                      ("Function Status", "Unknown", "differ")):
            self.assert_verdict(verdict, header, cell)
        for port, cell, verdict in ((1, "NETX", "differ"), (2, "NETB", "unchecked"),
                                    (1, "", "unchecked")):
            self.assert_verdict(verdict, f"Physical Network ID Port {port}", cell,
                                section="RoCE  Activity")

    def test_rates_that_add_up_several_counters(self):
        link = zos_function(0x300, code=7, flags=0x70, blocks=[[type_data(
            4, 0, 18 * 10**6, 9000, 900, 1800, 0, 54 * 10**6, 36 * 10**6, 18000, 2700, 1800, 0)]])
        for header, cell in (("Total Request Rate", "13.0"), ("Total Request Rate (CPC)", "25.0"),
                             ("Successful Request % (CPC)", "80.0"),
                             ("Write Transfer Ratio", "0.002"),
                             ("Read Transfer Ratio (CPC)", "0.003")):
            self.assert_verdict("agree", header, cell, link, "Synchronous I/O Link Activity")
        dma = zos_function(blocks=[[type_data(0, 9 * 10**8, 18 * 10**8)]])
        for header, cell in (("Read Transfer Rate", "1.00"), ("Write Transfer Rate", "2.00")):
            self.assert_verdict("agree", header, cell, dma)
            self.assert_verdict("differ", header, "0", dma)

    def test_at_most_five_rows_are_named(self):
        xml = report(
            interval(general("Function CHID", "0021|037C|more",
                             *(f"00A{n}|0100" for n in range(7)))))
        self.zpcie("verify", DUMP, "--rmf", xml, "--differences")
        self.assert_said("7 rows only in RMF's report, and so unchecked: "
                         + "".join(f"0x000000A{n} of SYSA at 2026-03-02 03:00, "
                                   for n in range(5)) + r"\.\.\.\n")

    def test_what_cannot_be_checked_never_agrees(self):
        xml = report(interval({**general(
            "A New Column|Read Transfer Rate|PCI Load Operations Rate", "0021|1|0|"),
            "A New Section": ["Time Busy %", "0021|<.001"]}))
        self.assertEqual(self.verdicts(xml), ["unchecked", "unchecked", "close", "unchecked"])
        self.zpcie("verify", DUMP, "--rmf", report(interval(general("New", "0021|1"))), status=1)
        self.zpcie("verify", DUMP, "--rmf", report(interval(kind="Duration")), status=1)
        self.assert_said(r"PCIE \(Duration\)")

    def test_rows_on_one_side_are_named_without_the_site(self):
        xml = report(interval(general("Function CHID", "0021|037C", "0099|0100")))
        summary = self.zpcie("verify", DUMP + smf_pcie(ROCE, at=900), "--rmf", xml).decode()
        self.assert_said("1 row only in RMF's report.*0x00000099")
        self.assert_said("2 rows only in the records.*0x00000100.*0x00000300")
        self.assert_said("1 row only in the records, of systems or intervals")
        self.assertNotIn("SYSA", summary + self.said)

    def test_an_hour_that_repeats_is_paired_in_order(self):
        dump = b"".join(smf_pcie(zos_function(loads=900 * n), at=n * HOUR, zone=-(5 + n) * HOUR)
                        for n in (0, 1))
        xml = report(*(interval(general("PCI Load Operations Rate", f"1|{n}")) for n in (0, 1)))
        self.assertEqual(self.verdicts(xml, dump), ["agree"])

    def test_however_it_was_transferred(self):
        xml = report(interval())
        ebcdic = xml.decode().encode("cp037").replace(b"\x25", b"\x15")
        records = b"".join(block(4, (0, 2, len(line) + 4)) + line for line in ebcdic.split(b"\x15"))
        for form in (ebcdic, records, wrapped("terse-pack", records[:-4]), gzip.compress(xml),
                     b"\xEF\xBB\xBF" + xml.replace(b"\n", b" \r\n"), report() + xml + report(),
                     xml.decode().encode("utf-16")):
            self.assertEqual(self.verdicts(form), ["agree"] * 46)

    def test_hostile_or_broken_xml(self):
        self.file("secret", "secret")
        for xml, pattern in (
                (b'<!DOCTYPE a [<!ENTITY e SYSTEM "secret">]><a>&e;</a>', "DOCTYPE"),
                (b"<a>" * 1000, "nested"), (b"<a b='" + b"x" * (2 << 20), "1 MiB"),
                (b"hello", "not XML")):
            self.zpcie("verify", DUMP, "--rmf", xml, status=1)
            self.assert_said(pattern)
        self.assertEqual(len(self.verdicts(report(interval())[:-30], status=3)), 46)
        self.assert_said("offset")
