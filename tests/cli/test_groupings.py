"""The groups and metrics of `compare` and `usage`, and time that a side did not measure."""
from harness import Case
from records import DAY, HOUR, iso, vm_configuration, vm_sample, vm_system
from sites import sample, stored


def row(user, sent, hour=0, **columns):
    return sample(user, hour * HOUR, bytes_out=sent, **columns)


SITE = stored(
    row("SYSA", 1, pfid="0x1"), row("VM:A", 2, pfid="0x2", port=2),
    row("SYSA", 4, 1, pfid="0x2", port=2), row("VM:A", 8, 1, pfid="0x3", pchid="0x0200",
                                               type="network_express"),
    row("SYSB", 16, pfid="0x1", machine="M2", pnet_id="NETB"),
    row("VM:B", 32, pfid="0x4", pchid="0x07C0", type="ism"))


class Groups(Case):
    def compared(self, by, keys):
        return self.values(f"{keys} zos_total zvm_total", "compare", SITE, "--by", by)

    def test_a_pchid_has_all_its_ports_and_stays_on_its_machine(self):
        self.assertEqual(self.compared("pchid", "machine pchid"), [
            ("M1", "0x0100", 5, 2), ("M1", "0x0200", None, 8), ("M1", "0x07C0", None, 32),
            ("M2", "0x0100", 16, None)])

    def test_a_pfid_is_one_whoever_held_it(self):
        self.assertEqual(self.compared("pfid", "machine pfid pchid")[:2], [
            ("M1", "0x00000001", "0x0100", 1, None), ("M1", "0x00000002", "0x0100", 4, 2)])
        self.assertEqual(len(self.compared("function", "system")), 6)

    def test_types_are_not_mixed(self):
        self.assertEqual(self.compared("machine", "machine type"), [
            ("M1", "roce", 5, 2), ("M1", "network_express", None, 8), ("M1", "ism", None, 32),
            ("M2", "roce", 16, None)])
        self.assertEqual(self.values("platform type bytes_out", "usage", SITE, "--by", "platform"),
                         [
            ("zos", "roce", 21), ("zvm", "roce", 2), ("zvm", "network_express", 8),
            ("zvm", "ism", 32)])

    def test_lists_of_words(self):
        self.assertEqual(self.compared("network,machine", "machine type pnet_id"), [
            ("M1", "ethernet", "NETA", 5, 10), ("M1", "ism", "NETA", None, 32),
            ("M2", "ethernet", "NETB", 16, None)])
        self.assertEqual(self.compared("system,owner", "system owner type")[:2], [
            ("SYSA", "VTAM", "roce", 5, None), ("VM", "A", "roce", None, 2)])

    def test_both_commands_make_the_same_groups(self):
        adapters = self.file("pchid,pnet_id\n0200,netb\n")
        for by, keys in (("pchid", "machine pchid"), ("pfid", "machine pfid"),
                         ("machine", "machine type"), ("network", "type pnet_id"),
                         ("adapter", "machine pchid port"), ("function", "system pfid")):
            words = [SITE, "--by", by, "--adapters", adapters]
            self.assertEqual(
                self.values(f"{keys} bytes_out", "usage", *words),
                [(*key, (zos or 0) + (zvm or 0)) for *key, zos, zvm
                 in self.values(f"{keys} zos_total zvm_total", "compare", *words)], by)

    def test_metrics_come_in_the_order_given(self):
        rows = stored(row("SYSA", 3 * 10**6, dma_read_bytes=7200, loads=9),
                      row("VM:A", 10**6, rdma_map_requests=5))
        self.assertEqual(self.values("metric zos_mean zvm_total zvm_per_mb zos_per_mb", "compare",
                                     rows, "--metrics", "rdma_map_requests,DMA_read_bytes"),
                         [("rdma_map_requests", None, 5, 5, None),
                          ("dma_read_bytes", 2, None, None, None)])
        self.assertIn(b"DMA data read", self.zpcie("compare", rows, "--metrics", "dma_read_bytes",
                                                   "-f", "html").split(b"you asked for")[1])

    def test_a_month_stands_for_its_first_moment(self):
        times = [iso(day * DAY + 14 * HOUR) for day in (-3, -2, 28, 29)]  # midnight in that zone
        rows = stored(*({**sample("SYSA", 0), "start": time, "end": time} for time in times))
        self.assertEqual(self.values("start", "convert", rows, "--from", "2026-03", "--to",
                                     "2026-04", "--tz", "+02:00"), times[1:3])


class Unmeasured(Case):
    def shares(self, *inputs):
        return [None if pct is None else round(pct, 3) for pct in self.values(
            "zos_unmeasured_pct zvm_unmeasured_pct linux_unmeasured_pct", "compare", *inputs,
            "--metrics", "bytes_out")[0]]

    def test_time_without_valid_data_counts_also_where_it_is_the_whole_row(self):
        rows = [row("SYSA", 1, error_ms=900000), row("SYSB", 0, error_ms=3600000), row("VM:A", 1)]
        self.assertEqual(self.shares(stored(*rows)), [62.5, 0, None])
        self.assert_said("z/OS did not measure bytes_out on RoCE for 6[23]%.*R749ERRT.*too low")
        page = self.report(stored(*rows))["observations"]
        self.assertRegex(page[-1]["observation"], "^z/OS did not measure")

    def test_a_note_comes_from_five_percent_on(self):
        for error_ms, has_note in ((179000, False), (181000, True)):
            self.shares(stored(row("SYSA", 1, error_ms=error_ms), row("VM:A", 1)))
            self.assertEqual("too low" in self.said, has_note)

    def test_a_format_without_the_count(self):
        self.assertEqual(self.shares(stored(row("SYSA", 1), row("VM:A", 1), *(
            sample(f"VM:{name}", 0, loads=1) for name in "BCD"))), [0, 75, None])
        self.assert_said("z/VM .* 75% .*data format")
        self.assertEqual(self.shares(stored(row("SYSA", 1), sample("VM:B", 0, loads=1)))[1], 100)
        self.assertNotIn("too low", self.said)

    def test_a_block_that_stands_still_counts_only_within_the_window(self):
        data = vm_system() + vm_configuration() + vm_configuration(pfid=0x12) + b"".join(
            vm_sample(at) + vm_sample(at, pfid=0x12, clock=HOUR + min(at, 1800))
            for at in range(0, 3 * HOUR + 1, 300))
        self.assertEqual(self.shares(data, stored(row("SYSA", 1))), [0, 25, None])
        self.assert_said("z/VM .* 25% .*stood still")
