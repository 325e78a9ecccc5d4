"""`info`, `adapters` and `fields`, and the filters that all commands share."""
import json
import sqlite3

from harness import Case
from histories import history, site
from records import (HOUR, iso, smf_machine, smf_pcie, snapshot, vm_configuration, vm_sample,
                     vm_system, zos_function)
from sites import sample, stored


class Info(Case):
    def setUp(self):
        super().setUp()
        self.file(
            smf_machine() + smf_pcie(zos_function(), at=900, system="SYSB")
            + smf_pcie(zos_function()), "in/a")
        self.file(vm_system(2 * HOUR) + vm_configuration(2 * HOUR) + vm_sample(3 * HOUR), "in/b")
        self.file(snapshot(5 * HOUR), "in/c 100%é")

    def test_what_each_file_holds(self):
        self.assertEqual(self.values("records pcie_records systems first last", "info", "in"),
                         [(3, 2, "SYSA SYSB", iso(0), iso(1800)),
                          (3, 1, "ZVM01", iso(2 * HOUR), iso(3 * HOUR)),
                          (1, 1, "lnx1", iso(5 * HOUR), iso(5 * HOUR))])

    def test_filters_choose_files(self):
        for options, names in ((("--platform", "z/VM"), "b"), (("--system", "sysb,lnx1"), "ac"),
                               (("--from", iso(3 * HOUR)), "bc"), (("--to", iso(2 * HOUR)), "a")):
            self.assertEqual(
                "".join(name[3] for name in self.values("file", "info", "in", *options)), names)

    def test_kinds_of_record_in_order(self):
        self.assertEqual(self.values("record count", "info", "in", "--records"), [("70.1", 1),
                                                                                  ("74.9", 2),
                                                                                  ("D1R4", 1),
                                                                                  ("D1R27", 1),
                                                                                  ("D6R39", 1),
                                                                                  ("linux", 1)])
        self.assertEqual(self.values("record", "info", "in", "--records", "--platform", "zos"),
                         ["70.1", "74.9"])

    def test_the_list_of_files(self):
        self.assertEqual(self.values("path in_folder bytes", "info", "--files", "in")[2][1:],
                         ("yes", len(snapshot(5 * HOUR))))
        self.assertEqual(self.values("path in_folder", "info", "--files", "in/c 100%é"),
                         [("in/c 100%25%C3%A9", "no")])


class Adapters(Case):
    def test_the_file_has_all_that_is_known_and_can_be_given_back(self):
        words = site(history("SYSA", 8, 9, ["100"]), history("SYSA", 1, 1, ["110"]),
                     history("SYSA", 16, 9, ["1A5"], kind="network_express", device_name=""))[:1]
        self.assertEqual(
            self.values("pchid speed_gbps card device_name peak_mb_per_s", "adapters", *words),
            [("0x0100", 25, None, "25GbE", 250), ("0x01A5", None, "0x01A4", None, 500)])
        self.assert_said("fill in speed_gbps for Network Express 0x01A5 port 1 on M1,")
        adapters = self.zpcie("adapters", *words, "-f", "csv")
        self.assertEqual(self.values("recent_pct", "capacity", *words, "--adapters", adapters),
                         self.values("recent_pct", "capacity", *words))

    def test_a_port_of_unknown_machines_is_listed_once(self):
        words = site(history("SYSA", 8, 1, ["100/1", "100/2", "110/2"], machine=""),
                     history("SYSB", 8, 1, ["100/1", "120/1"], machine=""),
                     history("SYSC", 8, 1, ["100/1"]), history("SYSD", 8, 1, ["100/1"],
                                                               machine="M2"))[:1]
        self.assertCountEqual(self.values("machine pchid port", "adapters", *words), [
            ("M1", "0x0100", 1), ("M2", "0x0100", 1), (None, "0x0100", 1), (None, "0x0100", 2),
            (None, "0x0110", 2), (None, "0x0120", 1)])


class Fields(Case):
    def test_the_sql_makes_a_table_that_turns_empty_cells_into_null(self):
        database = sqlite3.connect(":memory:")
        self.addCleanup(database.close)
        database.executescript(self.zpcie("fields", "--sql").decode())
        database.execute("INSERT INTO samples (system, loads, stores) VALUES ('A', '', '7')")
        self.assertEqual(
            database.execute("SELECT system, loads, stores FROM samples").fetchall(),
            [("A", None, 7)])

    def test_the_schema_names_every_column(self):
        schema = json.loads(self.zpcie("fields", "plan", "--schema"))
        self.assertEqual(list(schema["$defs"]["row"]["properties"]),
                         self.values("column", "fields", "plan"))


class Filters(Case):
    ROWS = stored(sample("SYSA", 0, machine="CEC 1", pfid="0x1"),
                  sample("SYSB", HOUR, machine="CEC 2", type="ism", pfid="0x2"),
                  sample("VM:DB", 2 * HOUR, pchid="0x0200", pfid="0x3"))

    def test_each_kind_of_filter(self):
        for options, pfids in ((("--machine", "cec 1 , m1"), [1, 3]), (("--type", "ism"), [2]),
                               (("--owner", "db"), [3]), (("--pfid", "1,0x3"), [1, 3]),
                               (("--pchid", "100"), [1, 2]), (("--platform", "z/os"), [1, 2]),
                               (("--from", iso(HOUR), "--to", iso(2 * HOUR)), [2])):
            self.assertEqual(
                [int(pfid, 16) for pfid in self.values("pfid", "convert", self.ROWS, *options)],
                pfids)
            self.assertNotIn("matches nothing", self.said)

    def test_a_value_that_matches_nothing_gets_a_suggestion(self):
        for option, wrong, right in (("--system", "SYSAA", "SYSA"), ("--owner", "VTAN", "VTAM"),
                                     ("--machine", "M11", "M1")):
            self.assertEqual(self.rows("convert", self.ROWS, option, wrong), [])
            self.assert_said(
                f"(?s)no sample passes.*{option} {wrong} matches nothing.*did you mean '{right}'"
            )
        for option in ("--from", "--to"):
            self.rows("convert", self.ROWS, option,
                      "2030-01-01" if option == "--from" else "2020-01-01")
            self.assert_said("no sample passes the filters")

    def test_a_value_that_cannot_be_right_is_wrong_use(self):
        for option, value, words in (("--pchid", "1,10000", "up to 4 digits"),
                                     ("--pfid", "x", "up to 8 digits"), ("--type", "rock",
                                                                         "did you mean 'roce'"),
                                     ("--system", ",",
                                      "the list is empty"), ("--columns", "pfid,zzzzzz",
                                                             "`zpcie fields COMMAND` lists them")):
            self.zpcie("convert", self.ROWS, option, value, status=2)
            self.assert_said(words)
