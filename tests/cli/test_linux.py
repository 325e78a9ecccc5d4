"""zpcie-collect on a made-up tree, and its lines in every command."""
import os
import subprocess
import time

from harness import ROOT, Case
from records import (DAY, HOUR, TOD_SECOND, iso, smf_machine, smf_pcie, snapshot, vm_configuration,
                     vm_event, vm_sample, vm_system, zos_function)

SYSINFO = """Type:                 3931
Type 1 Percentage:    0
Sequence Code:        0000000000045A01

LPAR Name:            VMLP    \n"""
UNDER = "VM{0:02} Name:            {1}\nVM{0:02} Control Program: {2}\n"
GBPS = 10**9 // 8


def statistics(samples, tod, **counters):
    lines = "".join(f"{label.replace('_', ' '):>26}:\t{value}\n" for label, value in
                    {"Load_operations": samples, **counters, "Mapped_pages": 9}.items())
    return f"Update interval: 4000 ms\nSamples: {samples}\nLast update TOD: {tod:x}\n{lines}"


def steady(gbps, start=0, end=HOUR, **changes):
    return b"".join(snapshot(at, at * gbps * GBPS, **changes) for at in range(start, end + 1, 900))


class Collector(Case):
    DEVICE = "root/sys/bus/pci/devices/0001:00:00.0/"
    STATISTICS = "root/sys/kernel/debug/pci/0001:00:00.0/statistics"

    def setUp(self):
        super().setUp()
        self.file(SYSINFO, "root/proc/sysinfo")
        self.file("lnx1.example\n", "root/proc/sys/kernel/hostname")
        for name, value in (("function_id", "0x00000020"), ("pchid", "0x0140"), ("port", "2"),
                            ("pft", "0x0a"), ("vendor", "0x15b3"), ("device", "0x101e"),
                            ("net/down/speed", "-1"), ("net/up/speed", "25000")):
            self.file(value + "\n", self.DEVICE + name)
        self.file("NET0".encode("cp037").ljust(16, b"\x40").ljust(64, b"\0"),
                  self.DEVICE + "util_string")

    def collect(self, block, status=0):
        if block:
            self.file(block, self.STATISTICS)
        run = subprocess.run([ROOT / "packaging/zpcie-collect", "--once", "--root", "root"],
                             cwd=self.folder, capture_output=True)
        self.said = run.stderr.decode()
        self.assertEqual(run.returncode, status, self.said)
        return run.stdout

    def test_each_format_becomes_a_row(self):
        for label, column, more in (("Transmitted_bytes", "bytes_out", {"Received_bytes": 0}),
                                    ("Transmitted_bytes", "bytes_out", {}),
                                    ("Consumed_work_units", "work_units", {}),
                                    ("DMA_read_bytes", "dma_read_bytes", {})):
            lines = b"".join(self.collect(statistics(n, 4 * n * TOD_SECOND, **{label: 2**63 + n},
                                                     **more)) for n in (1, 2))
            self.assert_holds(*self.rows("convert", lines), **{column: 1}, loads=1, seconds=4,
                              platform="linux", system="lnx1.example", machine="3931-45A01",
                              lpar="VMLP", pchid="0x0140", port=2, pnet_id="NET0", type="roce",
                              link_mbps=25000, device_id="0x15B3101E", hypervisor=None)

    def test_guests_say_what_they_run_under(self):
        for levels, words in (([("G1", "z/VM    7.3.0")], b"hypervisor=zvm guest=G1 "),
                              ([("a b", "KVM/Linux")], b"hypervisor=kvm guest=a_b "),
                              ([("inner", "KVM/Linux"), ("G2", "z/VM")], b"=zvm guest=G2 ")):
            self.file(SYSINFO + "".join(UNDER.format(n, *level) for n, level in enumerate(levels)),
                      "root/proc/sysinfo")
            self.assertIn(words, self.collect(statistics(1, 2)))

    def test_a_block_under_refresh_is_not_taken(self):
        self.assertNotIn(b"function_id", self.collect(statistics(1, 3)))
        self.assert_said("did not hold still")

    def test_a_function_that_is_not_measured_is_still_listed(self):
        self.assertEqual(self.values("pfid measured", "inventory",
                                     self.collect("FMB statistics disabled\n")),
                         [("0x00000020", "no")])

    def test_obstacles_are_explained(self):
        self.assertEqual(self.collect(None, status=1), b"")
        self.assert_said("mount -t debugfs")
        (self.folder / self.STATISTICS).mkdir(parents=True)
        self.collect(None, status=1)
        self.assert_said("as root")
        self.file("none [integrity] confidentiality\n", "root/sys/kernel/security/lockdown")
        self.collect(None, status=1)
        self.assert_said("lockdown keeps")

    def test_it_appends_to_a_file_a_day_until_it_is_stopped(self):
        self.file(statistics(1, 2), self.STATISTICS)
        with subprocess.Popen([ROOT / "packaging/zpcie-collect", "--root", "root", "--folder",
                               "out"], cwd=self.folder) as run:
            while run.poll() is None and not any(map(os.path.getsize, self.folder.glob("out/*"))):
                time.sleep(0.05)
            run.terminate()
        self.assertEqual(run.returncode, 0)
        self.assertRegex(*os.listdir(self.folder / "out"), r"^lnx1.example-\d{4}-\d\d-\d\d.linux$")
        self.assertEqual(self.values("format pcie_records", "info", "out"),
                         [("Linux snapshots", 1)])


class Lines(Case):
    def test_they_can_be_joined_in_any_order_and_cut_anywhere(self):
        first, second, third = (snapshot(at, at) for at in (0, 60, 120))
        self.assertEqual(self.values("bytes_out", "convert", third + first + second + first),
                         [60, 60])
        for length in range(1, len(second) - 1, 7):
            for data in (first + second[:length] + third, second[length:] + first + third):
                self.assertEqual(self.values("bytes_out", "convert", data, status=3), [120])

    def test_what_starts_a_new_baseline(self):
        for between, changes in ((b"", {"boot": "b"}), (snapshot(30, samples=None), {})):
            self.assertEqual(
                self.rows("convert",
                          snapshot(0) + between + snapshot(60, 5, **changes)), [])
        self.assertEqual(self.rows("convert", snapshot(0, 9) + snapshot(60, 5)), [])
        self.assertEqual(self.rows("convert", snapshot(0) + snapshot(60, samples=0)), [])

    def test_later_keys_are_passed_over_and_later_versions_refused(self):
        self.assertEqual(len(self.rows("convert", snapshot(0, novel=1) + snapshot(60, novel=2))), 1)
        self.zpcie("convert", snapshot(0).replace(b"linux 1", b"linux 2"), status=1)
        self.assert_said("newer zpcie")
        self.zpcie("convert", snapshot(0) + snapshot(60, "1e3") + snapshot(120), status=3)
        self.assert_said("makes no sense")

    def test_they_appear_in_every_command(self):
        lines = steady(5, speed=10000)
        self.assertEqual(self.values("linux_mean zos_mean zvm_share_pct", "compare", lines)[-1],
                         (5 * GBPS, None, None))
        self.assertEqual(self.values("system", "usage", lines, "--platform", "linux"), ["lnx1"])
        self.assertEqual(self.values("top_user utilization_pct", "timeline", lines),
                         [("lnx1", 50)] * 4)
        self.assertEqual(self.values("speed pchid", "dump", lines)[0], (10000, "0x0140"))
        self.assertEqual(self.rows("events", lines), [])
        self.zpcie("extract", lines, "-o", "extracts")
        for stored in ("extracts", self.zpcie("convert", lines)):
            self.assertEqual(self.zpcie("capacity", stored), self.zpcie("capacity", lines))

    def test_what_the_adapter_reads_from_memory_goes_out(self):
        lines = b"".join(snapshot(at, None, received_bytes=None, dma_read_bytes=7 * at,
                                  dma_write_bytes=3 * at) for at in (0, 60))
        self.assertEqual(self.values("bytes_out bytes_in data_format", "convert", lines),
                         [(420, 180, 0)])

    def test_zones_networks_and_speeds(self):
        slots = "".join(name.ljust(16).encode("cp037").hex() for name in ("ONE", "TWO", "", ""))
        for changes, expected in (
                ({"zone": "-0330", "pft": "0x02", "port": 2, "speed": 10000}, (-210, "TWO", 10000)),
                ({"zone": "+0545", "pft": "0x02", "port": 3, "speed": 0}, (345, "ONE", None)),
                ({"zone": "01000", "port": 2}, (None, "ONE", None))):
            self.assertEqual(
                self.values("utc_offset_minutes pnet_id link_mbps", "convert",
                            steady(1, end=900, util_string=slots, **changes)), [expected])

    def test_a_kvm_guest_is_left_out_of_reports(self):
        self.assertEqual(self.rows("usage", steady(1, hypervisor="kvm", guest="G")), [])
        self.assert_said("4 rows of KVM guests left out")

    def test_blanks_at_the_end_and_a_speed_of_all_ones_mean_nothing(self):
        lines = steady(5, end=900, speed=65535).replace(b"\n", b" \t \r\n")
        self.assertEqual(self.values("seconds link_mbps", "convert", lines), [(900, None)])


class Hosts(Case):
    def users(self, *inputs):
        return self.values("recent_pct stranded_users", "capacity", *inputs, "--speed", 10)

    def test_guests_with_one_host_name_are_two(self):
        clones = [steady(gbps, host="localhost", hypervisor="zvm", guest=guest)
                  for gbps, guest in ((1, "A"), (3, "B"))]
        for inputs in (clones, [self.zpcie("convert", *clones)]):
            self.assertEqual(self.users(*inputs), [(40, "localhost:A localhost:B")])
        self.assertEqual(self.values("recent_pct", "capacity", *clones, "--speed", 10,
                                     "--what-if", "grow localhost:B 100%"), [70])

    def test_a_renamed_host_stays_one_user_under_its_latest_name(self):
        for last in ("lnx1", "lnx1.example.com"):
            boots = [steady(3, day * DAY, (day + 10) * DAY, host=host, boot=day)
                     for day, host in ((0, "lnx1"), (10, "other"), (20, last))]
            for inputs in (boots, [self.zpcie("convert", *boots[:2]), boots[2]]):
                self.assertEqual(self.users(*inputs), [(30, last)])
                self.assertEqual(self.values("system", "usage", *inputs, "--by", "system"), [last])
            # A boot's last snapshot has the time of the next one's first, so it is left out.
            self.assertEqual(self.values("seconds", "usage", *boots, "--system", "other"),
                             [10 * DAY - 900])
            self.assertEqual(self.values("seconds", "usage", *boots, "--system", last),
                             [30 * DAY - 2 * 900])
            self.assertEqual(set(self.values("system", "convert", *boots)), {"lnx1", "other", last})

    def test_a_new_name_within_a_boot_costs_no_row(self):
        self.assertEqual(self.values("system bytes_out", "convert",
                                     snapshot(0) + snapshot(60, 5, host="new")), [("new", 5)])

    def test_without_a_partition_the_host_name_tells_systems_apart(self):
        self.assertEqual(self.users(*(steady(gbps, host=host, lpar=None)
                                      for gbps, host in ((1, "a"), (2, "b")))), [(30, "a b")])

    def test_a_host_name_that_moves_is_one_user_and_its_follower_another(self):
        self.assertEqual(self.users(steady(3, 0, 20 * DAY),
                                    steady(3, 20 * DAY + 900, 40 * DAY, lpar="LP2", boot="b"),
                                    steady(1, 21 * DAY, 40 * DAY, host="next", boot="c")),
                         [(40, "lnx1 next")])

    def test_a_name_that_was_elsewhere_before_has_not_moved_there(self):
        hosts = (steady(1, 0, 4 * HOUR, lpar="LP2"), steady(2, HOUR, 2 * HOUR, boot="b"),
                 steady(2, 3 * HOUR, 4 * HOUR, boot="c", host="new"))
        self.assertEqual(self.values("system", "usage", *hosts, "--by", "system"), ["lnx1", "new"])


class Clocks(Case):
    def rows_after(self, step, new_boot=False, minutes=240):
        """A snapshot each minute. The clock is changed by `step` after two hours."""
        def at(true):
            is_later = true > 2 * HOUR
            return snapshot(true, 7 * true, time=iso(true + step * is_later),
                            boot="b" if new_boot and is_later else "a")

        lines = [at(true) for true in range(0, 60 * minutes + 1, 60)]
        rows = self.rows("convert", b"".join(reversed(lines)), b"".join(lines[100:150]))
        self.assertEqual({(row["seconds"], row["bytes_out"]) for row in rows}, {(60, 420)})
        for row, following in zip(rows, rows[1:]):
            self.assertLessEqual(row["end"], following["start"])
        self.assert_said("clock was put back or forward, first that of lnx1")
        return len(rows)

    def test_the_emulated_block_of_a_kvm_guest_runs_fast_and_is_not_believed(self):
        lines = [snapshot(2 * at, 7 * at, time=iso(at), hypervisor="kvm", guest="G")
                 for at in range(0, 301, 60)]
        self.assertEqual(self.values("seconds bytes_out", "convert", b"".join(lines)),
                         [(60, 420)] * 5)
        self.assertNotIn("put back", self.said)

    def test_put_forward_it_loses_nothing(self):
        for step in (25, 50 * 60):
            self.assertEqual(self.rows_after(step), 240)

    def test_put_back_the_time_that_came_twice_counts_once(self):
        for step in (-25, -3000, -3021):
            for new_boot in (False, True)[:1 + (step < -60)]:
                self.assertAlmostEqual(self.rows_after(step, new_boot), 239 + step / 60, delta=2)

    def test_the_earlier_snapshots_count_where_the_later_ones_end(self):
        self.assertAlmostEqual(self.rows_after(-3021, minutes=130), 120, delta=4)


class SharedPorts(Case):
    def test_a_partition_is_a_user_of_its_own_and_supplies_the_speed(self):
        dump = smf_machine() + b"".join(
            smf_pcie(zos_function(name="RoCE Express3", sent=900 * 5 * GBPS), at=at)
            for at in range(0, HOUR, 900))
        self.assert_holds(*self.rows("capacity", dump, steady(10, speed=25000)), peak_pct=60,
                          speed_source="linux", stranded_users="SYSA lnx1")

    def monitor(self, start, end, pchid=0x140):
        return vm_system() + vm_configuration(pchid=pchid) + b"".join(
            vm_sample(at, sent=at * 5 * GBPS) for at in range(start, end + 1, 900))

    def test_a_guest_gives_way_only_to_its_own_partition_and_only_in_reports(self):
        monitor = self.monitor(0, HOUR) + self.monitor(5 * HOUR, 6 * HOUR)
        for lpar, left_out in (("VMLP", 8), ("OTHER", 0)):
            guest = steady(1, end=7 * HOUR, lpar=lpar, hypervisor="zvm", guest="LINUX01")
            self.assertEqual(
                self.values("seconds", "usage", guest, monitor)[-1], 900 * (28 - left_out))
            self.assertEqual(
                self.values("stranded_users", "capacity", guest, monitor, "--speed", 10),
                ["ZVM01:LINUX01" if left_out else "ZVM01:LINUX01 lnx1"])

    def test_a_guest_counts_only_where_the_monitor_does_not(self):
        guest = steady(5, end=15 * DAY, lpar="VMLP", hypervisor="zvm", guest="LINUX01")
        for monitor in (self.monitor(0, 15 * DAY), self.monitor(450, 8 * DAY),
                        self.monitor(7 * DAY + 30, 15 * DAY), vm_system() + vm_event(36, 0)):
            self.assert_holds(*self.rows("capacity", guest, monitor, "--speed", "10"),
                              peak_pct=50.0, current_peak_pct=50.0, recent_pct=50.0)
        self.assertEqual(self.values("pchid peak_pct", "capacity", guest, "--speed", "10",
                                     self.monitor(0, 15 * DAY, 0x17C)),
                         [("0x0140", 50), ("0x017C", 50)])
        self.assertEqual(len(self.rows("convert", guest, self.monitor(0, HOUR))), 15 * 96 + 4)
