"""zpcie's reading of the tz database, against Python's."""
import struct
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from harness import Case

ZONES = ("Europe/Berlin America/New_York Australia/Lord_Howe Europe/Dublin America/Santiago "
         "America/Nuuk Africa/Casablanca Asia/Kathmandu US/Pacific CET Etc/GMT-14").split()
NOONS = [datetime(year, 1, 1, 12, tzinfo=timezone.utc) + timedelta(days=day)
         for year in (1985, 2026, 2041) for day in range(365)]
ROWS = ("platform,system,pfid,start,end,seconds,loads,schema_version\n" + "".join(
    f"zos,S,0x1,{noon:%FT%TZ},{noon:%FT%TZ},1,1,1\n" for noon in NOONS)).encode()


class TimeZones(Case):
    def test_days_begin_when_they_should_with_the_systems_rules_or_without(self):
        for name in ZONES:
            midnights = (noon.astimezone(ZoneInfo(name)).replace(hour=0, minute=0)
                         for noon in NOONS)
            expected = [f"{midnight.astimezone(timezone.utc):%FT%T}.000Z" for midnight in midnights]
            for env in ({}, {"TZDIR": "absent"}):
                found = self.values("start", "usage", ROWS, "--every", "1d", "--tz", name, env=env)
                self.assertEqual(set(found) ^ set(expected), set(), name)

    def offsets(self, rule, *dates):
        """In minutes, at the start of each date, under a zone that has only this rule."""
        table = b"TZif2" + bytes(15) + struct.pack(">6l", 0, 0, 0, 0, 1, 1) + bytes(7)
        self.file(table + table + f"\n{rule}\n".encode(), "zones/Test")
        rows = "platform,system,pfid,start,end,seconds,loads,schema_version\n" + "".join(
            f"zos,S,0x1,{date}T00:30,{date}T00:31,1,1,1\n" for date in dates)
        starts = self.values("start", "convert", rows.encode(), "--tz", "Test",
                             env={"TZDIR": "zones"})
        return [(datetime.fromisoformat(f"{date}T00:30Z") - datetime.fromisoformat(start))
                / timedelta(minutes=1) for date, start in zip(dates, starts, strict=True)]

    def test_rules_by_day_of_the_year(self):
        days = [f"{year}-03-0{day}" for year in (2027, 2028) for day in (1, 2, 3)]
        # J60 is always 1 March. Counted from 0, day 60 is 2 March, and in a leap year 1 March.
        self.assertEqual(self.offsets("AAA-1BBB,J60/12,J300", *days), [60, 120, 120] * 2)
        self.assertEqual(self.offsets("AAA-1BBB,60/12,300", *days), [60, 60, 120, 60, 120, 120])
        self.assertEqual(self.offsets("<-03>3<-02>,J300,J32/12", "2027-02-01", "2027-02-02",
                                      "2027-11-01"), [-120, -180, -120])
        self.assertEqual(self.offsets("EST5EDT,0/0,J365/25", "2027-01-01", "2027-07-01",
                                      "2027-12-31"), [-240] * 3)

    def test_the_built_in_copy_stands_in_for_a_file_that_cannot_be_read(self):
        self.file("TZif9 of a later kind", "zones/Europe/Berlin")
        words = ("usage", ROWS, "--every", "1d", "--tz", "Europe/Berlin")
        self.assertEqual(self.zpcie(*words, env={"TZDIR": "zones"}), self.zpcie(*words))

    def test_other_files_are_no_zones(self):
        for name in ("Europe", "zone.tab", "Mars/Olympus", "../../../etc/passwd"):
            self.zpcie("usage", ROWS, "--tz", name, status=2)
