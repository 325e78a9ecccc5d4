"""What each change of a what-if does to the load, and when it is refused."""
from harness import Case
from histories import START, history, site

SITE = site(history("SYSA", 40, 28), history("SYSB", 10, 28, ["100"]),
            history("SYSA", 6, 28, ["120"], pnet_id="NETB"),
            history("SYSA", 30, 28, ["130"], kind="zedc"),
            history("SYSB", 5, 28, ["140"], kind="zhyperlink"),
            history("SYSC", 8, 28, ["200", "210"], machine="M2", gbps=10))
BEFORE = {
    "0x0100": 30,
    "0x0110": 20,
    "0x0120": 6,
    "0x0130": 30,
    "0x0140": 5,
    "0x0200": 4,
    "0x0210": 4
}


class Changes(Case):
    def assert_changes(self, change, **expected):
        """`expected` has the ports whose load differs from before, as p100 for 0x0100."""
        rows = self.rows("capacity", *SITE, "--what-if", change)
        loads = {row.get("pchid", row.get("label")): row.get("recent_pct") for row in rows}
        self.assertEqual({name.replace("0x0", "p"): load for name, load in loads.items()
                          if name not in BEFORE or load != BEFORE[name]}, expected)

    def test_moves(self):
        self.assert_changes("move SYSB to 110", p100=20, p110=30)
        self.assert_changes("move SYSA from 120 to 110", p110=26, p120=None)
        self.assert_changes("move SYSA to 200", p100=10, p110=None, p200=104)
        self.assert_changes("move SYSB to machine M2", p100=20, p140=None, p200=16.5, p210=16.5)
        self.assert_said("M2 has no zHyperLink, so that load is left out")
        self.assert_changes("remove SYSC; move SYSB to M2", p100=20, p140=None, p200=12.5,
                            p210=12.5)

    def test_speeds_new_cards_and_balance(self):
        self.assert_changes("speed 110 100", p110=5)
        self.assert_changes("speed 110 100; balance 100", p100=18, p110=8)
        self.assert_changes("speed 110 50; add like NETA on M1; connect SYSB to 110; balance 100",
                            p100=10, p110=10, new1=10)
        self.assert_changes("new WEB 5 on 200", p200=29, p210=29)
        self.assert_changes("lose 100", p100=None, p110=40)

    def test_what_cannot_be_done(self):
        for change, words in (
                ("move SYSA from 130 to 100", "130 and 100 are of different types"),
                ("move SYSB from 110 to 100", "SYSB has no function on 110"),
                ("move SYSB to 120", "SYSB uses no port of the type and network of 120"),
                ("move SYSA to machine M2", "M2 has no port on the network of NETB on M1"),
                ("move SYSC to machine M2", "SYSC runs on M2 already"),
                ("connect SYSC to 100", "SYSC does not run on M1"),
                ("speed 130 25", "not an Ethernet port"), ("add like 140", "in no pool"),
                ("add 600 like 100; add 401 like 100", "at most 1000 cards"),
                ("new SYSB 1 on 100", "there is a user SYSB already"),
                ("remove SYSC; new X 1 on 200", "has no working port"),
                ("remove SYSC; grow SYSC 5%", "SYSC has left the site"),
                ("add 0 like 100", "0"), ("speed 100 0", "0"), ("grow -101%", "101"),
                ("move SYSA onto 100", "'onto' stands where 'to' belongs"), ('lose "100', "quote")):
            self.zpcie("capacity", *SITE, "--what-if", change, status=2)
            self.assert_said(words)

    def test_words_may_be_quoted_and_must_not_be_empty_or_endless(self):
        for name in ("A B", "A;B", 'A"B', "#A", "A\u00A0B"):
            words = site(
                history("SYSA", 10, 9),
                history("X", 10, 9, ["100"]).replace(",X,", ',"' + name.replace('"', '""') + '",'))
            change, = self.values("what_if", "plan", *words)
            self.assertEqual(self.values("advice", "plan", *words, "--what-if", change), ["none"])
        self.assert_changes("grow\u00A0SYSB 100% # a comment; remove SYSA", p100=40, p140=10)
        for change in ('remove ""', "remove " + "x" * 200, "grow " + "a " * 30):
            self.zpcie("capacity", *SITE, "--what-if", change, status=2)
            self.assert_said("quote")
        self.assert_changes("grow SYSB 0%")
        self.assertNotIn("error", self.said)

    def test_users_of_one_name_are_told_apart_by_their_place(self):
        words = site(history("SYSA", 10, 9, ["100"]), history("SYSA", 20, 9, ["200"], machine="M2"))
        self.zpcie("capacity", *words, "--what-if", "grow SYSA 100%", status=2)
        self.assert_said("SYSA could be any of SYSA on M1, SYSA on M2")
        self.assertEqual(
            self.values("recent_pct", "capacity", *words, "--what-if", "grow SYSA on m2 100%"),
            [10, 40])


class Cards(Case):
    def test_network_express_has_four_pchids_to_a_card(self):
        for ports, stranded in ((["1A4", "1A7"], "SYSA"), (["1A7", "1A8"], None), (["1A3",
                                                                                    "1A4"], None)):
            words = site(history("SYSA", 10, 2, ports, kind="network_express"))
            self.assertEqual(self.values("stranded_users", "capacity", *words), [stranded] * 2)
        words = site(history("SYSA", 10, 2, ["1A4", "1A7"]))
        self.assertEqual(self.values("stranded_users", "capacity", *words), [None] * 2)
        self.assertEqual(self.values("stranded_users", "capacity", *words, "--adapters",
                                     b"pchid,card\n1A4,one\n1A7,ONE\n"), ["SYSA"] * 2)

    def test_a_successor_on_another_card_is_no_growth(self):
        def moved(when):
            return min(max((when - START).days - 7, 0), 112) * 30 / 112

        words = site(history("SYSA", 10, 140, ["100"]),
                     history("VM:OLD", lambda when: 30 - moved(when), 119, ["110"]),
                     history("VM:NEW", moved, range(7, 140), ["100"]))
        self.assert_holds(self.rows("capacity", *words)[0], pchid="0x0100", trend="level")
        self.assert_holds(self.rows("capacity", *words)[0], forecast_pct=40.0)

    def test_a_filter_limits_the_other_tables_of_a_report_to_its_ports(self):
        report = self.report(*SITE, "--pchid", "100")
        self.assertEqual([(row["system"], row["pchid"]) for row in report["usage_by_function"]],
                         [("SYSA", "0x0100"), ("SYSB", "0x0100")])
