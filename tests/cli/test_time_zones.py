"""zpcie's reading of the tz database, against Python's."""
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from harness import Case

ZONES = ("Europe/Berlin America/New_York Australia/Lord_Howe Europe/Dublin America/Santiago "
         "America/Nuuk Africa/Casablanca Asia/Kathmandu US/Pacific Etc/GMT-14").split()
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

    def test_other_files_are_no_zones(self):
        for name in ("Europe", "zone.tab", "Mars/Olympus", "../../../etc/passwd"):
            self.zpcie("usage", ROWS, "--tz", name, status=2)
