"""Measurement blocks that stand still, on z/VM and Linux."""
from harness import Case
from records import (DAY, HOUR, MINUTE, TOD_SECOND, iso, snapshot, vm_configuration, vm_event,
                     vm_sample, vm_system)

GBPS = 10**9 // 8
WEEK = 7 * DAY


def on_linux(at, block_time, rate=1, pfid=0x11, pchid=0x140, **more):
    """A snapshot whose block was last updated at `block_time`."""
    return snapshot(at, block_time * rate, function_id=hex(pfid), pchid=hex(pchid),
                    samples=block_time, loads=block_time,
                    tod=f"{(block_time + HOUR) * TOD_SECOND:x}", **more)


def on_zvm(at, block_time, rate=1, pfid=0x11, pchid=0x140):
    head = vm_system() + vm_configuration(pfid=pfid, pchid=pchid) if at == 0 else b""
    return head + vm_sample(at, block_time, pfid, clock=block_time + HOUR, sent=block_time * rate)


def history(platform, block_time, end, step=5 * MINUTE, **function):
    return b"".join(platform(at, block_time(at), **function) for at in range(0, end + 1, step))


class Rows(Case):
    def assert_rows(self, block_time, end, *expected):
        """Each is the first and last minute, and the bytes or None."""
        wanted = [(iso(first * MINUTE), iso(last * MINUTE), sent,
                   "unmeasured" if sent is None else "active") for first, last, sent in expected]
        for platform in (on_linux, on_zvm):
            rows = self.values("start end bytes_out status", "convert",
                               history(platform, block_time, end * MINUTE))
            self.assertEqual(rows, wanted, platform.__name__)

    def test_ten_minutes_are_only_stale(self):
        self.assert_rows(lambda at: min(at, 300), 15, (0, 5, 300))
        self.assertEqual(self.said, "")

    def test_longer_is_unmeasured_until_the_last_sample(self):
        self.assert_rows(lambda at: min(at, 300), 20, (0, 5, 300), (5, 20, None))
        self.assert_said("0x00000011 of ZVM01 was unmeasured for 0.3 hours between "
                         "2026-03-02 08:05 and 2026-03-02 08:20")

    def test_a_long_standstill_gives_rows_of_two_hours(self):
        self.assert_rows(lambda at: 0, 300, (0, 120, None), (120, 240, None), (240, 300, None))

    def test_a_block_that_catches_up_covers_the_time(self):
        self.assert_rows(lambda at: at if at >= 1800 else 0, 35, (0, 30, 1800), (30, 35, 300))

    def test_after_two_hours_it_is_too_late_for_that(self):
        self.assert_rows(lambda at: at if at >= 3 * HOUR else 0, 185,
                         (0, 120, None), (120, 180, None), (180, 185, 300))

    def test_a_block_that_goes_on_where_it_stopped_does_not(self):
        self.assert_rows(lambda at: max(at - 1500, 0), 35, (0, 30, None), (30, 35, 300))

    def test_counters_that_start_again_end_it(self):
        self.assert_rows(lambda at: 5000 if at < 1800 else at - 1800, 35,
                         (0, 30, None), (30, 35, 300))

    def test_it_ends_with_the_last_sample_before_a_detach_or_a_silence(self):
        still = history(on_zvm, lambda at: 0, 900)
        for rest in (vm_event(37, 1000) + on_zvm(1200, 0), on_zvm(5 * HOUR, 0)):
            self.assertEqual(self.values("start end", "convert", still + rest),
                             [(iso(0), iso(900))])

    def test_rows_stay_in_order_and_have_no_counts(self):
        data = b"".join(on_linux(at + pfid, min(at, pfid * 600), pfid=pfid)
                        for pfid in (1, 2, 3, 50) for at in range(0, 8 * HOUR, 7 * MINUTE))
        rows = self.rows("convert", data)
        self.assertEqual([row["start"] for row in rows], sorted(row["start"] for row in rows))
        for row in rows:
            self.assertEqual({"seconds", "loads", "bytes_in"} & row.keys() == set(),
                             row["status"] == "unmeasured")
        self.assertEqual(self.zpcie("convert", self.zpcie("convert", data)),
                         self.zpcie("convert", data))

    def test_sums_and_means_leave_the_time_out(self):
        data = history(on_linux, lambda at: min(at, HOUR), 3 * HOUR, rate=10**6)
        self.assertEqual(self.values("seconds mb_out_per_s", "usage", data), [(HOUR, 1)])
        self.assertEqual(self.values("linux_mean", "compare", data)[-1], 10**6)


class Planning(Case):
    """Six weeks on two cards of 10 Gb/s. The block of 0x12 stands still for the last week."""

    def site_with(self, platform, *more, stops=5 * WEEK):
        return (history(platform, lambda at: at, 6 * WEEK, HOUR, rate=GBPS),
                history(platform, lambda at: min(at, stops), 6 * WEEK, HOUR, rate=3 * GBPS,
                        pfid=0x12, pchid=0x17C), *more, "--every", "1h", "--speed", 10)

    def test_the_time_is_filled_and_the_card_stays_a_spare(self):
        for platform in (on_linux, on_zvm):
            *raw, every, hour, speed, ten = self.site_with(platform)
            for inputs in (raw, [self.zpcie("convert", *raw, "--every", "1h")]):
                words = (*inputs, every, hour, speed, ten)
                self.assertCountEqual(
                    self.values("pchid status recent_pct failover_peak_pct assumed_pct",
                                "capacity", *words),
                    [("0x017C", "ok", 30, 40, 25), ("0x0140", "ok", 10, 40, 0)])
                self.assertEqual(self.values("advice", "plan", *words), ["none"])

    def test_another_function_of_the_user_on_that_port_does_not_hide_it(self):
        other = history(on_linux, lambda at: at, 6 * WEEK, HOUR, rate=GBPS // 2, pfid=0x13,
                        pchid=0x17C)
        site = self.site_with(on_linux, other, stops=WEEK + DAY)
        self.assertIn(("0x017C", 35), self.values("pchid recent_pct", "capacity", *site))

    def test_a_function_that_was_never_measured_has_an_unknown_load(self):
        rows = self.values("pchid status recent_pct stranded_users", "capacity",
                           *self.site_with(on_linux, stops=0))
        self.assertCountEqual(rows, [("0x0140", "ok", 10, None), ("0x017C", "unknown", None, None)])

    def test_the_report_names_the_function_and_the_time(self):
        self.assertIn(b"function 0x00000012 of lnx1 was unmeasured for 168 hours between "
                      b"2026-04-06 08:00 and 2026-04-13 08:00",
                      self.zpcie("report", *self.site_with(on_linux), "-f", "json", "-o", "-"))
