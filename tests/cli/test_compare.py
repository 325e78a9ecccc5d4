"""The comparison by network and period, its further columns, and its page."""
import json
import re

from harness import Case
from records import DAY, HOUR, iso
from sites import PERCENT, sample, stored

MB = 10**6
EXPRESS = {"type": "network_express", "pchid": "0x0200", "machine": "M2"}


class Comparison(Case):
    def metrics(self, *samples, words=()):
        rows = self.rows("compare", stored(*samples), "--every", "1h", *words)
        return {row["metric"]: row for row in rows}

    def document(self, *samples, words=()):
        self.zpcie("compare", stored(*samples), "--every", "1h", *words, "-o", "page.html")
        self.page = (self.folder / "page.html").read_text()
        return json.loads(re.search(r'id="document">(.*?)</script>', self.page, re.S)[1])

    def test_a_network_joins_both_kinds_of_card_on_all_machines(self):
        data = stored(
            sample("SYSA", 0, bytes_out=30), sample("VM:A", 0, bytes_out=10, **EXPRESS),
            sample("SYSB", 0, bytes_out=7, pnet_id="NETB", pchid="0x0110"),
            sample("SYSC", 0, bytes_out=5, type="ism", pchid="0x07E0"))
        self.assertEqual(
            self.values("type pnet_id zos_total zvm_total zvm_share_pct", "compare", data,
                        "--every", "1h", "--by", "network"),
            [("ethernet", "NETA", 30, 10, 25), ("ethernet", "NETB", 7, None, None),
             ("ism", "NETA", 5, None, None)])

    def test_a_period_follows_the_clock_of_the_zone(self):
        # 20:00 in UTC is on the next day at +05:00.
        data = stored(*(sample(user, hour * HOUR, bytes_out=amount)
                        for hour, zos, zvm in ((0, 90, 10), (12, 60, 40), (24, 20, 80))
                        for user, amount in (("SYSA", zos), ("VM:A", zvm))))
        for zone, expected in (("UTC", [(iso(-8 * HOUR), 25), (iso(16 * HOUR), 80)]),
                               ("+05:00", [(iso(-13 * HOUR), 10), (iso(11 * HOUR), 60)])):
            self.assertEqual(self.values("period_start zvm_share_pct", "compare", data, "--every",
                                         "1h", "--period", "1d", "--tz", zone), expected)
        self.assertEqual(self.values("period_start", "compare", data, "--every", "1h"), [None])

    def test_a_migration_shows_in_months_in_which_one_side_is_alone(self):
        data = stored(sample("SYSA", 0, bytes_out=50), sample("SYSA", 31 * DAY, bytes_out=30),
                      sample("VM:A", 31 * DAY, bytes_out=20),
                      sample("VM:A", 62 * DAY, bytes_out=55))
        self.assertEqual(self.values("zos_total zvm_total zvm_share_pct", "compare", data,
                                     "--every", "1h", "--period", "1mo"),
                         [(50, None, None), (30, 20, 40), (None, 55, None)])

    def test_only_functions_with_data_in_the_window_are_counted(self):
        loads = self.metrics(*(sample(user, hour * HOUR, loads=1) for user, hour in (
            ("EARLY", 0), ("SYSA", 1), ("VM:A", 1), ("BETWEEN", 2), ("SYSB", 3), ("VM:A", 3),
            ("VM:LATE", 4))))["loads"]
        self.assert_holds(loads, zos_functions=2, zvm_functions=1)

    def test_a_wrong_period_says_what_is_expected(self):
        self.zpcie("compare", stored(sample("SYSA", 0)), "--period", "2h", status=2)
        self.assert_said("1mo")

    def test_packets_come_from_the_rows_that_count_both(self):
        rows = self.metrics(
            sample("SYSA", 0, bytes_in=3000, packets_in=10, bytes_out=9000, packets_out=6),
            sample("SYSB", 0, bytes_in=10**6, bytes_out=10**6),
            sample("VM:A", 0, bytes_in=800, packets_in=8, bytes_out=0, packets_out=0))
        self.assert_holds(rows["bytes_in"], zos_packet_bytes=300, zvm_packet_bytes=100)
        self.assert_holds(rows["bytes_out"], zos_packet_bytes=1500, zvm_packet_bytes=None)
        self.assert_holds(rows["packets_in"], zos_packet_bytes=None)

    def test_peaks_that_coincide_and_peaks_that_do_not(self):
        rows = self.metrics(*(
            sample(user, hour * HOUR, bytes_in=received * HOUR, bytes_out=sent * HOUR)
            for user, loads in (("SYSA", ((1, 10), (6, 2), (2, 7))),
                                ("VM:A", ((1, 1), (4, 6), (3, 5))))
            for hour, (received, sent) in enumerate(loads)))
        self.assert_holds(rows["bytes_in"], combined_peak=10, combined_peak_time=iso(HOUR),
                          coincidence_pct=100)
        self.assert_holds(rows["bytes_out"], combined_peak=12, combined_peak_time=iso(2 * HOUR),
                          coincidence_pct=75)

    def test_no_combined_peak_without_a_common_window(self):
        rows = self.metrics(sample("SYSA", 0, bytes_out=5), sample("VM:A", DAY, bytes_out=5))
        self.assert_holds(rows["bytes_out"], combined_peak=None, coincidence_pct=None)

    def test_the_share_of_the_link_needs_its_speed(self):
        samples = (sample("SYSA", 0, bytes_in=4 * PERCENT, bytes_out=10 * PERCENT, loads=9),
                   sample("VM:A", 0, bytes_in=20 * PERCENT, bytes_out=PERCENT, loads=9))
        for speed, factor in ((25, 1.0), (10, 2.5)):
            rows = self.metrics(*samples, words=("--by", "adapter", "--speed", speed))
            self.assert_holds(rows["bytes_in"], zos_link_pct=4 * factor, zvm_link_pct=20 * factor)
            self.assert_holds(rows["bytes_out"], zos_link_pct=10 * factor, zvm_link_pct=factor)
            self.assert_holds(rows["loads"], zos_link_pct=None)
        self.assert_holds(self.metrics(*samples, words=("--by", "adapter"))["bytes_in"],
                          zos_link_pct=None)

    def test_usage_gives_the_operations_for_each_mb_of_the_rows_that_count_both(self):
        data = stored(
            sample("SYSA", 0, loads=40, stores=8, store_blocks=2, refreshes=1, bytes_in=MB,
                   bytes_out=3 * MB),
            sample("SYSA", HOUR, loads=9000, stores=9000), sample("VM:A", 0, loads=5))
        self.assertEqual(
            self.values("system loads_per_mb stores_per_mb store_blocks_per_mb refreshes_per_mb",
                        "usage", data, "--by", "system"),
            [("SYSA", 10, 2, 0.5, 0.25), ("VM", None, None, None, None)])

    def test_a_table_keeps_or_drops_both_sides_together_at_any_width(self):
        data = self.file(stored(*(sample(user, 0, loads=10**9, bytes_out=10**12, packets_out=10**9)
                                  for user in ("SYSA", "VM:A"))))
        kept = set()
        for width in range(20, 220, 9):
            table = self.zpcie("compare", data, "--every", "1h", env={"COLUMNS": str(width)})
            names = set(table.decode().splitlines()[0].split()) - {"zvm_share"}
            sides = [{name[4:] for name in names if name.startswith(side)} for side in ("zos_",
                                                                                        "zvm_")]
            self.assertEqual(*sides, width)
            kept.add(len(names))
        self.assertGreater(len(kept), 3)

    def test_the_page_has_hours_shares_and_users(self):
        chart, = self.document(*(
            row for day in range(3) for hour in range(2) for row in (
                sample("SYSA", day * DAY + hour * HOUR, bytes_in=0,
                       bytes_out=(30 + 30 * hour) * HOUR),
                sample("VM:A", day * DAY + hour * HOUR, bytes_in=10 * day * HOUR, bytes_out=0,
                       **EXPRESS),
                sample("VM:B", day * DAY + hour * HOUR, bytes_in=5 * HOUR, bytes_out=0, **EXPRESS))
        ), words=("--tz", "+01:00"))["charts"]["types"]
        self.assertEqual(chart["title"], "Ethernet NETA")
        self.assertEqual(chart["zos"]["hours"][8:12], [None, 30, 60, None])
        self.assertEqual(chart["zvm"]["hours"][8:12], [None, 15, 15, None])
        self.assertEqual([round(share) for _, share in chart["shares"]], [10, 25, 36])
        self.assertEqual([(user["name"],
                           round(user["share_pct"])) for user in chart["zvm"]["users"]],
                         [("VM:A", 67), ("VM:B", 33)])
        self.assertIn("only 6 hours of data in common", self.page)

    def test_an_hour_does_not_stand_for_a_day_among_the_shares(self):
        chart, = self.document(*(sample(user, hour * HOUR, bytes_out=9) for hour in range(41)
                                 for user in ("SYSA", "VM:A")))["charts"]["types"]
        self.assertEqual(len(chart["shares"]), 2)

    def test_the_observations_name_the_instructions_and_the_larger_side(self):
        self.document(
            sample("SYSA", 0, DAY, loads=600, stores=100, bytes_in=0, bytes_out=100 * MB,
                   packets_out=10**5),
            sample("VM:A", 0, DAY, loads=100, stores=55, bytes_in=0, bytes_out=50 * MB,
                   packets_out=10**5))
        self.assertIn("z/VM does 2 PCI loads for each MB and z/OS 6, a factor of 3.", self.page)
        self.assertNotIn("PCI stores for each MB", self.page)
        self.assertIn("sent has 500 bytes for z/VM and 1000 for z/OS", self.page)

    def test_the_page_of_one_platform_says_so_and_shows_that_side(self):
        chart, = self.document(sample("VM:A", 0, bytes_out=HOUR))["charts"]["types"]
        self.assertEqual((chart["zvm"]["values"], chart["zos"]["values"]), ([1], []))
        self.assertIn("There is data only from z/VM, and a comparison needs both", self.page)

    def test_any_other_command_writes_a_plain_page_with_its_table(self):
        data = self.file(stored(sample("SYSA", 0, bytes_out=5, owner="<A&B>")))
        for name in ("convert", "usage"):
            self.zpcie(name, data, "--columns", "owner,bytes_out", "-o", "page.html")
            self.assertRegex((self.folder / "page.html").read_text(),
                             r"(?s)^<!DOCTYPE html>.*<table.*>&#60;A&#38;B&#62;<.*</html>")
