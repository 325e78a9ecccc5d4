"""The concerns of a site, the advice that follows, and a report that agrees with both."""
import re
from collections import Counter
from datetime import date, timedelta

from harness import Case
from histories import PAIR, between, day, history, is_month_end, random_history, site

RATINGS = ["critical", "warning", "info", "good"]


class Verdict(Case):
    def pool(self, *words):
        pool, = self.rows("plan", *words)
        return pool

    def ports(self, *words):
        return {row.get("pchid", row.get("label")): row for row in self.rows("capacity", *words)}

    @staticmethod
    def answer(report, word):
        return next(answer for answer in report["answers"] if word in answer["question"])

    @staticmethod
    def findings(report, kind):
        return [(row["severity"], row["finding"]) for row in report["findings"]
                if row["kind"] == kind]


class Example(Verdict):
    def test_the_site_that_the_architecture_follows(self):
        words = site(history("SYSA", lambda when: 80 if is_month_end(when) else 40, 70),
                     history("VM:DB", 24, range(42, 66), ["100"]))
        self.assert_holds(self.ports(*words, "--from", "2026-03-02")["0x0100"], recent_pct=44.0,
                          failover_peak_pct=64.0)
        self.assert_holds(self.ports(*words)["0x0100"], failover_peak_pct=104.0, trend="level",
                          failover_date="2026-03-30", status="watch", stranded_users="VM:DB")
        pool = self.pool(*words)
        self.assert_holds(pool, advice="add", cards_needed=3, needed_by="2026-03-15")
        self.assert_holds(self.pool(*words, "--what-if", pool["what_if"]), advice="none")


class MissingData(Verdict):
    def test_work_that_another_system_did_counts_once(self):
        for inbound in (False, True):
            down = history("SYSA", 42, [n for n in range(56) if n != 45], inbound=inbound)
            partner = history("SYSB", between("2026-02-19", "2026-02-19", 84, 42), 56,
                              inbound=inbound)
            self.assert_holds(self.ports(*site(down, partner))["0x0100"], failover_peak_pct=84.0,
                              assumed_pct=0)

    def test_a_gap_is_filled_up_to_the_usual_load(self):
        down = history("SYSA", 40, [n for n in range(56) if not 42 <= n < 49])
        partner = history("SYSB", between("2026-02-16", "2026-02-22", 50, 20), 56)
        self.assert_holds(self.ports(*site(down, partner))["0x0100"], failover_peak_pct=60.0,
                          assumed_pct=100 * 10 / 60 / 4)

    def test_a_gap_at_the_end_is_filled_in_full_and_the_evidence_says_so(self):
        partner = history("SYSB", between("2026-02-16", "2026-03-01", 70, 20), 56)
        pool = self.pool(*site(history("SYSA", 40, 42), partner))
        self.assert_holds(pool, failover_forecast_pct=110.0, deciding_peak_user="SYSB")
        self.assertIn("(mostly SYSB, partly assumed)", pool["evidence"])

    def test_a_guest_takes_its_history_to_another_system(self):
        def moved(first_day):
            return self.ports(*site(
                history("VM1:DB", lambda when: 120 if is_month_end(when) else 40, 66),
                history("VM1:OTHER", 1, 80), history("VM2:IDLE", 0, 80, **there),
                history("VM2:DB", 40, range(first_day, 80), **there)))
        there = {"ports": ["200", "210"], "machine": "M2"}
        for first_day in (65, 66, 72):
            ports = moved(first_day)
            self.assert_holds(ports["0x0200"], failover_date="2026-03-25",
                              deciding_peak_user="VM2:DB", failover_forecast_pct=120.0)
            self.assert_holds(ports["0x0100"], failover_peak_pct=1.0)
            self.assert_said(r"VM2:DB \(from VM1\) moved")
        for first_day in (64, 74):
            self.assert_holds(moved(first_day)["0x0200"], failover_peak_pct=40.0)

    def test_guests_of_one_name_in_a_days_data_are_two(self):
        ports = self.ports(*site(history("VM1:DB", 20, 1, ["100"]),
                                 history("VM2:DB", 30, 1, ["110"])))
        self.assertEqual([port["stranded_users"] for port in ports.values()], ["VM1:DB", "VM2:DB"])


class FailedCards(Verdict):
    @staticmethod
    def failing(load, working=("100",), days=56, since=51, reported=56):
        return site(history("SYSA", load, since, [*working, "110"]),
                    history("SYSA", load, range(since, days), working),
                    history("SYSA", 0, range(since, reported), ["110"], status="error"))

    def test_a_failed_card_is_no_spare_and_is_repaired_first(self):
        words = self.failing(40)
        self.assert_holds(self.pool(*words), advice="repair", cards=2, cards_needed=2,
                          needed_by="2026-03-01", what_if="connect SYSA to M1:0110/1")
        ports = self.ports(*words)
        self.assert_holds(ports["0x0100"], recent_pct=40.0, stranded_users="SYSA")
        self.assert_holds(ports["0x0110"], status="watch", reason="in error for SYSA")
        report = self.report(*words)
        self.assert_holds(self.answer(report, "survive"), severity="critical")
        (severity, finding), = self.findings(report, "error")
        self.assertEqual(severity, "critical")
        self.assertIn("in error since 25 February 2026, which leaves SYSA no spare", finding)

    def test_other_remedies_follow_a_repair_that_is_not_enough(self):
        self.assert_holds(self.pool(*self.failing(90)), advice="repair",
                          what_if="connect SYSA to M1:0110/1; balance M1:0100/1")
        pool = self.pool(*self.failing(104))
        self.assert_holds(pool, advice="add", cards_needed=3)
        self.assertRegex(pool["what_if"], "^connect SYSA to M1:0110/1; add 1 like")

    def test_with_a_spare_left_it_is_a_warning_and_carries_nothing(self):
        words = self.failing(60, ["100", "120"])
        self.assert_holds(self.pool(*words), advice="none", failover_forecast_pct=60.0, cards=3)
        report = self.report(*words)
        self.assertEqual([severity for severity, _ in self.findings(report, "error")], ["warning"])
        self.assertRegex(report["actions"][0]["action"], "^Repair RoCE 0x0110")

    def test_a_card_that_is_no_longer_reported_is_retired(self):
        words = self.failing(40, since=40, reported=45)
        self.assert_holds(self.ports(*words)["0x0110"], status="retired")
        self.assert_holds(self.pool(*words), advice="add", cards=1)

    def test_a_card_that_was_in_error_throughout(self):
        self.assert_holds(self.pool(*self.failing(40, days=3, since=0, reported=3)),
                          advice="repair", cards=2)

    def test_a_user_whose_only_card_has_failed_keeps_its_load(self):
        words = site(history("SYSA", 30, 51, ["100"]), history("SYSB", 5, 56, ["100", "110"]),
                     history("SYSA", 0, range(51, 56), ["100"], status="error"))
        self.assert_holds(self.ports(*words)["0x0100"], recent_pct=32.5, status="watch")
        self.assert_holds(self.pool(*words, "--one-card", "SYSA"), advice="repair",
                          what_if="connect SYSA to M1:0100/1")


class Links(Verdict):
    @staticmethod
    def link(port, controller="DS1", days=35, rejects=(0, 0)):
        return history("SYSA", 10, days, [port], "zhyperlink", controller=controller,
                       sync_requests=90, local_rejects=rejects[0], remote_rejects=rejects[1])

    def test_all_links_to_a_controller_on_one_card(self):
        one_card = self.link("1A0/1"), self.link("1A0/2")
        for others, count in (([], 1), ([self.link("1B0/1")], 0), ([self.link("1B0/1", "DS2")], 2),
                              ([self.link("1B0/1", days=10)], 1)):
            found = self.findings(self.report(*site(*one_card, *others)), "single_card")
            self.assertEqual(len(found), count)
            self.assertEqual(found[:1], [("warning", "All zHyperLinks from M1 to controller DS1 "
                                                     "are on card 0x01A0.")][:count])

    def test_over_a_tenth_of_recent_requests_rejected(self):
        for rejects, count in (((4, 6), 0), ((4, 7), 1), ((30, 0), 1)):
            parts = (self.link("1A0", days=7, rejects=(900, 0)),
                     self.link("1A0", days=range(7, 35), rejects=rejects))
            self.assertEqual(len(self.findings(self.report(*site(*parts)), "rejects")), count)


class Orders(Verdict):
    @staticmethod
    def network(name, port, load, **rest):
        return history(f"SYS{name}", load, 35, [f"{card}/{port}" for card in PAIR],
                       pnet_id=f"NET{name}", **rest)

    def order(self, *parts):
        return self.values("machine type speed_gbps cards_to_order ports_needed pools", "plan",
                           *site(*parts), "--order")

    def test_one_card_serves_two_networks(self):
        parts = self.network("A", 1, 110), self.network("B", 2, 110)
        self.assertEqual(self.order(*parts), [("M1", "roce", 25, 1, 2, "NETA NETB")])
        action = self.report(*site(*parts))["actions"][0]
        self.assert_holds(action, action="Order one two-port 25 Gb/s card for M1 now.")
        self.assertEqual(self.values("advice", "plan", *site(*parts), "--what-if",
                                     action["what_if"]), ["none", "none"])

    def test_a_pool_gets_its_separate_cards(self):
        big = history("SYSA", 230, 35, ["100/1", "110/1", "120/1"], pnet_id="NETA")
        self.assertEqual(self.order(big, self.network("B", 2, 110)),
                         [("M1", "roce", 25, 1, 2, "NETA NETB")])
        self.assertEqual(self.values("cards_to_order ports_needed", "plan", *site(big), "--order",
                                     "--what-if", "grow 40%"), [(2, 2)])

    def test_speeds_types_and_machines_are_ordered_apart(self):
        later = self.network("B", 2, lambda when: 60 + (when - day(0)).days / 2, gbps=10)
        parts = (self.network("A", 1, 110), later,
                 history("SYSZ", 205, 35, ["300", "310", "320"], "zedc"),
                 self.network("C", 1, 110, machine="M2", kind="network_express"))
        self.assertCountEqual(self.order(*parts), [
            ("M1", "roce", 25, 1, 1, "NETA"), ("M1", "roce", 10, 1, 1, "NETB"),
            ("M1", "zedc", None, 1, 1, "zEDC"), ("M2", "network_express", 25, 1, 1, "NETC")])
        self.assert_said("z15 or later machine compresses on the chip")
        self.assertEqual(self.values("needed_by", "plan", *site(*parts), "--order"),
                         ["2026-02-08"] * 3 + ["2026-03-27"])

    def test_a_new_card_has_as_many_ports_in_the_pool_as_its_model(self):
        words = site(history("SYSA", 240, 35, ["100/1", "100/2", "110/1", "110/2"]))
        self.assertEqual(self.values("cards_to_order ports_needed", "plan", *words, "--order"),
                         [(1, 2)])
        ports = self.ports(*words, "--what-if", "add like 100; speed new1 50; balance NETA")
        for label in ("new1/1", "new1/2"):
            self.assert_holds(ports[label], speed_gbps=50, recent_pct=30.0)
        ports = self.ports(*words, "--what-if",
                           "add like 100/1; speed new1/2 50; move SYSA to new1")
        self.assertEqual([ports[name]["recent_pct"] for name in ("new1/1", "new1/2")], [120, 60])

    def test_advice_says_where_a_card_has_too_few_functions(self):
        for code, count, limit in (("0x02", 31, None), ("0x02", 32, 31), ("0x0A", 63, None),
                                   ("0x0A", 64, 63)):
            guests = [history(f"VM:G{n}", 0.1, 1, ["100"], type_code=code, pfid=f"0x{n:X}")
                      for n in range(count)]
            self.assert_holds(self.pool(*site(*guests)), advice="add")
            self.assertEqual(re.findall(rf"takes {count} functions .* only (\d+)", self.said),
                             [str(limit)] if limit else [])

    def test_the_evidence_says_why_nothing_cheaper_will_do(self):
        pool = self.pool(*site(history("SYSA", 60, 35, ["100"]), history("SYSB", 50, 35, ["110"])))
        self.assertIn("Without another card, even with the load spread evenly, a port would peak "
                      "at 110% with a card lost.", pool["evidence"])


class WhatTheSiteKnows(Verdict):
    def test_a_network_from_the_adapters_file(self):
        words = site(history("SYSA", 55, 35, ["100"], pnet_id=""), history("SYSA", 55, 35, ["110"]))
        self.assertEqual(self.values("advice", "plan", *words), ["unknown", "add"])
        self.assert_holds(self.pool(*words, "--adapters", b"pchid,pnet_id\n100,neta\n"),
                          pnet_id="NETA", cards=2, failover_forecast_pct=110.0)
        self.assertNotIn("records say", self.said)
        self.assert_holds(self.pool(*words, "--adapters", b"pchid,pnet_id\n100,LAN\n110,LAN\n"),
                          pnet_id="LAN", cards=2)
        self.assert_said("0x0110 port 1 on M1 on network LAN, but the records say NETA")

    def test_ignored_time_leaves_the_plans_but_not_the_measurements(self):
        words = site(history("SYSA", between("2026-02-10", "2026-02-12", 130, 40), 45))
        for spans, peak in (([], 130), (["2026-02-10..2026-02-12"], 40),
                            (["2026-02-10..2026-02-11"], 130),
                            (["2026-02-10..2026-02-12T12:00"], 130),
                            (["2026-02-11T00:00..2026-02-12T18:00", "2026-02-10..2026-02-10"], 40)):
            options = [word for span in spans for word in ("--ignore", span)]
            self.assert_holds(self.ports(*words, *options)["0x0100"], peak_pct=65.0,
                              failover_peak_pct=peak, current_peak_pct=peak / 2)
        late = self.ports(*words, "--ignore", "2026-02-10T07:00..2026-02-12T18:00", "--tz",
                          "-06:00")
        self.assert_holds(late["0x0100"], failover_peak_pct=130.0)
        report = self.report(*words, "--ignore", "2026-02-10..2026-02-12")
        self.assertIn({"subject": "Ignored", "assumption": "Plans leave out the time from "
                       "2026-02-10 00:00 to 2026-02-13 00:00."}, report["assumptions"])

    def test_ignored_time_is_not_copied_into_a_gap(self):
        words = site(history("SYSA", between("2026-02-10", "2026-02-10", 130, 40), 42),
                     history("SYSB", 2, 49))
        self.assert_holds(self.ports(*words, "--ignore", "2026-02-10..2026-02-10")["0x0100"],
                          failover_peak_pct=42.0)

    def test_one_card_on_purpose(self):
        words = site(*(history(user, 10, 35, ["100"]) for user in ("SYSA", "VM:T1", "VM:T2")))
        for users, stranded in (("sysa", "VM:T1 VM:T2"), ("T*", "SYSA"), ("zvm", "SYSA"),
                                ("SYSA on M1, VM:T2", "VM:T1"), ("VM SYSA", None)):
            self.assert_holds(self.ports(*words, "--one-card", users)["0x0100"],
                              stranded_users=stranded)
        report = self.report(*words, "--one-card", "SYSA", "--one-card", "T*")
        self.assert_holds(report["plan"][0], advice="none", cards=1)
        self.assertRegex(report["assumptions"][0]["assumption"], "on purpose.*SYSA, VM:T1, VM:T2")

    def test_a_mistake_exits_2_and_says_what_is_expected(self):
        for option, value, pattern in (("--ignore", "2026-02-10", r"with \.\. between"),
                                       ("--ignore", "10.2.2026..12.2.2026", "such as 2026-"),
                                       ("--ignore", "2026-02-12..2026-02-10", "earlier time first"),
                                       ("--one-card", "SYSX", "users are SYSA"),
                                       ("--one-card", "SYSA on", "commas between")):
            self.zpcie("plan", *site(history("SYSA", 10, 2)), option, value, status=2)
            self.assert_said(f"{option}.*{pattern}")


class Answers(Verdict):
    def test_the_driver_is_the_user_with_most_of_the_busy_slots(self):
        batch = history("SYSA", 0, 35, slots=lambda when, slot: 50 if slot == 0 else 0)
        report = self.report(*site(batch, history("VM:G1", 0, 35, slots=lambda *at: 20)))
        self.assert_holds(report["capacity"][0], top_system="VM")
        self.assert_holds(self.answer(report, "drives"), headline="SYSA", detail=(
            "It has 71.4% of the load in the busy hours of RoCE 0x0100 port 1 on M1."))

    def test_ports_that_cannot_be_judged_are_no_yes(self):
        judged = history("SYSA", 30, 35)
        self.assert_holds(self.answer(self.report(*site(judged)), "survive"), severity="good",
                          headline="Yes")
        for lack in ({"pnet_id": ""}, {"device_name": "", "pnet_id": "B"}):
            other = history("SYSB", 3, 35, ["200", "210"], **lack)
            answer = self.answer(self.report(*site(judged, other)), "survive")
            self.assert_holds(answer, severity="info", headline="Partly unknown")
            self.assertRegex(answer["detail"], "^Unknown for (RoCE 0x0200.*0x0210.*|B on M1); yes")

    def test_a_failover_is_rated_by_how_soon_it_fails(self):
        for days_off, horizon, severity in ((20, "26w", "critical"), (20, "2w", "warning"),
                                            (40, "26w", "warning"), (170, "2w", "warning"),
                                            (200, "26w", "info"), (200, "1y", "warning")):
            part = history("SYSA", lambda when: 100 + ((when - day(69)).days - days_off + 0.5) / 4,
                           70)
            report = self.report(*site(part), "--horizon", horizon, "--threshold", "99")
            self.assert_holds(report["capacity"][0], failover_date=str(day(69 + days_off)))
            self.assertEqual(self.findings(report, "failover")[0][0], severity, (days_off, horizon))

    def test_a_user_that_a_what_if_cuts_off_is_critical_until_it_is_connected(self):
        words = (*site(history("SYSA", 20, 35, ["100", "110", "120"]),
                       history("SYSB", 30, 35, ["120"])),
                 "--what-if", "lose 120")
        report = self.report(*words)
        self.assert_holds(self.answer(report, "survive"), severity="critical")
        self.assert_holds(report["plan"][0], advice="connect")
        after = self.ports(*words, "--what-if", report["plan"][0]["what_if"])
        self.assert_holds(after["0x0100"], recent_pct=40.0, failover_peak_pct=50.0)


class Properties(Verdict):
    """Over random sites and what-ifs."""

    def check_pool(self, pool, report, words):
        ports = [port for port in report["capacity"] if port.get("pnet_id") == pool.get("pnet_id")]
        keys = {port.get("pchid") for port in ports}
        findings = [row for row in report["findings"] if row.get("pchid") in keys
                    and row.get("port") in {port.get("port") for port in ports}]
        if pool["advice"] == "none":
            today = date.fromisoformat(report["coverage"][0]["last"][:10])
            horizon = str(today + timedelta(report["settings"]["horizon_days"]))
            self.assertNotIn("critical", [row["severity"] for row in findings])
            self.assertLessEqual(pool.get("failover_forecast_pct", 0), 100)
            for port in ports:
                self.assertIsNone(port.get("stranded_users"))
                self.assertGreater(min(port.get(name, "9") for name in
                                       ("threshold_date", "failover_date")), horizon)
        elif pool["advice"] != "unknown":
            self.assertTrue({"critical", "warning"} & {row["severity"] for row in findings})
            self.assertTrue(pool["evidence"] and any("reason" in port for port in ports))
            self.assertEqual(self.advice_after(pool, pool["what_if"], words),
                             ("none", pool["cards_needed"]))
        if pool["advice"] == "add":
            self.check_one_card_fewer(pool, words)

    def advice_after(self, pool, changes, words):
        after, = [row for row in self.rows("plan", *words, "--what-if", changes)
                  if row["pool"] == pool["pool"]]
        return after["advice"], after.get("cards_needed")

    def check_one_card_fewer(self, pool, words):
        fewer = pool["cards_needed"] - pool["cards"] - 1
        changes = re.sub(r"add \d+ (like [^;]*;)", rf"add {fewer} \1" if fewer else "",
                         pool["what_if"])
        if pool["cards"] + fewer > 0:
            self.assertEqual(self.advice_after(pool, changes, words)[0], "add")

    def check_answers(self, report):
        def worst(*kinds):
            return min((RATINGS.index(row["severity"]) for row in report["findings"]
                        if row["kind"] in kinds), default=3)
        survive = RATINGS.index(self.answer(report, "survive")["severity"])
        fills = RATINGS.index(self.answer(report, "fills")["severity"])
        self.assertLessEqual(survive, worst("failover", "single_card"))
        self.assertGreaterEqual(survive,
                                min(worst("failover", "single_card", "error", "one_off"), 2))
        self.assertLessEqual(fills, worst("over_threshold", "forecast", "peak"))
        for answer in report["answers"]:
            self.assertLessEqual(len(re.findall(r"\.( |$)", answer["detail"])), 2, answer)
        says_all_is_well = "needs buying" in report["actions"][0]["action"]
        self.assertFalse(says_all_is_well and worst("failover", "error", "over_threshold",
                                                    "single_card") == 0)
        self.assertEqual(report["actions"][0]["action"].startswith("Order"), bool(report["order"]))

    def test_the_plan_and_the_report_agree_with_the_concerns(self):
        advice = set()
        for seed in range(60):
            parts, options = random_history(seed)
            data, *rest = site(*parts)
            words = self.file(data), *rest, *options
            with self.subTest(seed=seed, options=options):
                report = self.report(*words)
                self.check_answers(report)
                for pool in report["plan"]:
                    self.check_pool(pool, report, words)
                    advice.add(pool["advice"])
        self.assertLessEqual({"none", "repair", "connect", "balance", "add"}, advice)

    def test_the_advice_proves_itself_with_dates_and_on_a_new_machine(self):
        advice = set()
        for seed in range(60):
            parts, options = random_history(seed, is_for_budget=True)
            data, *rest = site(*parts)
            words = self.file(data), *rest, *options
            with self.subTest(seed=seed, options=options):
                if not self.zpcie("plan", *words, status=(0, 2)):
                    self.assert_said("has no working port")
                    continue
                for pool in self.rows("plan", *words):
                    advice.add((pool["machine"] == "M1", pool["advice"]))
                    if pool["advice"] not in ("none", "unknown"):
                        self.assertEqual(self.advice_after(pool, pool["what_if"], words),
                                         ("none", pool["cards_needed"]))
                    if pool["advice"] == "add":
                        self.check_one_card_fewer(pool, words)
                self.check_periods(words)
        self.assertLessEqual({(True, "add"), (False, "add"), (True, "balance"), (False, "none")},
                             advice)

    def check_periods(self, words):
        def totals(*options):
            sums = Counter()
            for row in self.rows("plan", *words, "--order", *options):
                for column in ("cards_to_order", "ports_needed"):
                    sums[row["machine"], row.get("speed_gbps"), column] += row[column]
            return sums
        self.assertEqual(totals("--period", "1mo"), totals())
