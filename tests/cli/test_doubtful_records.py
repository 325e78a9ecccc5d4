"""Records that are well formed, but that would give a wrong figure if taken at their word."""
import json

from harness import Case
from records import (HOUR, block, iso, smf_machine, smf_pcie, type_data, vm_configuration,
                     vm_event, vm_sample, vm_system, zos_function)

HEAD = vm_system() + vm_configuration()
FORTY_PERCENT = 900 * 25 * 10**9 // 8 * 40 // 100


def interval(at=0, sent=FORTY_PERCENT, changes=(), **options):
    section, blocks = zos_function(sent=sent)
    section = bytearray(section)
    for offset, value in changes:
        section[offset:offset + 4] = value.to_bytes(4, "big")
    return smf_pcie((bytes(section), blocks), at=at, **options)


class Doubts(Case):
    def findings(self, kind, *inputs):
        document = json.loads(self.zpcie("report", *inputs, "-f", "json", "-o", "-"))
        return [(found["severity"], found["finding"]) for found in document["findings"]
                if found["kind"] == kind]


class MeasuredTwice(Doubts):
    def test_two_monitors_count_once(self):
        rmf = b"".join(interval(at) for at in range(0, HOUR, 900))
        for cmf in (b"".join(interval(at, FORTY_PERCENT + 1) for at in range(0, HOUR, 900)),
                    b"".join(interval(at + 7) for at in range(0, HOUR, 900))):
            for inputs in ((rmf, cmf), (cmf, rmf)):
                peak, = self.values("peak_pct", "capacity", *inputs)
                self.assertAlmostEqual(peak, 40, 3)
                self.assert_said("RMF and CMF")

    def test_an_overlap_under_a_second_is_jitter(self):
        self.assertEqual(len(self.rows("convert", interval(0, seconds=900.9), interval(900))), 2)
        self.assertEqual(self.said, "")

    def test_sections_of_one_record_add_up(self):
        record = smf_pcie(zos_function(loads=1), zos_function(loads=1), zos_function(loads=2))
        self.assertEqual(self.values("loads", "convert", record, record), [1, 1, 2])

    def test_a_recovery_test_copy_stays_on_its_own_machine(self):
        home = smf_machine("A", at=-HOUR) + interval(sent=1)
        copy = smf_machine("B") + interval(sent=2)
        self.assertEqual(self.values("machine bytes_out", "convert", home, copy),
                         [("3931-A", 1), ("3931-B", 2)])


class Impossible(Doubts):
    def test_a_flipped_bit_is_kept_by_convert_and_left_out_of_reports(self):
        dump = interval() + interval(900, FORTY_PERCENT | 1 << 62) + interval(1800)
        self.assertEqual(len(self.rows("convert", dump)), 3)
        self.assert_said("0x00000001 of SYSA.*no hardware.*08:15")
        self.assert_holds(*self.rows("capacity", dump), peak_pct=40.0)
        self.assertEqual(self.values("bytes_out", "usage", dump, "--every", "1d"),
                         [2 * FORTY_PERCENT])
        self.assertIn("no hardware", " ".join(text for _, text in self.findings("data", dump)))

    def test_more_than_ten_times_busy(self):
        for times, kept in ((9, 1), (11, 0)):
            record = smf_pcie(zos_function(blocks=[[type_data(2, 900 * 50 * times, 50)]]))
            self.assertEqual(len(self.rows("usage", record)), kept)


class Errors(Doubts):
    ERROR_TIME, STATES = 8, 4

    def test_an_interval_all_in_error_is_a_gap(self):
        dump = interval() + interval(900, 0, [(self.ERROR_TIME, 900000)]) + interval(1800)
        row, = self.rows("capacity", dump)
        self.assert_holds(row, mean_pct=40.0)
        self.assertEqual([severity for severity, _ in self.findings("error", dump)], ["warning"])

    def test_only_an_error_that_lasts_is_critical(self):
        for states, milliseconds, severity in (
                (0xA0000000, 900000, "critical"), (0xA0000000, 5000, "warning"),
                (0xA0008000, 900000, "warning"), (0xA0004000, 0, "warning")):
            dump = interval(changes=[(self.STATES, states), (self.ERROR_TIME, milliseconds)])
            self.assertEqual([found for found, _ in self.findings("error", dump)], [severity])

    def test_an_error_event_of_zvm(self):
        records = HEAD + vm_sample(0) + vm_event(41, 30) + vm_sample(60, 1)
        self.assertEqual(len(self.findings("error", records)), 1)
        self.assertEqual(self.values("status", "inventory", HEAD + vm_event(41, 30)), ["error"])


class Counters(Doubts):
    def test_a_block_clock_at_another_pace_is_not_believed(self):
        for clock, seconds in ((69, 69), (120, 60), (30, 60)):
            records = HEAD + vm_sample(0, clock=0) + vm_sample(60, 1, clock=clock)
            self.assertEqual(self.values("seconds", "convert", records), [seconds])
            self.assertEqual("clock" in self.said, seconds == 60)

    def test_a_count_of_updates_may_wrap_but_not_fall(self):
        for before, starts in ((2**32 - 5, [iso(0), iso(60)]), (1000, [iso(60)])):
            records = (HEAD + vm_sample(0, 1, updates=before) + vm_sample(60, 2, updates=10)
                       + vm_sample(120, 3, updates=20))
            self.assertEqual(self.values("start", "convert", records), starts)
        self.assert_said("1 new baseline")

    def test_an_empty_drive_log_is_no_sample(self):
        logs = (block(160, (0, 16, 5)), bytes(160), block(160, (0, 16, 7)))
        records = b"".join(vm_sample(60 * i, data_format=0x80, data=log, clock=0)
                           for i, log in enumerate(logs))
        self.assertEqual(self.values("seconds bytes_in", "convert", vm_system() + records),
                         [(120, 2 * 512000)])

    def test_an_accelerator_moves_data_though_the_dma_counts_are_zero(self):
        blocks = [[type_data(0)], [block(112, (36, 4, 1), (96, 8, 10), (104, 8, 4))]]
        self.assertEqual(self.values("bytes_out bytes_in", "convert",
                                     smf_pcie(zos_function(blocks=blocks))), [(2560, 1024)])


class Identity(Doubts):
    def test_an_assumed_system_is_the_one_of_that_name(self):
        named, nameless = HEAD + vm_sample(0, 1), vm_sample(60, 3) + vm_sample(120, 7)
        self.assertEqual(self.values("machine pchid loads", "convert", named, nameless,
                                     "--assume-system", "ZVM01"),
                         [("3931-45A01", "0x0140", 2), ("3931-45A01", "0x0140", 4)])

    def test_a_function_that_changed_owner_has_none_for_the_period(self):
        dump = smf_pcie(zos_function(owner="A")) + smf_pcie(zos_function(owner="B"), at=900)
        self.assertEqual(self.values("owner", "usage", dump, "--by", "function", "--every", "1d"),
                         [None])
