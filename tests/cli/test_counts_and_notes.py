"""What a run says of its input: the summary's counts, and the notes."""
import json

from harness import Case
from records import (DAY, HOUR, block, iso, monitor, smf_machine, smf_pcie, snapshot, type_data,
                     vm_configuration, vm_event, vm_sample, vm_system, zos_function)
from sites import rows, sample, site, stored

HEAD = vm_system() + vm_configuration()


class Summary(Case):
    def test_each_count(self):
        dump = smf_machine() + smf_pcie(zos_function())
        samples = HEAD + monitor(0, 2, 0, 24) + vm_sample(0) + vm_sample(60) + vm_sample(120)
        inputs = (dump, dump, smf_pcie(zos_function(loads=1), at=60, seconds=60), samples, samples,
                  dump + b"\1" * 100, b"junk")
        for jobs in (1, 3):
            summary = json.loads(
                self.zpcie("convert", *inputs, "-f", "json", "--jobs", jobs, status=3))["summary"]
            self.assertEqual(
                summary, {
                    "inputs": 6,
                    "unreadable_inputs": 1,
                    "records": 19,
                    "pcie_records": 10,
                    "skipped_records": 2,
                    "damaged": 1,
                    "bytes_lost": 100,
                    "duplicates": 2 + 1 + 3
                })
            self.assert_said("5 duplicate samples(?s:.*)1 z/OS row overlapped")

    def test_the_times_that_smf_wrote(self):
        dump = b"".join(smf_pcie()[:6] + block(4, (0, 4, hundredths)) + smf_pcie()[10:]
                        for hundredths in (720000, 360000))
        self.assertEqual(self.values("first_written last_written", "info", dump),
                         [("2026-03-02 01:00", "2026-03-02 02:00")])

    def test_other_smf_is_listed_by_the_ids_of_its_systems(self):
        dump = b"".join(
            block(30, (0, 2, 30), (4, 2, 0x1E1E), (10, 4, 0x0126061F), (14, 4, name))
            for name in ("SYSB", "SYSA"))
        self.assertEqual(self.values("systems", "info", dump), ["SYSA SYSB"])


class Notes(Case):
    def test_why_there_are_no_rows(self):
        for data, said, unsaid in ((HEAD, "enable the monitor's I/O domain", "RMF|Linux"),
                                   (snapshot(0, samples=None), "only while a driver uses it",
                                    "RMF|z/VM"), (HEAD + vm_sample(0), "needs two fresh samples",
                                                  "I/O domain")):
            self.assertEqual(self.rows("convert", data), [])
            self.assert_said(said)
            self.assertNotRegex(self.said, unsaid)
        self.rows("convert", smf_machine() + b"\1" * 50, status=3)
        self.assert_said("what could be read has no PCIe measurements\n")

    def test_counts_in_notes(self):
        self.rows(
            "convert",
            vm_system()
            + b"".join(vm_sample(60 * n, loads) for n, loads in enumerate((5, 1, 2, 3, 0))))
        self.assert_said("gave 2 new baselines(?s:.*)found for 2 z/VM rows")
        self.rows("convert",
                  HEAD + vm_sample(0, 5) + vm_system(ipl=2) + vm_sample(60, 1) + vm_sample(120, 2))
        self.assertEqual(self.said, "")

    def test_the_first_ten_functions_are_named_and_the_rest_counted(self):
        still = b"".join(snapshot(at, function_id=hex(pfid), samples=0, loads=0, tod="1")
                         for pfid in range(13) for at in (0, 5400))
        self.rows("convert", still)
        self.assertEqual(self.said.count("unmeasured for 1.5 hours"), 10)
        self.assert_said("3 more functions were unmeasured")
        self.rows("convert", smf_pcie(*(zos_function(pfid, sent=10**17) for pfid in range(12))))
        self.assertEqual(self.said.count("no hardware can reach"), 10)
        self.assert_said("2 more functions have impossible figures")

    def test_the_first_ports_with_missing_data_are_named_and_the_rest_counted(self):
        pchids = range(0x100, 0x100 + 4 * 13, 4)
        self.rows("capacity", *site(*(rows(user, pchid, 10, hours) for pchid in pchids
                                      for user, hours in (("SYSA", range(8)), ("SYSB", (0, 7))))))
        self.assertEqual(self.said.count("only 25% of the slots"), 10)
        self.assert_said(": 3 more ports lack data")

    def test_figures_are_doubted_by_the_time_that_was_measured(self):
        """A function that was there for a minute of its hour cannot have sent for all of it."""
        def is_counted(seconds, **columns):
            row = {**sample("SYSA", 0, **columns), "seconds": seconds}
            other = sample("SYSB", 0, bytes_out=1)
            return self.values("system", "usage", stored(row, other), "--by", "system") != ["SYSB"]

        a_minute_at_800_gbps = 60 * 10**11
        self.assertTrue(is_counted(3600, bytes_out=a_minute_at_800_gbps))
        self.assertFalse(is_counted(60, bytes_out=a_minute_at_800_gbps))
        self.assertFalse(is_counted(10**6, bytes_out=60 * a_minute_at_800_gbps))
        self.assertTrue(is_counted(3600, bytes_out=0, error_ms=60000))
        self.assertFalse(is_counted(60, bytes_out=0, error_ms=60000))

    def test_the_times_in_messages(self):
        self.rows("convert", smf_pcie(zos_function(), at=900, piece=(1, 2)), status=3)
        self.assert_said("for 2026-03-02 08:15 UTC")
        self.rows("convert", snapshot(0) + snapshot(60, time=iso(HOUR + 0.5)))
        self.assert_said("lnx1 at about 2026-03-02 09:00 UTC")

    def test_errors_count_once_however_often_the_input_repeats_them(self):
        events = vm_event(41, 30) + vm_event(41, 90)
        data = HEAD + vm_sample(0) + events + vm_sample(60, 2) + vm_sample(120, 5)
        self.assertEqual([
            row["finding"].partition(") ")[2]
            for row in self.report(data, data)["findings"] if row["kind"] == "error"
        ], ["was in error in 2 intervals, last at 2026-03-02 08:02."])


class Limits(Case):
    def test_a_stored_row_must_end_after_its_start_and_within_31_days(self):
        for seconds, status in ((0, 0), (31 * DAY, 0), (31 * DAY + 1, 3), (-1, 3)):
            rows = stored(sample("A", 0, loads=1), sample("A", 40 * DAY, loads=1),
                          sample("A", 50 * DAY, loads=1) | {"end": iso(50 * DAY + seconds)})
            self.assertEqual(len(self.rows("convert", rows, status=status)), 3 - bool(status))

    def test_each_column_that_a_row_needs(self):
        for column in ("platform", "system", "pfid", "start", "end"):
            lacking = {name: value for name, value in sample("A", HOUR).items() if name != column}
            self.assertEqual(len(self.rows("convert", stored(sample("A", 0), lacking), status=3)),
                             1)
            self.assert_said("line 2 lacks one of")

    def test_another_report_is_no_archive(self):
        for command in ("usage", "inventory", "capacity"):
            self.zpcie("convert", self.zpcie(command, smf_pcie(zos_function()), "-f", "csv"),
                       status=1)

    def test_a_zone_of_over_a_day_is_impossible(self):
        for zone, expected in ((-DAY, -1440), (DAY + 1, None), (-DAY - 1, None), (20700, 345)):
            system = vm_system()[:80] + block(4, (0, 4, zone)) + vm_system()[84:]
            self.assertEqual(
                self.values("utc_offset_minutes", "convert", system + vm_sample(0) + vm_sample(60)),
                [expected])
        for zone in (25 * HOUR, -25 * HOUR):
            self.rows("convert",
                      smf_pcie(zos_function()) + smf_pcie(zos_function(), zone=zone), status=3)
            self.assert_said("impossible date, time or interval")
        self.assertEqual(
            self.values("utc_offset_minutes", "convert", smf_pcie(zos_function(), zone=HOUR - 27)),
            [60])

    def test_a_drive_may_be_a_minute_busier_than_ten_times_its_interval(self):
        for minutes, is_left_out in ((11, False), (12, True)):
            row = sample("VM:A", 0, 60, type="nvme", data_format=0x80, busy_us=minutes * 60 * 10**6)
            self.assertEqual(self.rows("usage", stored(row)) == [], is_left_out)


class Records(Case):
    def test_a_machine_holds_until_the_middle_between_its_last_record_and_the_next_one(self):
        machines = b"".join(
            smf_machine(serial, at=at * HOUR)
            for at, serial in ((0, "A"), (10, "A"), (20, "B"), (30, "A")))
        dump = b"".join(smf_pcie(zos_function(), at=at * HOUR) for at in (8, 14, 16, 24, 26))
        self.assertEqual(
            [machine[-1] for machine in self.values("machine", "convert", machines + dump)],
            list("AABBA"))

    def test_an_error_that_another_status_hides_is_kept(self):
        dump = smf_pcie(*(zos_function(pfid, states=states)
                          for pfid, states in enumerate((0x80000000, 0xA0000000, 0xA0008000,
                                                         0x80008000))))
        self.assertEqual(self.values("error_seen", "convert", dump), [None, None, "yes", None])

    def test_a_second_set_of_buckets_adds_to_the_first(self):
        buckets = [
            block(12, (0, 1, 0x80), (4, 4, limit), (8, 4, count))
            for limit, count in ((20, 1), (20, 2), (20, 10), (20, 20))
        ]
        function = zos_function(code=7, blocks=[[type_data(4)], [], [], [], buckets])
        self.assertEqual(self.values("read_response_us", "convert", smf_pcie(function)),
                         ["<20:11 >=20:22"])

    def test_the_inventory_follows_events(self):
        for events, expected in (((43, ), ("offline", "LINUX01")), ((46, ), ("offline", "LINUX01")),
                                 ((46, 45), ("active", "LINUX01")),
                                 ((46, 36), ("active", "LINUX01")), ((41, ), ("error", "LINUX01")),
                                 ((41, 36), ("error", "LINUX01")), ((41, 38), ("active",
                                                                               "LINUX01")),
                                 ((46, 44), ("offline", "LINUX01")), ((37, ), ("active", None))):
            online = vm_configuration()[:44] + b"\x80" + vm_configuration()[45:]
            data = vm_system() + online + b"".join(
                vm_event(number, 10 + at) for at, number in enumerate(events))
            self.assertEqual(self.values("status owner pchid", "inventory", data),
                             [(*expected, "0x0140")], events)

    def test_the_inventory_has_the_first_and_last_time_of_each_platform(self):
        data = (smf_pcie(zos_function()) + smf_pcie(zos_function(), at=HOUR),
                HEAD + vm_sample(60) + vm_sample(120), snapshot(5) + snapshot(9))
        self.assertCountEqual(self.values("first_seen last_seen measured", "inventory", *data),
                              [(iso(0), iso(HOUR + 900), "yes"), (iso(0), iso(120), "yes"),
                               (iso(5), iso(9), "yes")])

    def test_the_details_of_events(self):
        for code, detail in ((0x0F, None), (0x10, "interrupt error"), (0x13, "interrupt error"),
                             (0x14, None), (0x3B, "permanent error"), (0x3C, None)):
            self.assertEqual(
                self.values("detail", "events", HEAD + vm_event(41, 1, extra=[(40, 2, code)])),
                [detail])
        twins = vm_system() + vm_event(36, 1) + vm_event(
            36, 1, pfid=2), vm_system(name="OTHER") + vm_event(36, 1)
        self.assertEqual(len(self.rows("events", *twins, *twins)), 3)
