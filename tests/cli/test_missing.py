"""Missing, late and renamed data: who is named, and who is not."""
from harness import Case
from histories import PAIR, day, history, site
from records import DAY, HOUR, block, iso, packed, smf_pcie, zos_function
from sites import sample, stored

SYSA = history("SYSA", 20, 200)


def growing(when):
    return 30 + (when - day(0)).days * 0.6


class Missing(Case):
    def systems(self, text):
        return "--systems", self.file(text)

    def named(self, *parts, options=(), status=0):
        return self.values("missing_systems", "plan", *site(*parts), "--fail-on", "missing",
                           *options, status=status)

    def test_a_silent_system_is_named_with_its_last_day_and_its_load(self):
        parts = SYSA, history("VM:A", 60, 100)
        self.assertEqual(self.named(*parts, status=4), ["VM"])
        self.assert_said("VM has sent no data since 14 April 2026, when it had 75% of the load")
        for row in self.rows("capacity", *site(*parts), "--fail-on", "watch"):
            self.assert_holds(row, status="ok", recent_pct=10.0, coverage_pct=50.0,
                              missing_systems="VM")
        document = self.report(*site(*parts), "--fail-on", "over,missing", status=4)
        self.assertNotIn("good", [row["severity"]
                                  for row in document["actions"] + document["answers"]])
        self.assertEqual([row["severity"] for row in document["findings"]
                          if "VM has sent" in row["finding"]], ["warning"])

    def test_only_a_notable_load_is_named_and_only_for_400_days(self):
        self.assertEqual(self.named(SYSA, history("VM:A", 1.1, 100), status=4), ["VM"])
        self.assertEqual(self.named(SYSA, history("VM:A", 1, 100)), [None])
        self.assertEqual(self.named(history("SYSA", 20, 429), history("SYSB", 9, 30), status=4),
                         ["SYSB"])
        self.assertEqual(self.named(history("SYSA", 20, 431), history("SYSB", 9, 30)), [None])

    def test_a_pool_of_which_all_users_are_silent_keeps_its_row(self):
        alone = history("SYSB", 9, 100, ["200", "210"], pnet_id="NETB")
        self.assertEqual(self.values("pnet_id advice missing_systems", "plan", *site(SYSA, alone)),
                         [("NETA", "none", None), ("NETB", "unknown", "SYSB")])
        self.assertRegex(self.report(*site(SYSA, alone))["actions"][0]["action"], "SYSB still runs")

    def test_a_system_whose_load_is_copied_at_the_end_is_named(self):
        self.assertEqual(self.named(SYSA, history("VM:A", 9, 199), status=4), ["VM"])
        self.assertEqual(self.named(SYSA, history("VM:A", 9, [*range(50), *range(60, 200)])),
                         [None])
        self.assertEqual(self.named(SYSA, history("VM:A", 9, 199),
                                    options=["--what-if", "remove VM"]), [None])

    def test_a_retired_system_is_not_copied_named_or_planned(self):
        parts = SYSA, history("VM:A", 60, 190)
        for date, recent, named in (("2026-07-14", 10, None), ("2026-07-20", 10, None),
                                    ("2026-09-01", 40, "VM"), ("2026-03-01", 40, "VM")):
            row, = self.rows("plan", *site(*parts), *self.systems(f"system;retired\nvm;{date}\n"))
            self.assert_holds(row, recent_pct=float(recent), missing_systems=named)
        self.assert_said("VM has data after its retired date")

    def test_a_wrong_systems_file_is_refused(self):
        for text, pattern in (("system,retired\nSYSA,03/04/2026\n", "line 2.*2026-04-15"),
                              ("system,formerly\nSYSA,sysa\n", "own name"),
                              ("system,machin\nSYSA,M\n", "machine, retired or formerly"),
                              ("system,retired\nA,2026-01-01\nA,2026-01-02\n", "contradicts")):
            self.zpcie("usage", stored(sample("SYSA", 0)), *self.systems(text), status=2)
            self.assert_said(pattern)

    def test_a_system_that_has_moved_or_whose_guests_have_is_not_missing(self):
        for old, new in ((history("SYSB", 40, 80),
                          history("SYSB", 40, range(80, 200), machine="M2")),
                         (history("VM1:A", 40, 80), history("VM2:A", 40, range(80, 200)) +
                          history("VM2:B", 1, 200))):
            self.assertEqual(set(self.named(SYSA, old, new)), {None})
            self.assertEqual(set(self.values("missing_systems", "timeline", *site(SYSA, old, new))),
                             {None})

    def test_a_recovery_system_is_stopped_between_its_runs(self):
        def judged(user, days):
            row = self.rows("capacity", *site(SYSA, history(user, 60, days)))[0]
            return row["current_peak_pct"], row["assumed_pct"] > 0, row.get("missing_systems")

        self.assertEqual(judged("SYSD", [10, 11, 60, 61]), (40, False, None))
        self.assert_said("SYSD seldom runs")
        self.assertEqual(judged("SYSD", [110, 111, 160, 161]), (40, False, None))
        for user, days in (("VM:A", [110, 111, 160, 161]), ("SYSD", [110, 160, 161, 162]),
                           ("SYSD", [133, 160])):
            self.assertEqual(judged(user, days), (40, True, user.partition(":")[0]))


class Slots(Case):
    def test_timeline_names_a_system_only_on_its_ports_and_from_its_first_data(self):
        parts = history("SYSA", 20, 12), history("VM:A", 10, [2, 3, 6, 7], ["100"])
        rows = self.values("start pchid missing_systems", "timeline", *site(*parts))
        self.assertEqual({(start[:10], pchid, names) for start, pchid, names in rows if names},
                         {(str(day(n)), "0x0100", "VM") for n in (4, 5, 8, 9, 10, 11)})
        self.assert_said("lack the load of VM")

    def test_compare_gives_the_lowest_coverage_of_each_side(self):
        parts = (history("SYSA", 20, 20), history("SYSB", 20, range(10, 20)),
                 history("VM1:A", 10, 20), history("VM2:B", 10, [*range(5, 10), *range(13, 20)]))
        columns = "zos_coverage_pct zvm_coverage_pct linux_coverage_pct"
        self.assertEqual(set(self.values(columns, "compare", *site(*parts))), {(100, 80, None)})
        self.assert_said(r"VM2 \(80%\)")
        self.assertIn(b"VM2 (80%)", self.zpcie("compare", *site(*parts), "-f", "html"))
        weeks = self.values("zvm_coverage_pct", "compare", *site(*parts), "--period", "1w",
                            "--metrics", "bytes_out")
        self.assertEqual([round(pct) for pct in weeks], [100, 57, 100])

    def test_a_guest_that_a_filter_chooses_may_rest_while_its_system_runs(self):
        parts = history("SYSA", 20, 20), history("VM:A", 9, 20), history("VM:B", 9, 5), history(
            "VM2:C", 9, 20)
        self.assertEqual(set(self.values("zvm_coverage_pct", "compare", *site(*parts), "--owner",
                                         "VTAM,B,C")), {100})

    def test_usage_warns_of_rows_that_an_edge_cuts(self):
        days = stored(*(sample("SYSA", 16 * HOUR + n * DAY, DAY, loads=24) for n in range(3)))
        for options, warns in ((["--every", "1d"], False), (["--shift", "tue-wed"], False),
                               (["--from", "2026-03-04"], False),
                               (["--shift", "08:00-17:00"], True),
                               (["--every", "1d", "--tz", "+02:00"], True),
                               (["--from", "2026-03-04T06:00"], True),
                               (["--to", "2026-03-04T06:00"], True)):
            self.zpcie("usage", days, *options)
            self.assertEqual("longer than" in self.said, warns, options)

    def test_smf_says_that_it_lost_records(self):
        lost = block(32, (0, 2, 32), (4, 1, 0x1E), (5, 1, 7), (6, 4, 65 * 6000),
                     (10, 4, packed(126062)), (14, 4, "SA01"), (20, 4, 23 * 360000),
                     (24, 4, packed(126061)))
        dump = smf_pcie(zos_function()) + lost
        self.zpcie("extract", dump, "-o", "extracts")
        for data in (dump, "extracts"):
            self.assertEqual(self.values("start", "convert", data, "--strict"), [iso(0)])
            self.assert_said("SA01 lost records from 2026-03-02 23:00 to 2026-03-03 01:05 local")


class NewNames(Case):
    def advice(self, *words):
        return self.values("machine pnet_id advice needed_by", "plan", *words)

    def test_a_renamed_system_is_planned_as_if_it_had_kept_its_name(self):
        whole = self.advice(*site(history("SYSA", growing, 84)))
        self.assertEqual(whole[0][2], "add")
        same_place = {"ports": ["100"], "pfid": "0x1"}, {"ports": ["110"], "pfid": "0x2"}
        parts = [history(name, lambda when: growing(when) / 2, days, **place)
                 for name, days in (("OLDA", 70), ("SYSA", range(70, 84))) for place in same_place]
        self.assertEqual(self.advice(*site(*parts)), whole)
        self.assert_said("OLDA goes on as SYSA from 2026-03-16")
        elsewhere = history("OLDA", growing, 70), history("SYSA", growing, range(70, 84))
        self.assertNotEqual(self.advice(*site(*elsewhere)), whole)
        self.assertEqual(self.advice(*site(*elsewhere), "--systems",
                                     self.file("system,formerly\nSYSA,olda\n")), whole)

    def test_what_shows_a_new_name(self):
        def hours(user, first, last, **columns):
            return [sample(user, hour * HOUR, bytes_out=1, **columns) for hour in range(first,
                                                                                        last)]

        def is_renamed(*later):
            rows = self.rows("capacity", stored(*hours("SYSB", 0, 99, pfid="0x9"), *later,
                                                *hours("OLDA", 0, 30, lpar="LP1", pfid="0x1")),
                             "--every", "1h", "--speed", 25)
            self.assertEqual(rows[0]["coverage_pct"] == 100, "goes on as" in self.said)
            return "goes on as" in self.said

        self.assertTrue(is_renamed(*hours("NEWA", 54, 99, lpar="LP1")))
        self.assertTrue(is_renamed(*hours("NEWA", 30, 99, pfid="0x1")))
        self.assertFalse(is_renamed(*hours("NEWA", 55, 99, lpar="LP1")))
        self.assertFalse(is_renamed(*hours("NEWA", 29, 99, lpar="LP1")))
        self.assertFalse(is_renamed(*hours("NEWA", 30, 99, lpar="LP2")))
        self.assertFalse(is_renamed(*hours("VM:A", 30, 99, lpar="LP1", pfid="0x1")))
        self.assertFalse(is_renamed(*hours("NEWA", 30, 99, lpar="LP1"),
                                    *hours("NEWB", 30, 99, pfid="0x1")))

    def moved(self, old, new, *others, machine="M2", ports=PAIR):
        rows = self.advice(*site(history("SYSA", growing, 70, pnet_id=old), *others, history(
            "SYSA", growing, range(70, 84), ports, machine=machine, pnet_id=new)))
        return next(row[2:] for row in rows if row[:2] == (machine, new))

    def test_a_network_keeps_its_history_under_a_new_name(self):
        kept = self.moved("NETA", "NETA")
        self.assertNotIn("goes on as", self.said)
        for old, options in (("OLD", {}), ("", {}), ("OLD", {"machine": "M1"}),
                             ("", {"machine": "M1", "ports": ["200", "210"]})):
            self.assertEqual(self.moved(old, "NETA", **options), kept, (old, options))
            self.assert_said(f"network {old or 'without a name'} of M1 goes on as NETA")

    def test_a_network_is_not_renamed_unless_one_name_goes_and_one_comes(self):
        other = {"ports": ["200", "210"], "pnet_id": "NETB"}
        for others in (history("SYSA", 1, 70, **other),
                       history("SYSA", 1, range(70, 84), machine="M2", **other),
                       history("SYSB", 1, 84, pnet_id="OLD"), history("SYSB", 1, 84, machine="M2")):
            self.moved("OLD", "NETA", others)
            self.assertNotIn("goes on as", self.said)

    def test_users_may_move_to_the_new_name_one_after_another(self):
        self.moved("OLD", "NETA", history("SYSB", 1, 40, pnet_id="OLD"),
                   history("SYSB", 1, range(40, 84), machine="M2"))
        self.assert_said("OLD of M1 goes on as NETA")
