"""What the report says of a site: its answers, actions, findings and assumptions.

Unless a test says otherwise, the data has eight weeks and ends on 1 March 2026."""
import html

from harness import Case
from histories import START, between, history, is_month_end, site
from records import block, vm_configuration, vm_sample, vm_system

PORT = "RoCE 0x0100 port 1 on M1"
NOT_COVERED = " This covers only Ethernet and zEDC."


def weekly(start, step):
    return lambda when: start + step * ((when - START).days // 7)


class Sentences(Case):
    def read(self, *parts, options=()):
        self.document = self.report(*site(*parts), *options)

    def assert_answer(self, number, *expected):
        answer = self.document["answers"][number]
        self.assertEqual((answer["severity"], answer["headline"], answer["detail"])[:len(expected)],
                         expected)

    def actions(self):
        return [(row["severity"], row["action"]) for row in self.document["actions"]]

    def findings(self, kind):
        return [row["finding"] for row in self.document["findings"] if row["kind"] == kind]

    def reasons(self):
        return [row.get("reason") for row in self.document["capacity"]]


class Answers(Sentences):
    def test_a_quiet_site(self):
        self.read(history("SYSA", 30, 56), history("SYSB", 5, 56, ["100"]),
                  options=["--one-card", "SYSB"])
        self.assert_answer(0, "good", "None in sight",
                           f"The fullest port, {PORT}, runs at 20%, and shows no growth.")
        self.assert_answer(1, "info", "SYSA",
                           f"It has 75% of the load in the busy hours of {PORT}.")
        self.assert_answer(2, "good", "Yes, where a spare is wanted",
                           "Yes for NETA on M1." + NOT_COVERED)
        self.assert_answer(3, "info", "Only z/OS data")
        self.assertEqual(self.actions(),
                         [("good", "Nothing needs buying or changing before 31 August 2026.")])

    def test_too_little_data_for_a_forecast(self):
        self.read(history("SYSA", 30, 10))
        self.assert_answer(0, "info", "No forecast yet")
        self.assert_answer(2, "info", "Yes, so far")
        self.assertEqual(self.actions(), [("info", "Nothing needs buying or changing at today's "
                                           "load, but a forecast takes four weeks of data.")])
        self.assert_said("there is no forecast for RoCE 0x0100 port 1 on M1 and RoCE 0x0110")

    def test_a_port_that_is_full(self):
        self.read(history("SYSA", 60, 56, ["100"]), history("SYSB", 20, 56, ["100"]))
        self.assert_answer(0, "critical", "Full now",
                           f"{PORT} runs at 80%, against a threshold of 70%.")
        self.assert_answer(2, "warning", "Not every user",
                           "No for NETA on M1." + NOT_COVERED)
        self.assertEqual(self.findings("over_threshold"), [
            f"{PORT} runs at 80%, at or over the 70% threshold; SYSA drives 75% of it."])
        self.assertEqual(self.reasons(), ["at or over 70%; only card for SYSA and SYSB"])

    def test_a_port_that_fills(self):
        """53 at the middle of week 0 and a point more each week, so 70 at noon of day 122."""
        self.read(history("SYSA", weekly(53, 1), 56, ["100"]), options=["--one-card", "SYSA"])
        self.assert_answer(0, "warning", "7 May 2026",
                           f"{PORT} runs at 60%, and reaches 70% around 7 May 2026.")
        self.assertRegex(
            *self.findings("forecast"),
            r"runs at 60%, and by its forecast reaches 70% around 7 May 2026 "
            r"\(perhaps by \d+ (March|April) 2026, or not before \d+ \w+ 202[67]\); SYSA")
        self.assertEqual(self.reasons(), ["70% by 2026-05-07"])
        self.assertEqual(self.actions(),
                         [("warning", "Order one two-port 25 Gb/s card for M1 now, for use from "
                                      "7 May 2026.")])

    def test_no_room_to_lose_a_card_now_or_later(self):
        self.read(history("SYSA", 120, 56))
        self.assert_answer(0, "critical", "No spare card now",
                           "NETA on M1 has no room to lose a card at its peaks. The fullest port, "
                           f"{PORT}, runs at 60%, and shows no growth.")
        self.assert_answer(2, "critical", "Not at peak",
                           "No for NETA on M1 (120% with a card lost)." + NOT_COVERED)
        self.assertEqual(
            self.findings("failover")[0].split(". ")[0],
            f"Without card 0x0110, {PORT} cannot carry its expected peaks, starting now")
        self.read(history("SYSA", lambda when: 120 if is_month_end(when) else 40, 63))
        self.assert_answer(0, "critical", "No spare card from 30 March 2026")
        self.assertIn("at its peaks from then on.", self.document["answers"][0]["detail"])
        self.assert_answer(2, "critical", "Only until 30 March 2026")

    def test_peaks_that_come_back(self):
        self.read(history("SYSA", 30, 63, ["100"]),
                  history("SYSB", lambda when: 50 * is_month_end(when, 1), 63, ["100"]),
                  options=["--one-card", "SYS*"])
        self.assert_answer(0, "warning", "Only at month ends",
                           f"{PORT} runs at 30%, with peaks of up to 80% to come.")
        self.assertRegex(self.document["answers"][1]["detail"],
                         r"The peak of (31 January|28 February) 2026 was mostly SYSB\.$")
        self.assertRegex(
            *self.findings("peak"), "starting on 31 March 2026.*at month ends, in 2 of the last 2 "
            "months. It was at or over the threshold for 24 hours of the last 90 days.$")
        self.assertEqual(self.reasons(), ["peak 80% at month ends"])
        self.assertRegex(self.document["actions"][0]["detail"], "^Keep an eye on this")

    def test_a_peak_that_came_once(self):
        self.read(history("SYSA", between("2026-01-14", "2026-01-14", 80, 20), 56, ["100"]),
                  options=["--one-card", "SYSA"])
        self.assert_answer(0, "warning", "Only once so far",
                           f"{PORT} runs at 20%, but reached 80% on 14 January 2026.")
        self.assertIn("no card would be needed", *self.findings("one_off"))
        self.read(history("SYSA", between("2026-01-14", "2026-01-14", 130, 20), 56))
        self.assert_answer(2, "warning", "Yes, but for a one-off peak")
        self.assertEqual(self.findings("one_off")[0], "A one-off peak on 14 January 2026 (mostly "
                         f"SYSA) would have taken {PORT} to 130% with a card lost. It is not "
                         "expected again; if it returned, NETA on M1 would need one more card.")

    def test_ports_that_cannot_be_judged(self):
        nameless = history("SYSB", 20, 56, ["200"], device_name="", pnet_id="NETB")
        self.read(nameless)
        self.assert_answer(0, "info", "Unknown")
        self.assert_answer(2, "warning", "Not every user")
        self.assertIn("it runs at 50% if that is 10 Gb/s, and at 20% if 25", *self.findings("data"))
        self.read(nameless, history("SYSA", 30, 56), options=["--one-card", "SYSB"])
        self.assertRegex(self.document["answers"][0]["detail"],
                         "Ports without a known speed may be")
        self.assert_answer(2, "info", "Partly unknown")
        self.assertRegex(self.document["answers"][2]["detail"], "^Unknown for NETB on M1; yes for")
        self.assertEqual(self.actions(),
                         [("info", "Supply the link speed of NETB on M1.")])

    def test_a_figure_is_rounded_as_in_a_table(self):
        for load, shown in ((69.7, "69.7"), (70.02, "70"), (100.22, "100.2"), (9.26, "9.3")):
            self.read(history("SYSA", load, 2, ["100"]))
            self.assertIn(f"runs at {shown}%", self.document["answers"][0]["detail"])


class Actions(Sentences):
    def test_the_order_comes_first_and_then_the_most_pressing(self):
        self.read(history("SYSA", 10, 56, ["100"]), history("SYSB", 10, 56),
                  history("SYSA", 80, 56, ["200"], pnet_id="NETB"),
                  history("SYSA", 2, 56, ["210"], pnet_id="NETB"),
                  history("SYSA", 240, 56, ["300", "310"], kind="zedc"),
                  history("SYSA", 75, 56, ["400"], kind="zhyperlink"))
        self.assertEqual(self.actions(), [
            ("critical", "Order two zEDC cards for M1 now."),
            ("critical", "Spread the load of NETB on M1 evenly over its cards now."),
            ("warning", "Give SYSA a function on another card of NETA on M1 now."),
            ("critical", "Relieve zHyperLink 0x0400 port 1 on M1.")])
        self.assertNotIn("more functions", " ".join(a["detail"] for a in self.document["actions"]))
        self.assertRegex(self.document["actions"][0]["detail"],
                         "With one card fewer, even with the load spread evenly, a port would run "
                         "at 80%. Give every user of the zEDC cards.*A z15 or later")

    def test_one_order_for_two_networks_gives_the_evidence_of_each(self):
        self.read(history("SYSA", 120, 56, ["100/1", "110/1"], kind="network_express"),
                  history("SYSB", 110, 56, ["100/2", "110/2"], kind="network_express",
                          pnet_id="NETB"))
        self.assertEqual(
            self.actions(),
            [("critical", "Order one two-port 25 Gb/s Network Express card for M1 now.")])
        self.assertRegex(
            self.document["actions"][0]["detail"], "^NETA: The peak of .*120% with a card "
            r"lost\. .*NETB: The peak of .*110% with a card lost\. .*Give every user of NETA and")

    def test_what_follows_a_what_if(self):
        self.read(history("SYSA", 120, 56), options=["--what-if", "grow -50%"])
        self.assertRegex(self.actions()[0][1], "^With these changes, nothing more needs buying")
        self.read(history("SYSA", 10, 56, ["100"], kind="zhyperlink"),
                  history("SYSA", 10, 56, ["110"]),
                  options=["--what-if", "grow 1%; lose 100; grow 2%"])
        self.assertIn(("critical", "Replace zHyperLink 0x0100 port 1 on M1."), self.actions())
        self.assertEqual([(row["change"], "cuts off SYSA" in row.get("warning", ""))
                          for row in self.document["changes"]],
                         [("grow 1%", False), ("lose 100", True), ("grow 2%", False)])

    def test_a_load_that_no_cards_can_carry(self):
        self.read(history("SYSA", 60, 56), options=["--what-if", "grow 3000%"])
        self.assertRegex(self.actions()[0][1], "^Find faster links for NETA on M1, which 16 more")


class Findings(Sentences):
    def test_load_that_is_assumed_or_missing(self):
        self.read(history("SYSA", 20, 56, ["100"]), history("SYSB", 60, 49, ["100"]))
        self.assertEqual(self.findings("assumed"), [
            f"18.8% of the recent load of {PORT} is assumed, copied from other weeks for want of "
            "data from SYSB; add the data, or for a system that is gone for good give its "
            "retired date with --systems."
        ])
        self.assertRegex(*self.findings("over_threshold"), "and some of that load is assumed.$")
        self.assertRegex(self.document["answers"][0]["detail"], "partly on assumed load.$")
        self.read(history("SYSA", 20, 56, ["100"]), history("SYSB", 20, [0, *range(15, 56)],
                                                            ["100"]))
        self.assertRegex(*self.findings("data"), "for only 75% of the time, with SYSB missing most")
        self.assert_said("only 75% of the slots of RoCE 0x0100")
        self.assertEqual([(row["system"], row["hours"], row["covered_pct"], row["gaps"])
                          for row in self.document["coverage"]],
                         [("SYSA", 56 * 24, 100, 0), ("SYSB", 42 * 24, 75, 1)])
        self.assertEqual([(row["start"][:10], row["hours"]) for row in self.document["gaps"]],
                         [("2026-01-06", 14 * 24)])

    def test_retired_idle_and_impossible(self):
        self.read(history("SYSA", 20, 56), history("SYSA", 0, 20, ["120"]), history("SYSB", 0, 56),
                  history("SYSC", 120, 56, ["200"], pnet_id="NETB"),
                  options=["--adapters", b"pchid,speed_gbps\n200,25\n"])
        self.assertEqual(self.findings("retired"), [
            "RoCE 0x0120 port 1 on M1 is retired: it was "
            "last used on 24 January 2026, and backs up nobody."
        ])
        self.assertEqual([finding[-34:] for finding in self.findings("idle")],
                         ["f SYSB (VTAM) was idle throughout."] * 2)
        self.assertIn("more than its link speed of 25 Gb/s allows", *self.findings("data"))
        self.read(history("SYSA", 20, 56), options=["--what-if", "move SYSA to 100"])
        self.assertIn("0x0110 port 1 on M1 has no users after these changes",
                      *self.findings("retired"))

    def test_the_wear_of_a_drive(self):
        def wear(used=10, spare=100, errors=0, warning=0):
            log = block(160, (112, 16, errors), (152, 1, warning), (153, 1, spare), (154, 1, used),
                        (156, 2, 300))
            self.document = self.report(vm_system() + vm_configuration(code=0x0B) + b"".join(
                vm_sample(at, at, data_format=0x80, data=log) for at in (0, 900)))
            return [(row["severity"], row["finding"].partition(") ")[2])
                    for row in self.document["findings"] if row["kind"] == "wear"]

        life = "has used {}% of its life, with {}% spare left{}.".format
        self.assertEqual(wear(79, 21), [])
        self.assertEqual(wear(80), [("warning", life(80, 100, ""))])
        self.assertEqual(wear(spare=20), [("warning", life(10, 20, ""))])
        self.assertEqual(wear(errors=1), [("warning", life(10, 100, " and 1 media error"))])
        self.assertEqual(wear(errors=2), [("warning", life(10, 100, " and 2 media errors"))])
        self.assertNotIn("Replace", self.actions()[0][1])
        self.assertEqual(wear(warning=0x90),
                         [("critical", "reports a critical warning: read-only, spare low.")])
        self.assertEqual(self.actions(), [("critical", "Look at an NVMe drive's warning now.")])
        self.assertEqual(wear(100), [("critical", life(100, 100, ""))])
        self.assertEqual(self.actions(), [("critical", "Replace a worn NVMe drive now.")])


class Settings(Sentences):
    OPTIONS = ("--shift", "mon-fri", "--growth", "12", "--basis", "peak", "--system", "SYSA",
               "--type", "roce", "--ignore", "2026-01-06..2026-01-07", "--ignore",
               "2027-01-01..2027-01-01", "--one-card", "SYS*", "--horizon", "30d")
    PARTS = (history("SYSA", 20, 56), history("SYSB", 20, 42))

    def test_each_option_is_among_the_assumptions(self):
        self.read(*self.PARTS, options=self.OPTIONS)
        assumed = {row["subject"]: row["assumption"] for row in self.document["assumptions"]}
        expected = {
            "Filter": "that --system SYSA --type roce chooses", "Time": "shift mon-fri",
            "Ignored": "Plans leave out the time from 2026-01-06 00:00 to 2026-01-08 00:00, and",
            "One card": "These users have one card on purpose, and get no spare: SYSA, SYSB.",
            "Forecast": "12% a year", "Basis": "the peak of"}
        for subject, words in expected.items():
            self.assertIn(words, assumed[subject])
        self.assert_holds(self.document["settings"], slot_seconds=6 * 3600, horizon_days=30)
        self.assertEqual(self.said.count("--ignore leaves nothing out"), 1)
        self.assert_said("the busiest hour is unknown")
        self.read(*self.PARTS)
        self.assertFalse({"Filter", "Ignored", "One card"}
                         & {row["subject"] for row in self.document["assumptions"]})

    def test_the_first_page_says_what_it_rests_on(self):
        chosen, plain = (html.unescape(self.zpcie("report", *site(*self.PARTS), *options, "-o", "-")
                                       .decode()) for options in (self.OPTIONS, ()))
        for words in ("and within mon-fri", "Forecasts assume growth of 12% a year",
                      "Only the ports that the filter chooses",
                      "Some time is left out with --ignore", " · only ports with --system SYSA"):
            self.assertEqual((words in chosen, words in plain), (True, False), words)
        self.assertIn("Some data of SYSB is missing. Some recent load of SYSB is assumed.", plain)
        self.assertIn("5 January 2026 to 1 March 2026 · 2 systems · 2 adapter ports", plain)


class Pools(Sentences):
    def pools(self, *columns):
        return [tuple(row.get(column) for column in columns) for row in self.document["pools"]]

    def test_each_pool_has_its_answer_figure_and_date(self):
        self.read(history("SYSA", 120, 63, kind="zedc", ports=["300", "310"]),
                  history("SYSA", lambda when: 110 if is_month_end(when) else 40, 63),
                  history("SYSB", 10, 63, ["120"], pnet_id="B"),
                  history("SYSB", 30, 63, ["130", "140"], pnet_id="C"),
                  history("SYSB", 30, 63, ["150", "160"], pnet_id="D", device_name=""))
        self.assertEqual(self.pools("pool", "survives", "failover_forecast_pct", "when"), [
            ("zEDC on M1", "no", 120, "now"), ("NETA on M1", "no", 110, "from 30 March 2026"),
            ("B on M1", "no", None, "now"), ("D on M1", "unknown", None, None),
            ("C on M1", "yes", 30, "until 7 September 2026")])
        self.assertRegex(self.document["answers"][2]["detail"],
                         "^No for zEDC on M1 .*NETA on M1 .* and B on M1; unknown for D on M1")

    def test_a_what_if_is_put_into_words_and_shows_what_it_cures(self):
        self.read(history("SYSA", 120, 56, kind="zedc"), history("SYSA", 20, 56, ["200", "210"]),
                  options=["--adapters", b"pchid,label\n200,Core\n", "--what-if",
                           "add like 100; balance 100; grow SYSA -10% starting 2026-06-01; "
                           "speed Core 10; new DB 1 on NETA; add 2 like NETA; connect DB to 210; "
                           "move DB to 210; lose 210; remove DB; balance"])
        core, other = "RoCE 0x0200 port 1 on M1 (Core)", "RoCE 0x0210 port 1 on M1"
        self.assertEqual([row["description"] for row in self.document["changes"]], [
            "One more zEDC card on M1.", "The load spread evenly over the cards of zEDC on M1.",
            "10% less load from SYSA, starting on 1 June 2026.", f"A speed of 10 Gb/s on {core}.",
            "A new user, DB, with 1 Gb/s on NETA on M1.", "Two more cards for NETA on M1.",
            f"A function for DB on {other}.", f"The load of DB moved to {other}.",
            f"The loss of the card that has {other}.", "No load from DB.",
            "The load spread evenly over the cards of every pool."])
        self.assertIn(("zEDC on M1", "no", "yes", 120, 60),
                      self.pools("pool", "before_survives", "survives",
                                 "before_failover_forecast_pct", "failover_forecast_pct"))

    def test_no_all_clear_beside_a_peak_that_passed_100(self):
        for load in (between("2026-01-20", "2026-01-20", 130, 30),
                     between("2026-01-05", "2026-01-25", 130, 30)):
            self.read(history("SYSA", load, 84))
            (severity, action), = self.actions()
            self.assertEqual(severity, "info")
            self.assertRegex(action, "^Decide whether the peak of .* January 2026 can come again")
            self.assertNotEqual(self.document["answers"][2]["severity"], "good")

    def test_no_all_clear_for_ports_that_were_not_judged(self):
        self.read(history("SYSA", 10, 56, kind="ism"))
        self.assertRegex(str(self.actions()), "'info', 'There is no advice")
        self.read(history("SYSA", 10, 56), history("SYSA", 5, 56, ["200"], kind="nvme"))
        self.assertRegex(str(self.actions()), "'info', 'Nothing .*; this leaves out NVMe 0x0200")

    def test_only_what_is_missing_is_asked_for(self):
        self.read(history("SYSA", 10, 2, device_name=""))
        self.assertEqual(self.actions(), [("info", "Supply the link speed of NETA on M1.")])
        self.assert_answer(1, "info", "SYSA")
        self.assertIn("of the 2 days of data,", str(self.document["assumptions"]))
        self.read(history("SYSA", 10, 2, ["100"], pnet_id=""))
        self.assertEqual(self.actions(), [("info", f"Supply the network of {PORT}.")])

    def test_a_speed_that_was_guessed_says_so(self):
        words = site(history("SYSA", 130, 56, device_name="", type_code="0x0A"))
        document = self.report(*words)
        self.assertIn("25 Gb/s is guessed from the traffic", document["actions"][0]["detail"])
        self.assertIn("speed guessed", document["charts"]["ports"][0]["remarks"])
        self.assertIn(b"guessed from the traffic for two ports",
                      self.zpcie("report", *words, "-o", "-"))
