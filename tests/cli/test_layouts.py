"""`dump` against the bytes in layouts.txt, which owe nothing to the layout tables."""
import re
from pathlib import Path

from harness import Case
from records import monitor, rmf_record


def layouts():
    """Each layout's record, section, bytes and fields."""
    text = Path(__file__).with_name("layouts.txt").read_text()
    for record, section, prefix, length, body in re.findall(
            r"^\[(\S+) (\S+) (\S+) (\d+)\]\n([^\[]*)", text, re.M):
        data, fields = b"", {}
        for reserved, name, sign, digits in re.findall(r"\+(\d+)|(\w+)([=:])(\w+)", body):
            part = b"\xEE" * int(reserved) if reserved else bytes.fromhex(digits)
            data += part
            if name:
                fields[prefix + name] = int(digits, 16) if sign == "=" else part.decode("cp037")
        assert len(data) + (20 if section == "body" else 0) == int(length), record
        yield record, section, data, fields


class Layouts(Case):
    def check(self, dumped, fields, prefix):
        self.assertEqual({name.removesuffix("_BITS") for name in dumped if name.startswith(prefix)},
                         set(fields))
        for name, expected in fields.items():
            value = dumped[name]
            if isinstance(expected, int) and isinstance(value, str):
                value = int(value, 0)
            self.assertEqual(value, expected, name)

    def test_monitor_records(self):
        cases = [case for case in layouts() if case[1] == "body"]
        records = b"".join(
            monitor(*map(int, record[1:].split("R")), 0, 20 + len(data), (20, len(data), data))
            for record, _, data, _ in cases)
        dumped = self.rows("dump", records)
        self.assertEqual([row["record"] for row in dumped], [case[0] for case in cases])
        for row, (_, _, data, fields) in zip(dumped, cases):
            self.assertEqual(row["MRHDRLEN"], 20 + len(data))
            self.check(row, fields, ("MTR", "IOD"))

    def check_rmf(self, record, names):
        cases = {name: [case for case in layouts() if case[:2] == (record, name)] for name in names}
        _, _, product, product_fields = next(layouts())
        sections = [[case[2] for case in cases[name]] for name in names]
        kind, subtype = map(int, record.split("."))
        dumped, = self.rows("dump", rmf_record(kind, subtype, sections, product=product))
        self.assert_holds(dumped, **{f"SMF{kind}RTY": kind, f"SMF{kind}STY": subtype,
                                     f"SMF{kind}SID": "SYSA", f"SMF{kind}PRL": 120})
        for name in filter(None, names):
            self.assertEqual(len(dumped[name]), len(cases[name]))
            for section, case in zip(dumped[name], cases[name]):
                self.check(section, case[3], "")
        return dumped, product_fields

    def test_pcie_record(self):
        names = ["functions", "type_data", "accelerators", "compression", "links", "response_times"]
        dumped, fields = self.check_rmf("74.9", names)
        self.check({name: dumped[name] for name in fields}, fields, "")
        self.assert_holds(dumped, SMF749PL=170, SMF749DN=5, SMF7491L=124, SMF749RL=12)

    def test_machine_record(self):
        dumped, fields = self.check_rmf("70.1", ["cpu_control", None, None, "partitions"])
        self.assert_holds(dumped, SMF70SNM=fields["SMF74SNM"], SMF70CCL=94, SMF70BCL=9)

    def test_fields_past_the_end_are_left_out(self):
        dumped, = self.rows("dump", monitor(1, 4, 0, 108, (88, 8, "OLD")))
        self.assertEqual(dumped["MTRSYS_SYSTMID"], "OLD")
        self.assertNotIn("MTRSYS_SYSMTYPE", dumped)
