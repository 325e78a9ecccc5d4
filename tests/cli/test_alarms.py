"""Every alarm in a record reaches the rows, so stored rows are judged as the raw data is."""
import random

from harness import Case
from records import (DAY, HOUR, MINUTE, block, drive_sample, iso, monitor, smf_machine, smf_pcie,
                     snapshot, vm_configuration, vm_event, vm_sample, vm_system, zos_function)
from sites import sample, stored

HEAD = vm_system() + vm_configuration()
DRIVE = vm_system() + vm_configuration(pfid=0x21, pchid=0x204, code=0x0B, owner="SYSTEM")
IN_ERROR, BLOCKED = 0xC0, 0x90


def running(first, last, step=MINUTE):
    return b"".join(vm_sample(at, sent=1000 * at) for at in range(first, last + 1, step))


def still(stopped, first, last, flags=0x80):
    return b"".join(vm_sample(at, sent=1000 * stopped, clock=stopped + HOUR, flags=flags)
                    for at in range(first, last + 1, MINUTE))


class Errors(Case):
    def spans(self, data):
        return self.values("start end status error_seen bytes_out", "convert", HEAD + data)

    def test_a_standstill_in_error_is_cut_at_the_even_hours(self):
        data = running(0, 1800, 1800) + still(1800, 1860, 5 * HOUR, IN_ERROR)
        self.assertEqual(self.spans(data), [
            (iso(0), iso(1800), "active", None, 1800000),
            (iso(1800), iso(2 * HOUR), "error", None, None),
            (iso(2 * HOUR), iso(4 * HOUR), "error", None, None),
            (iso(4 * HOUR), iso(5 * HOUR), "error", None, None)])

    def test_the_rows_do_not_depend_on_where_the_reading_began(self):
        for flags, status in ((0x80, "unmeasured"), (IN_ERROR, "error"), (BLOCKED, "blocked")):
            for first in (17 * MINUTE, 119 * MINUTE):
                self.assertEqual([row[:3] for row in self.spans(still(0, first, 6 * HOUR, flags))],
                                 [(iso(start), iso(end), status) for start, end in (
                                     (first, 2 * HOUR), (2 * HOUR, 4 * HOUR), (4 * HOUR,
                                                                               6 * HOUR))])

    def test_a_standstill_ends_a_row_when_it_turns_into_an_error(self):
        data = still(0, 0, 1800) + still(0, 1860, HOUR, IN_ERROR)
        self.assertEqual([row[:3] for row in self.spans(data)],
                         [(iso(0), iso(1800), "unmeasured"), (iso(1800), iso(HOUR), "error")])

    def test_a_block_that_catches_up_keeps_its_counts_and_the_error(self):
        data = running(0, 0) + still(0, 60, 300, IN_ERROR) + running(360, 420)
        self.assertEqual(self.spans(data), [(iso(0), iso(360), "active", "yes", 360000),
                                            (iso(360), iso(420), "active", None, 60000)])

    def test_an_error_that_no_interval_holds_gets_a_row(self):
        lasting, passing = vm_event(41, 90, extra=[(42, 1, IN_ERROR)]), vm_event(41, 90)
        self.assertEqual(self.spans(running(60, 60) + lasting),
                         [(iso(60), iso(90), "error", None, None)])
        self.assertEqual(self.spans(running(60, 60) + passing + vm_event(37, 100)),
                         [(iso(60), iso(90), "unmeasured", "yes", None)])
        self.assertEqual(self.spans(still(0, 60, 60, IN_ERROR)),
                         [(iso(60), iso(60), "error", None, None)])
        unread = b"".join(vm_sample(at, data_format=0x80, data=bytes(160), flags=IN_ERROR)
                          for at in (0, 60, 120))
        self.assertEqual(self.spans(unread), [(iso(0), iso(120), "error", None, None)])

    def test_a_log_that_was_not_read_is_no_error_by_itself(self):
        unread = b"".join(vm_sample(at, data_format=0x80, data=bytes(160)) for at in (0, 60, 120))
        self.assertEqual(self.spans(unread), [])

    def test_a_function_that_has_recovered_is_no_longer_watched(self):
        failed = HEAD + running(0, 1800) + still(1800, 1860, 3 * HOUR, IN_ERROR)
        self.zpcie("capacity", failed, "--speed", 25, "--fail-on", "watch", status=4)
        self.zpcie("capacity", failed + running(3 * HOUR + 60, 4 * HOUR), "--speed", 25,
                   "--fail-on", "watch")
        self.assertNotIn("unmeasured", self.said)


class Drives(Case):
    def test_a_joined_row_keeps_peaks_and_ends_with_a_warning(self):
        degrees = [-5, -9, -2, -7, 90, 85, 40, 38]
        data = DRIVE + b"".join(
            drive_sample(60 * i, celsius, 0x40 * (celsius > 80), min(max(i - 3, 0), 2),
                         pinned=[1, 2, 900, 3, 4, 5, 7, 6][i]) for i, celsius in enumerate(degrees))
        self.assertEqual(self.values("end critical_warning temperature_c temperature_peak_c "
                                     "too_hot_minutes pinned_pages pinned_pages_peak",
                                     "convert", data, "--every", "15m"),
                         [(iso(180), "0x00", -7, -2, 0, 3, 900),
                          (iso(300), "0x40", 85, 90, 2, 5, 5),
                          (iso(420), "0x00", 38, 40, 0, 6, 7)])

    def test_usage_adds_the_pinned_peaks_and_takes_the_highest_temperature(self):
        rows = stored(*(sample(user, hour * HOUR, pinned_pages=pages, temperature_c=celsius)
                        for user, hour, pages, celsius in (
                            ("VM:A", 0, 5, 30), ("VM:A", 1, 70, -3), ("VM:A", 2, 6, 31),
                            ("VM:B", 0, 300, 44), ("VM:B", 1, 1, 20), ("VM:B", 2, 2, 20))))
        peaks = "pinned_pages_peak temperature_peak_c"
        self.assertEqual(self.values(peaks, "usage", rows), [(70, 31), (300, 44)])
        for by in ("system", "adapter"):
            self.assertEqual(self.values(peaks, "usage", rows, "--by", by), [(370, 44)])
            self.assertEqual(self.values(peaks, "usage", rows, "--by", by, "--every", "2h"),
                             [(370, 44), (8, 31)])

    def judged(self, days_ago, **alarm):
        times = range(0, 30 * DAY + 1, HOUR)
        when = times[-1] - days_ago * DAY
        data = DRIVE + b"".join(drive_sample(
            at, warning=alarm.get("warning", 0) * (at == when),
            hot_minutes=9 + alarm.get("hot", 0) * (at >= when)) for at in times)
        return self.values("status reason", "capacity", data, "--every", "1h")[0]

    def test_a_warning_counts_for_28_days(self):
        self.assertEqual(self.judged(27, warning=0x08), ("watch", "drive: memory backup failed"))
        self.assertEqual(self.judged(0, warning=0x20), ("watch", "drive: serious media errors"))
        self.assertEqual(self.judged(27, hot=1), ("watch", "drive: too hot"))
        self.assertNotEqual(self.judged(29, warning=0x08, hot=1)[0], "watch")

    def test_a_warning_in_the_first_sample_is_not_lost(self):
        data = DRIVE + drive_sample(0, warning=0x10) + drive_sample(60) + drive_sample(120)
        self.assertEqual(self.values("critical_warning", "convert", data), ["0x10", "0x00"])


class Flags(Case):
    def test_the_inventory_has_a_word_for_each_flag(self):
        zos = smf_pcie(zos_function(states=0xA0004000))
        for data, expected in (
                (HEAD + vm_sample(60, flags=0xC2),
                 ("yes", "configured permanent_error initialized")),
                (HEAD + vm_sample(60, flags=0x95) + vm_event(40, 70),
                 ("no", "configured blocked wrongly_enabled queued_for_deletion")),
                (HEAD + vm_event(38, 5) + vm_event(41, 9, extra=[(42, 1, 0x20)]), ("yes", "error")),
                (zos, (None, "allocated error reallocated")), (snapshot(0), (None, None))):
            self.assertEqual(self.values("enabled state", "inventory", data), [expected])

    def test_the_inventory_of_a_drive_and_of_a_network_device(self):
        identity = block(96, (84, 2, 273 + 70), (86, 2, 273 + 85))
        drive = monitor(1, 27, 0, 240, (20, 4, 0x21), (75, 1, 0x0B), (140, 2, 144), (142, 2, 96),
                        (144, 96, identity))
        devices = b"".join(monitor(1, 19, 0, 368, (20, 2, kind), (160, 1, kind)) for kind in (0, 5))
        rows = self.rows("inventory", vm_system() + drive + drive_sample(60) + devices)
        self.assert_holds(rows[0], power_on_hours=1234, error_log_entries=7,
                          warning_temperature_c=70, critical_temperature_c=85)
        self.assertEqual([row.get("osa_subtype") for row in rows], [None, None, "osx"])

    def test_dump_names_the_bits_and_the_time(self):
        self.assert_holds(self.rows("dump", drive_sample(61, warning=0x50, flags=0x22))[0],
                          time=iso(61), IODPAC_RPCICFLG_BITS="RPCIERR RPCIINIT",
                          IODPAC_VPCIFC_BITS=None, IODPAC_LSHCRITW_BITS="LSHCRTTM LSHCRTRO")
        table = self.zpcie("dump", smf_pcie(zos_function(), at=900), "-f", "csv").decode()
        self.assertIn(f",R749FLAG_BITS,networks_valid type_valid,{iso(900)}\n", table)


def episodes(chance, steps, kinds):
    """A state for each step: mostly `ok`, with stretches of the other kinds."""
    states = []
    while len(states) < steps:
        states += ["ok"] * chance.randint(1, steps)
        states += [chance.choice(kinds)] * chance.choice([1, 2, 5, 40, steps])
    return states[:steps]


def random_counters(chance, times, kinds):
    """For each time: the state, the block's clock, and the bytes sent."""
    clock, sent, rate = HOUR, 0, chance.choice([1e8, 1.2e9, 2.4e9])
    for at, state in zip(times, episodes(chance, len(times), kinds)):
        if state not in ("still", "failed"):
            clock, sent = at + HOUR, 0 if state == "reset" else sent + round(rate * times.step)
        yield at, state, clock, sent


def random_site(chance):
    """Eight hours of three platforms on two cards, and of a drive."""
    times = range(chance.randrange(60), 8 * HOUR, 3 * MINUTE)
    vm, linux, zos = [DRIVE], [], []
    for card in (0, 1):
        vm.append(vm_configuration(0, 0x11 + card, 0x140 + card))
        for at, state, clock, sent in random_counters(
                chance, times, ["still", "failed", "flagged", "reset", "event"]):
            vm.append(vm_sample(at, pfid=0x11 + card, clock=clock, sent=sent,
                                flags=IN_ERROR if state in ("failed", "flagged") else 0x80))
            if state == "event":
                vm.append(vm_event(41, at + 7, 0x11 + card,
                                   extra=[(42, 1, chance.choice([0x80, IN_ERROR]))]))
        linux += [snapshot(at, sent // 9, samples=clock, tod=f"{clock * 4096 * 10**6:x}", loads=0,
                           function_id=f"0x2{card}", pchid=f"0x014{card}")
                  for at, _, clock, sent in random_counters(chance, times, ["still", "reset"])]
    hot = 0
    for at, state in zip(times, episodes(chance, len(times), ["warning", "hot", "ok"])):
        hot += state == "hot"
        vm.append(drive_sample(at, warning=0x10 * (state == "warning"), hot_minutes=hot))
    for at, *states in zip(range(0, 8 * HOUR, 300),
                           *(episodes(chance, 96, ["failed", "partly"]) for _ in (0, 1))):
        zos.append(smf_pcie(*(zos_function(
            1 + card, 0x140 + card, milliseconds=300000, loads=0,
            states=0x80000000 if state == "ok" else 0xA0000000, sent=10**11 * (state != "failed"),
            error_ms={"ok": 0, "partly": 9000, "failed": 300000}[state])
            for card, state in enumerate(states)), at=at, seconds=300))
    return b"".join(vm), b"".join(linux), smf_machine() + b"".join(zos)


class Promise(Case):
    def verdict(self, *inputs):
        document = self.report(*inputs, "--speed", 25)
        ports = [(row["pchid"], row["status"], row.get("reason")) for row in document["capacity"]]
        alarm = 4 if any(status in ("over", "watch") for _, status, _ in ports) else 0
        self.zpcie("capacity", *inputs, "--speed", 25, "--fail-on", "watch", status=alarm)
        return (ports, [(row["advice"], row.get("what_if")) for row in document["plan"]],
                sorted((row["kind"], row["severity"], row.get("pfid", ""))
                       for row in document["findings"] if row["kind"] in ("error", "wear")))

    def test_stored_rows_are_judged_as_their_records_are(self):
        seen = set()
        for seed in range(12):
            files = [self.file(data) for data in random_site(random.Random(seed))]
            expected = self.verdict(*files)
            seen |= {status for _, status, _ in expected[0]} | {expected[1][0][0]}
            for form, joining in (("csv", []), ("json", []), ("jsonl", ["--every", "15m"]),
                                  ("csv", ["--every", "15m"])):
                rows = self.zpcie("convert", *files, "-f", form, *joining)
                self.assertEqual(self.verdict(self.file(rows)), expected, (seed, form, joining))
        self.assertLessEqual({"over", "watch", "ok", "repair", "add"}, seen)
