"""From z/VM's running totals to the common model, and its inventory and events."""
from harness import Case
from records import (HOUR, block, iso, monitor, vm_configuration, vm_event, vm_sample, vm_system)

HEAD = vm_system() + vm_configuration()


def drive(at, units, order="big", **rest):
    numbers = ((0, 16, units), (32, 16, 2 * units), (48, 16, units), (156, 2, 270))
    data = block(160, *((at, size, n.to_bytes(size, order)) for at, size, n in numbers))
    return vm_sample(at, data_format=0x80, data=data, clock=0, **rest)


class Deltas(Case):
    def spans(self, *records):
        """Each row's start and end in seconds, and its loads."""
        seconds = {iso(at): at for at in range(0, 4 * HOUR, 10)}
        rows = self.values("start end loads", "convert", HEAD + b"".join(records))
        return [(seconds[start], seconds[end], loads) for start, end, loads in rows]

    def test_a_row_is_the_difference_of_two_samples(self):
        later = vm_sample(60.0019, 228, clock=164 + 1 / 4096e6, sent=64 * 10**6)
        row, = self.rows("convert", HEAD + vm_sample(0, 100, clock=100) + later)
        self.assert_holds(row, start=iso(0), end=iso(60.001), seconds=64, loads=128, loads_per_s=2,
                          mb_out_per_s=1, machine="3931-45A01", lpar="VMLP", pchid="0x0140",
                          utc_offset_minutes=-300, device_id="0x15B31016", shadow_tables=None)

    def test_samples_meet_across_files_in_any_order(self):
        early = HEAD + vm_sample(0, 1) + vm_sample(60, 3)
        late = vm_system(50) + vm_sample(60, 3) + vm_sample(120, 7)
        self.assertEqual(self.values("loads pchid", "convert", late, early),
                         [(2, "0x0140"), (4, "0x0140")])
        self.assert_said("1 duplicate")

    def test_what_starts_a_new_baseline(self):
        for between, changes in [(vm_event(n, 90), {}) for n in (36, 37, 40, 43, 46)] + [
                (vm_system(90, ipl=2), {}), (b"", {"owner": "OTHER"}), (b"", {"data_format": 3})]:
            self.assertEqual(self.spans(vm_sample(0, 10), vm_sample(60, 20), between,
                                        vm_sample(120, 40, **changes),
                                        vm_sample(180, 70, **changes)),
                             [(0, 60, 10), (120, 180, 30)])
        self.assertEqual(self.spans(vm_sample(0, 9), vm_sample(60, 5), vm_sample(120, 6)),
                         [(60, 120, 1)])
        self.assertEqual(self.spans(vm_sample(0, 1), vm_sample(60, 5, clock=1)), [])

    def test_what_does_not(self):
        self.assertEqual(self.spans(vm_sample(0, 1), vm_event(41, 10), vm_event(37, 20, pfid=9),
                                    vm_system(30), vm_configuration(30), vm_sample(60, 3)),
                         [(0, 60, 2)])

    def test_two_hours_is_the_longest_gap(self):
        self.assertEqual(self.spans(vm_sample(0, 1), vm_sample(7200, 3)), [(0, 7200, 2)])
        self.assertEqual(self.spans(vm_sample(0, 1), vm_sample(7210, 3)), [])

    def test_a_counter_wraps_only_from_the_upper_half(self):
        self.assertEqual(self.spans(vm_sample(0, 2**63), vm_sample(60, 5)), [(0, 60, 2**63 + 5)])
        self.assertEqual(self.spans(vm_sample(0, 2**63 - 1), vm_sample(60, 5)), [])

    def test_a_stale_sample_leaves_the_baseline(self):
        self.assertEqual(self.spans(vm_sample(0, 1, clock=5), vm_sample(60, 1, clock=5),
                                    vm_sample(120, 4, clock=125)), [(0, 120, 3)])

    def test_an_enable_counts_from_zero(self):
        records = HEAD + vm_sample(0, 500) + vm_event(38, 30) + vm_sample(60, 90, clock=28)
        row, = self.rows("convert", records)
        self.assert_holds(row, start=iso(30), seconds=30, loads=90, rdma_map_requests=None)

    def test_a_block_clock_that_jumps_is_not_believed(self):
        records = HEAD + vm_sample(0, clock=0) + vm_sample(60, 120, clock=3 * 10**9)
        self.assertEqual(self.values("seconds loads_per_s", "convert", records), [(60, 2)])

    def test_drives_have_wide_totals_in_either_byte_order(self):
        for order in ("big", "little"):
            records = (drive(0, 2**70, order) + drive(60, 2**70 + 3, order) + vm_event(38, 70)
                       + drive(120, 2**70 + 4, order))
            row, = self.rows("convert", vm_system() + records)
            self.assert_holds(row, bytes_in=3 * 512000, requests=9, seconds=60, loads=None,
                              temperature_c=-3, type="nvme")

    def test_dma_counts_are_null_and_unknown_formats_keep_their_operations(self):
        for data_format in (0, 9):
            records = b"".join(vm_sample(at, at, data_format=data_format) for at in (0, 60))
            self.assertEqual(self.values("loads bytes_out type", "convert", vm_system() + records),
                             [(60, None, "other")])

    def test_rows_wait_for_a_slower_function(self):
        fast = b"".join(vm_sample(at, at, pfid=2) for at in range(0, 3660, 60))
        slow = vm_sample(0, pfid=1) + vm_sample(HOUR, pfid=1)
        order = self.values("start pfid", "convert", vm_system() + fast + slow)
        self.assertEqual((len(order), order), (61, sorted(order)))


class Identity(Case):
    def test_records_belong_to_the_last_system_before_them_or_the_first(self):
        def pair(loads):
            return vm_sample(0) + vm_sample(60, loads)
        records = pair(1) + vm_system(name="A") + vm_system(name="A", serial="2") + pair(2)
        self.assertEqual(self.values("machine loads", "convert", records),
                         [("3931-45A01", 1), ("3931-2", 2)])
        self.assertEqual(self.values("system", "convert", pair(1)), ["unknown"])
        self.assert_said("--assume-system")
        self.assertEqual(self.values("system", "convert", pair(1), "--assume-system", "X"), ["X"])

    def test_configuration_is_the_latest_or_else_the_earliest(self):
        records = (vm_system() + b"".join(vm_sample(at) for at in (0, 60, 120, 180))
                   + vm_configuration(90, pchid=1) + vm_configuration(180, pchid=2))
        self.assertEqual(self.values("pchid", "convert", records), ["0x0001", "0x0001", "0x0002"])

    def test_device_ids_in_either_byte_order(self):
        records = vm_system() + b"".join(
            vm_configuration(pfid=i, device=device)
            for i, device in enumerate((0x1610B315, 0x101615B3, 0x04ED1014, 0x540A8680)))
        self.assertEqual(self.values("device_id", "inventory", records),
                         ["0x15B31016", "0x15B31016", "0x101404ED", "0x80860A54"])


class Listings(Case):
    def test_inventory_has_idle_functions_drives_and_qdio_devices(self):
        identity = block(96, (0, 40, b"ASCII DRIVE".ljust(40)), (88, 8, 1000))
        records = (vm_system() + vm_configuration(pfid=1, owner="")
                   + monitor(1, 27, 0, 240, (20, 4, 2), (73, 1, 0x40), (75, 1, 0x0B),
                             (140, 2, 144), (142, 2, 96), (144, 96, identity))
                   + monitor(1, 19, 0, 365, (20, 2, 0xA00), (22, 8, "GUEST"), (76, 8, 5))
                   + monitor(6, 26, 60, 348, (20, 2, 0xA00), (56, 8, 70))
                   + monitor(1, 19, 0, 365, (20, 2, 0xB00), (32, 2, 1), (68, 8, 3), (76, 8, 5)))
        idle, nvme, qdio, fcp = self.rows("inventory", records)
        self.assert_holds(idle, pfid="0x00000001", owner=None, measured="no", type="roce")
        self.assert_holds(nvme, model="ASCII DRIVE", capacity_bytes=512000)
        self.assert_holds(qdio, device="0x0A00", owner="GUEST", bytes_out=70, last_seen=iso(60))
        self.assert_holds(fcp, kind="fcp", bytes_out=None, buffers_out=3)

    def test_events_come_in_order_and_once(self):
        records = (HEAD + vm_event(41, 30, extra=[(40, 2, 2)]) + monitor(1, 3, 40, 24, (20, 4, 7))
                   + vm_event(36, 10, extra=[(36, 8, "MAINT")])
                   + monitor(6, 2, 20, 28, (24, 2, 0x9A0F)))
        attach, vary, error, lost = self.rows("events", records, records)
        self.assert_holds(attach, event="attach", issuer="MAINT", pchid="0x0140", time=iso(10))
        self.assert_holds(vary, event="vary_off", device="0x9A0F", pfid=None)
        self.assert_holds(error, error_code="0x0002", detail="DMA address out of range")
        self.assert_holds(lost, event="lost_events", lost_records=7)
