"""`timeline`, and the calendar periods of `usage`."""
from harness import Case
from sites import PERCENT, WEEK, rows, sample, site, stored


class PeriodsAndPeaks(Case):
    def test_calendar_months_and_combined_groups(self):
        data, *_ = site(rows("VM:G1", 0x100, 1), rows("VM:G2", 0x100, 2, machine="M2"))
        self.assertEqual(
            self.values("start owner bytes_out", "usage", data, "--every", "1mo", "--tz", "+02:00",
                        "--by", "system,owner", "--machine", "m2"),
            [("2026-02-28T22:00:00.000Z", "G2", 2 * PERCENT * (29 * 24 + 14)),
             ("2026-03-31T22:00:00.000Z", "G2", 2 * PERCENT * (5 * WEEK - 29 * 24 - 14))])

    def test_who_caused_the_peaks(self):
        words = site(rows("SYSA", 0x100, 10),
                     rows("VM:G1", 0x100, lambda hour: {3: 30, 4: 40, 100: 15}.get(hour, 0)))
        self.assertEqual(
            self.values("utilization_pct top_user top_user_pct", "timeline", *words, "--peaks", 2),
            [(50, "VM:G1", 80), (25, "VM:G1", 60)])

    def test_by_user_each_has_its_part_of_the_port(self):
        data = stored(sample("SYSA", 0, bytes_in=30 * PERCENT, bytes_out=4 * PERCENT),
                      sample("VM:A", 0, 1800, bytes_in=2 * PERCENT, bytes_out=8 * PERCENT),
                      sample("VM:B", 0, loads=1), sample("SYSA", 3600, bytes_in=0,
                                                         bytes_out=PERCENT))
        self.assertEqual(
            self.values("user utilization_pct mb_in_per_s mb_out_per_s", "timeline", data, "--by",
                        "user", "--every", "1h", "--speed", 25),
            [("SYSA", 30, 937.5, 125), ("VM:A", 2, 62.5, 250), ("VM:B", None, None, None),
             ("SYSA", 1, 0, 31.25)])
