"""zpcie-collect against the real kernel, under QEMU. Its emulated block has no byte counts."""
import re
import subprocess

from harness import BUILD, ROOT, Case


class LinuxOnZ(Case):
    def test_the_collector_reads_the_kernel_and_zpcie_reads_the_collector(self):
        console = subprocess.check_output(["sh", "tests/linux-on-z/boot.sh", BUILD / "linux-on-z"],
                                          cwd=ROOT, text=True)
        self.assertRegex(console, r"mount debugfs.*\swithout debugfs: 1")
        self.assertRegex(console, r"kernel lockdown.*\sunder lockdown: 1")
        lines = re.findall(r"^zpcie-linux .*\n", console, re.M)
        snapshots = "".join(lines).encode()

        rows = self.rows("convert", snapshots)
        self.assertGreaterEqual(len(rows), 2)
        for row in rows:
            self.assert_holds(row, platform="linux", system="emulated", pfid="0x00000120",
                              device_id="0x1AF41000", hypervisor="kvm", link_mbps=25000,
                              bytes_out=None, lpar="QEMU")
        totals = [int(total) for total in re.findall(r" stores=(\d+)", snapshots.decode())]
        self.assertGreater(rows[-1]["stores"], 0)
        self.assertIn(totals[-1] - sum(row["stores"] for row in rows), totals)
        self.assertLessEqual(totals[-1], int(re.search(r"Store operations:\s(\d+)", console)[1]))

        self.assertNotIn("samples=", lines[-1], "measurement was turned off")
        self.assertEqual(self.rows("capacity", snapshots), [])
        self.assert_said("KVM guests left out")
