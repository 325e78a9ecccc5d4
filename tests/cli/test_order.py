"""An order that can be placed: its product and dates, the next machine, and a budget."""
import re
from collections import Counter

from harness import Case
from histories import history, site

TODAY = "2026-03-01"  # the last of 56 days
Z17, Z16, Z14 = "9175-77B01", "3931-45A01", "3906-B7C02"


def pair(load, machine=Z17, **rest):
    """Two cards, of which one alone would run at `load`."""
    return history("SYSA", load, 56, machine=machine, **rest)


class Product(Case):
    def order(self, *parts, options=()):
        row, = self.rows("plan", *site(*parts), "--order", *options)
        return row

    def test_each_machine_takes_its_own_card(self):
        for machine, gbps, product, codes, ended in (
                ("2827", 10, "RoCE Express 10G", "0411", "31 December 2016"),
                ("2965", 10, "RoCE Express 10G", "0411", "30 June 2019"),
                ("3906", 10, "RoCE Express2 10G", "0412", "30 June 2021"),
                ("3907", 25, "RoCE Express2 25G", "0430", "30 September 2021"),
                ("8561", 25, "RoCE Express2.1 25G", None, "31 December 2023"),
                ("8562", 10, "RoCE Express2.1 10G", None, "30 June 2024"),
                ("3931", 25, "RoCE Express3 25G", None, "31 December 2025"),
                ("3932", 25, "RoCE Express3 25G", None, None),
                ("9175", 10, "Network Express 10G", "0524 (SR) or 0525 (LR)", None),
                ("9176", 25, "Network Express 25G", "0526 (SR) or 0527 (LR)", None)):
            order = self.order(pair(120, f"{machine}-12345", gbps=gbps))
            self.assert_holds(order, product=product, feature_codes=codes, cards_to_order=1)
            self.assertRegex(order.get("caveat", "none"),
                             f"ended on {ended}; confirm" if ended else "^none$")

    def test_nothing_is_claimed_of_an_unknown_machine(self):
        for machine in ("CPC1", "9999-12345", "91750-1"):
            self.assert_holds(self.order(pair(120, machine)), product=None, feature_codes=None,
                              caveat=None, order_by=TODAY)
        self.assert_holds(self.order(pair(120, "CPC1", kind="zedc")), caveat=None)
        self.assert_said("CPC1: A z15 or later machine compresses on the chip")

    def test_zedc_and_a_speed_that_is_not_sold(self):
        order = self.order(pair(120, Z14, kind="zedc"))
        self.assert_holds(order, product="zEDC Express", feature_codes="0420", speed_gbps=None)
        self.assertRegex(order["caveat"], "30 June 2021.* z15 or later .* needs no zEDC card")
        order = self.order(pair(60), options=["--what-if", "speed NETA 12"])
        self.assert_holds(order, product="Network Express", feature_codes=None,
                          caveat="Network Express is sold only at 10 or 25 Gb/s.")

    def test_the_lead_time_comes_off_the_date_but_never_goes_back_before_today(self):
        later = ["--what-if", "grow 50% starting 2026-08-01"]
        for lead_time, order_by in (([], "2026-05-03"), (["--lead-time", "2w"], "2026-07-18"),
                                    (["--lead-time", "0d"], "2026-08-01"),
                                    (["--lead-time", "1y"], TODAY)):
            self.assert_holds(self.order(pair(80), options=later + lead_time),
                              needed_by="2026-08-01", order_by=order_by)

    def test_a_sale_that_ends_matters_only_if_it_ends_before_the_order(self):
        options = ["--horizon", "2y", "--what-if", "grow 50% starting 2027-04-30", "--lead-time"]
        self.assert_holds(self.order(pair(80, "3932-1"), options=options + ["30d"]),
                          order_by="2027-03-31", caveat=None)
        self.assertIn("ends on 31 March 2027",
                      self.order(pair(80, "3932-1"), options=options + ["29d"])["caveat"])

    def test_the_plan_and_the_first_action_tell_of_a_card_that_is_no_longer_sold(self):
        words = site(pair(120, Z14, kind="zedc"))
        self.zpcie("plan", *words)
        self.assert_said("3906-B7C02: IBM's sale .* ended on 30 June 2021")
        self.assertRegex(self.report(*words)["actions"][0]["action"],
                         "^Replace 3906-B7C02 or move load off it now, .*0420.*30 June 2021")
        action = self.report(*site(pair(80)), "--what-if", "grow 50% starting 2026-08-01")
        self.assertEqual(action["actions"][0]["action"],
                         "Order one Network Express 25G card, feature 0526 (SR) or 0527 (LR), for "
                         "9175-77B01 by 3 May 2026, for use from 1 August 2026.")


class Replace(Case):
    OLD = site(pair(130, Z16), pair(20, Z16, ports=["120", "130"], pnet_id="NETB"),
               history("SYSB", 100, 56, machine=Z14, gbps=10),
               history("SYSB", 150, 56, ["140", "150"], machine=Z14, kind="zedc"),
               history("SYSB", 5, 56, ["160"], machine=Z14, kind="zhyperlink"))

    def order(self, change, *options):
        return self.values("machine product cards_to_order ports_needed", "plan", *self.OLD,
                           "--order", "--what-if", change, *options)

    def test_networks_share_cards_and_each_has_separate_ones(self):
        # NETA has 130% and 40% of a 25 Gb/s link, which takes three ports. NETB takes two.
        self.assertEqual(self.order(f"replace {Z16} and {Z14} with z17"),
                         [("9175-new", "Network Express 25G", 3, 5)])
        self.assert_said("not sized for 9175-new: .*zEDC work.*zHyperLink")
        self.assertEqual(
            self.values("pool recent_pct cards cards_needed", "plan", *self.OLD, "--what-if",
                        f"replace {Z16} and {Z14} with z17"),
            [("NETA on 9175-new", 85, 2, 3), ("NETB on 9175-new", 10, 2, 2)])

    def test_the_speed_is_todays_unless_one_is_given(self):
        only = ["--machine", Z14]
        self.assertEqual(self.order(f"replace {Z14} with 9176", *only),
                         [("9176-new", "Network Express 10G", 2, 2)])
        self.assertEqual(self.order(f"replace {Z14} with z16 at 25", *only),
                         [("3931-new", "RoCE Express3 25G", 2, 2)])
        # 325% of a 10 Gb/s link takes five ports, and 50% two.
        self.assertEqual(self.order(f"replace {Z16} with z17 at 10 Gb/s", "--machine", Z16),
                         [("9175-new", "Network Express 10G", 5, 7)])

    def test_zedc_moves_to_a_machine_that_takes_it(self):
        self.assertEqual(sorted(self.order(f"replace {Z14} with 3907", "--machine", Z14)),
                         [("3907-new", "RoCE Express2 10G", 2, 2),
                          ("3907-new", "zEDC Express", 3, 3)])

    def test_the_order_stays_the_same_when_the_advice_is_followed(self):
        change = f"replace {Z16} and {Z14} with z17"
        advice = self.values("what_if", "plan", *self.OLD, "--what-if", change)[0]
        self.assertEqual(self.order(f"{change}; {advice}"), self.order(change))

    def test_two_new_machines_are_two_orders(self):
        self.assertEqual([row[0] for row in self.order(f"replace {Z16} with z17; "
                                                       f"replace {Z14} with z17")],
                         ["9175-new", "9175-new2"])

    def test_mistakes_list_what_is_possible(self):
        for change, words in (
                ("replace 3931 with z17", f"no machine 3931; the machines are {Z14}, {Z16}"),
                (f"replace {Z16} with z18", r"zEC12 \(2827\).* z17 \(9175, 9176\)"),
                (f"replace {Z16} with z17 at 40", "Network Express, at 10 or 25 Gb/s"),
                (f"replace {Z16} with z13 at 25", "RoCE Express, at 10 Gb/s"),
                (f"replace {Z16} z17", "'z17' stands where 'with' belongs"),
                (f"replace {Z16} with z17; replace {Z16} with z17", "has no users left"),
                (f"replace {Z16} with z17 starting 2026-07-01", "only grow, new and remove"),
                ("grow 5% starting July", "not a date such as 2026-07-01"),
                ("grow 5% starting 2026-02-30", "not a date")):
            self.zpcie("plan", *self.OLD, "--what-if", change, status=2)
            self.assert_said(words)
        for options, words in ((["--period", "3mo"], "give --order too"),
                               (["--order", "--period", "1w"], "1mo, 3mo or 1y"),
                               (["--lead-time", "36h"], "whole days"),
                               (["--growth", "x", "--growth", "5"], "--growth x")):
            self.zpcie("plan", *self.OLD, *options, status=2)
            self.assert_said(words)


class Dates(Case):
    SITE = site(pair(60), history("SYSB", 30, 56, machine=Z17))

    def plan(self, change, *options):
        row, = self.values("advice needed_by recent_pct failover_forecast_pct", "plan", *self.SITE,
                           "--what-if", change, *options)
        return row

    def test_a_change_holds_from_its_day(self):
        self.assertEqual(self.plan("grow SYSA 50% starting 2026-06-10"),
                         ("add", "2026-06-10", 45, 120))
        self.assertEqual(self.plan("new DB 5 on NETA starting 2026-03-04"),
                         ("add", "2026-03-04", 45, 110))
        self.assertEqual(self.plan("grow 100% starting 2026-09-15"), ("none", None, 45, 90))
        self.assertEqual(self.plan("grow SYSA 50% starting 2026-01-01"), ("add", TODAY, 60, 120))

    def test_changes_add_up_in_the_order_of_their_days(self):
        grow = "grow SYSA 50% starting 2026-06-01"
        self.assertEqual(self.plan(f"{grow}; remove SYSB starting 2026-06-01"),
                         ("none", None, 45, 90))
        self.assertEqual(self.plan(f"remove SYSB starting 2026-06-20; {grow}; balance"),
                         ("add", "2026-06-01", 45, 120))
        self.assertEqual(self.plan("grow 10% starting 2026-07-01; grow 10% starting 2026-05-01"),
                         ("add", "2026-07-01", 45, 108.9))

    def test_a_dated_change_alters_only_the_load_of_earlier_lines(self):
        self.assertEqual(
            self.plan("grow 10% starting 2026-04-01; new DB 2.5 on NETA starting 2026-05-01"),
            ("add", "2026-05-01", 45, 109))
        self.assertEqual(
            self.plan("new DB 2.5 on NETA starting 2026-06-01; grow DB 100% starting 2026-05-01"),
            ("add", "2026-06-01", 45, 110))
        self.assertEqual(self.plan("new DB 1.25 on NETA; remove DB starting 2026-05-01; "
                                   "new DB 7.5 on NETA starting 2026-06-01"),
                         ("add", "2026-06-01", 47.5, 120))

    def test_a_change_that_fills_a_port_needs_no_forecast(self):
        self.assertEqual(
            self.values("threshold_date", "capacity", *site(history("SYSA", 80, 5)), "--what-if",
                        "grow 100% starting 2026-04-01"), ["2026-04-01"] * 2)

    def test_a_user_is_not_stranded_before_it_comes(self):
        words = *site(history("SYSA", 10, 56, ["100"])), "--one-card", "SYSA", "--what-if"
        for day, expected in (("2026-05-01", ("add", "2026-05-01")),
                              ("2027-05-01", ("none", None))):
            self.assertEqual(self.values("advice needed_by", "plan", *words,
                                         f"new DB 1 on NETA starting {day}"), [expected])

    def test_the_evidence_names_the_user_of_that_time(self):
        self.assertEqual(self.values("deciding_peak_user", "plan", *self.SITE, "--what-if",
                                     "grow SYSB 200% starting 2026-06-01"), ["SYSB"])


class NewUsers(Case):
    """Their flows are added up where they are alike. 2.5 Gb/s are a tenth of a port."""

    def test_each_keeps_its_own_dates(self):
        # 90% becomes 100%, 105%, 115%, 135% and 125% with a card lost.
        changes = ("new A 2.5 on NETA starting 2026-04-01; new B 1.25 on NETA starting 2026-05-01; "
                   "new C 5 on NETA starting 2026-06-01; grow B 200% starting 2026-05-10; "
                   "remove A starting 2026-07-01")
        self.assertEqual(self.values("needed_by recent_pct failover_forecast_pct", "plan",
                                     *site(pair(90)), "--what-if", changes),
                         [("2026-05-01", 45, 135)])

    def test_each_keeps_its_own_name(self):
        # SYSA has 60% at its peak and 36% on average. A has 30%, and B 35% or 70%.
        for gbps, user in ((8.75, "SYSA"), (17.5, "B")):
            changes = f"new A 7.5 on NETA; new B {gbps} on NETA"
            self.assertEqual(self.values("top_system", "capacity", *site(pair(60)), "--what-if",
                                         changes + "; new C 25 on NETA starting 2026-05-01"),
                             [user] * 2)
            self.assertEqual(
                self.values("deciding_peak_user", "plan", *site(pair(60)), "--what-if",
                            changes + " starting 2026-05-01; new C 25 on NETA starting 2027-05-01"),
                [user])

    def test_each_fails_over_to_its_own_ports(self):
        # If 0100 is lost, 0110 has its own 40%, half of SYSA's and A's 30%, and all of B's 20%.
        self.assertEqual(
            self.values("failover_forecast_pct", "plan",
                        *site(pair(60, ports=["100", "110", "120"])), "--what-if",
                        "new A 7.5 on NETA; new B 7.5 on NETA; move B from 0120 to 0100"), [75])

    def test_each_has_its_load_for_as_long_as_the_pool_has_data(self):
        words = site(history("SYSA", 10, range(42, 56), machine=Z17),
                     history("SYSB", 10, 56, machine=Z16))
        new, move = f"new B 20 on NETA on {Z17}", f"move SYSB to machine {Z17}"
        for changes, days in ((f"{new}; {move}", 14), (f"{move}; {new}", 56)):
            self.assertEqual(
                self.values("hours_over", "capacity", *words, "--machine", Z17,
                            "--threshold", "30", "--what-if",
                            f"new A 0.1 on NETA on {Z17}; {changes}"), [24 * days] * 2)


class Budget(Case):
    def test_each_rate_of_growth_has_its_rows(self):
        words = *site(pair(80)), "--horizon", "1y", "--growth", "2,5", "--growth", "50", "--growth"
        # 82%, 120% and 240% with a card lost.
        self.assertEqual(self.values("growth_pct cards_needed", "plan", *words, "200"),
                         [(2.5, 2), (50, 3), (200, 4)])
        self.assertEqual(self.values("growth_pct cards_to_order", "plan", *words, "200", "--order"),
                         [(50, 1), (200, 2)])
        self.zpcie("plan", *words, "0", "--threshold", "90", "--fail-on", "warning", status=4)
        self.assertEqual(len(self.rows("capacity", *words, "0")), 2)
        self.assert_said("capacity takes the last --growth")

    def test_cards_fall_in_the_period_that_first_needs_them(self):
        # 80% becomes 120% in May, 210% in November and 273% in December.
        words = (*site(pair(80)), "--horizon", "1y", "--what-if",
                 "grow 50% starting 2026-05-20; grow 75% starting 2026-11-05; "
                 "grow 30% starting 2026-12-01", "--threshold", "60")
        columns = "period_start needed_by cards_to_order"
        self.assertEqual(self.values(columns, "plan", *words, "--order", "--period", "1mo"),
                         [("2026-05-01", "2026-05-20", 1), ("2026-11-01", "2026-11-05", 1),
                          ("2026-12-01", "2026-12-01", 1)])
        by_quarter = [("2026-04-01", "2026-05-20", 1), ("2026-10-01", "2026-11-05", 2)]
        self.assertEqual(self.values(columns, "plan", *words, "--order", "--period", "3mo"),
                         by_quarter)
        self.assertEqual(self.values(columns, "plan", *words, "--order", "--period", "1y"),
                         [("2026-01-01", "2026-05-20", 3)])
        self.assertEqual([tuple(map(row.get, columns.split()))
                          for row in self.report(*words)["order_by_quarter"]], by_quarter)
        self.assertEqual(self.report(*words, "--horizon", "6mo")["order_by_quarter"], [])

    def test_a_free_port_of_an_earlier_card_needs_no_order(self):
        words = site(pair(80), history("SYSB", 80, 56, ["120", "130"], machine=Z17, pnet_id="NETB"))
        self.assertEqual(
            self.values("period_start cards_to_order ports_needed pools", "plan", *words, "--order",
                        "--period", "3mo", "--what-if",
                        "grow SYSB 50% starting 2026-04-10; grow SYSA 50% starting 2026-07-10"),
            [("2026-04-01", 1, 2, "NETB NETA")])


class Functions(Case):
    @staticmethod
    def guests(count, load, ports, prefix):
        return [history(f"VM:{prefix}{number}", load, 7, ports,
                        pfid=f"0x{ord(prefix):X}{number:03}")
                .replace(f"0x{ord(prefix):X}{number:03},0x{ports[1]}",
                         f"0x{ord(prefix):X}{number + 500:03},0x{ports[1]}")
                for number in range(count)]

    def test_only_the_largest_users_of_the_busy_ports_are_connected(self):
        words = site(*self.guests(10, 3, ["100", "110"], "S"),
                     history("SYSA", 50, 7), history("SYSB", 35, 7),
                     history("SYSC", 55, 7, ["120", "130"]))
        self.assertEqual(self.values("what_if", "plan", *words),
                         ["connect SYSA to M1:0120/1; connect SYSA to M1:0130/1; "
                          "balance M1:0100/1"])
        self.assertRegex(self.values("what_if", "plan", *words, "--what-if",
                                     "grow SYSB 50% starting 2026-02-01")[0], "^connect SYSB ")

    def test_no_port_gets_more_functions_than_it_has(self):
        crowd = self.guests(40, 4, ["100", "110"], "B")
        for others, advice in ((10, "balance"), (60, "add")):
            words = site(*crowd, *self.guests(others, 0.01, ["120", "130"], "Q"))
            pool, = self.rows("plan", *words)
            self.assertEqual(pool["advice"], advice)
            added = Counter(re.findall(r"connect \S+ to ([^;]*)", pool["what_if"]))
            self.assertLessEqual(max(added.values(), default=0) + others, 63)
        self.assert_said("takes 100 functions on one port of NETA on M1, which has only 63")

    def test_new_cards_that_cannot_hold_every_user_get_a_note(self):
        words = site(*self.guests(124, 0.1, ["100", "110"], "B"))
        self.zpcie("plan", *words, "--what-if", "replace M1 with z17")
        self.assert_said("124 functions on one port of NETA on 9175-new, which has only 123")
        self.zpcie("plan", *words, "--what-if", "add like NETA")
        self.assert_said("124 functions on one port of NETA on M1, which has only 63")

    def test_the_change_that_overfills_a_port_gets_the_note(self):
        words = site(*self.guests(62, 0.1, ["100", "110"], "B"),
                     *self.guests(2, 0.1, ["120", "130"], "Q"))
        for fits, overfills, later in (
                ("connect Q0 to 100", "connect Q1 to 100", "grow 1%"),
                ("move Q0 to 110", "move Q1 to 110", "balance"),
                ("new X 1 on NETA", "new Y 1 on NETA starting 2026-06-01", "new Z 1 on NETA")):
            self.zpcie("plan", *words, "--what-if", f"{fits}; {overfills}; {later}")
            self.assertEqual(re.findall(r"'(.*)': this takes (\d+) functions", self.said),
                             [(overfills, "64")])

    def test_no_change_is_blamed_for_functions_that_were_measured(self):
        words = site(*self.guests(64, 0.1, ["100", "110"], "B"))
        self.zpcie("plan", *words, "--what-if", "grow 1%")
        self.assertNotIn("functions on one port", self.said)
