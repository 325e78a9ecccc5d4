"""Lengths that no z/OS transfer makes, and a monitor that is read as it runs."""
import os
import pty
import random
import select
import signal
import subprocess
import termios
import time

from harness import SAMPLES, Case, command, posix_only
from records import block, smf_pcie, vm_configuration, vm_sample, vm_system, zos_function

RECORDS = [smf_pcie(zos_function(loads=n), at=900 * n)[4:] for n in range(200)]
WITH_RDW = b"".join(block(4, (0, 2, len(record) + 4)) + record for record in RECORDS)
FORMS = [(width, spare, order, counts_itself)
         for width, spare in ((2, 0), (2, 2), (4, 0)) for order in ("big", "little")
         for counts_itself in (False, True)]


def framed(parts, width, spare, order, counts_itself):
    return b"".join((len(part) + counts_itself * (width + spare)).to_bytes(width, order)
                    + bytes(spare) + part for part in parts)


def chunks(data, sizes):
    while data:
        size = sizes()
        yield data[:size]
        data = data[size:]


class OddLengths(Case):
    def loads(self, data, status=0):
        return self.values("loads", "convert", data, status=status)

    def test_records_behind_any_form_of_length(self):
        for form in FORMS:
            self.assertEqual(self.loads(framed(RECORDS, *form)), list(range(200)), form)
            is_usual = form in ((2, 2, "big", True), (4, 0, "big", False))
            self.assertEqual("recovered" in self.said, not is_usual)

    def test_short_files_with_usual_lengths_are_not_odd(self):
        header = block(18, (0, 2, 18), (4, 2, 0x1E02), (10, 4, 0x0126061F), (14, 4, "SYSA"))
        for count in (1, 2, 3):
            self.assertEqual(self.values("format records", "info", header * count),
                             [("SMF", count)])

    def test_chunks_let_no_prefix_into_a_record(self):
        expected, chance = self.zpcie("convert", WITH_RDW), random.Random(1)
        for form in FORMS:
            for data in (b"".join(RECORDS), WITH_RDW):
                for sizes in (lambda: 32756, lambda: 333, lambda: chance.randrange(9000, 30000)):
                    self.assertEqual(self.zpcie("convert", framed(chunks(data, sizes), *form)),
                                     expected, form)

    def test_lost_bytes_cost_only_the_records_near_them(self):
        for parts, most_lost in ((RECORDS, 2), (chunks(b"".join(RECORDS), lambda: 2000), 12)):
            data = framed(parts, 4, 0, "little", True)
            loads = self.loads(data[:50000] + data[50007:], status=3)
            self.assertLessEqual(set(loads), set(range(200)))
            self.assertGreaterEqual(len(loads), 200 - most_lost)
            self.assertNotIn("PCIE option", self.said)

    def test_a_lost_chunk_leaves_the_blocks_of_monitor_data_in_their_places(self):
        data = SAMPLES[1].read_bytes()
        parts = [framed([part], 2, 2, "big", True) for part in chunks(data, lambda: 1000)]
        middle = len(parts) // 2  # it lies after the end of a frame, and holds no record
        parts[middle] = b"\xFF" * len(parts[middle])
        self.assertEqual(self.zpcie("convert", data),
                         self.zpcie("convert", b"".join(parts), status=3))
        self.assertEqual(self.said.count("offset"), 1)
        self.assert_said(f"offset {1004 * middle}: the chain of lengths breaks")


def record_set(*records):
    data = b"".join(records)
    return block(12, (0, 1, 0xE2), (1, 2, 0x4200), (4, 4, 4096), (8, 4, 4095 + len(data))) + data


@posix_only
class Monreader(Case):
    """The mock is a terminal, whose end-of-file character gives a read of no bytes."""

    def capture(self, *words):
        master, device = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, device)
        modes = termios.tcgetattr(device)
        modes[0], modes[3] = 0, termios.ICANON | termios.IEXTEN
        termios.tcsetattr(device, termios.TCSANOW, modes)
        run = subprocess.Popen(command("zpcie", *words, os.ttyname(device)), cwd=self.folder)
        self.addCleanup(run.kill)
        groups = [record_set(vm_system(), vm_configuration())]
        groups += [record_set(vm_sample(at, at)) for at in (0, 60, 120)]
        for group in groups:
            os.write(master, b"".join(b"\x16" + bytes([byte]) for byte in group) + b"\4\4")
            time.sleep(0.05)
            while run.poll() is None and select.select([device], [], [], 0)[0]:
                time.sleep(0.05)
        self.assertIsNone(run.poll())
        run.send_signal(signal.SIGINT)
        self.assertEqual(run.wait(60), 0)

    def test_it_is_read_until_interrupted(self):
        self.capture("convert", "-o", "rows.csv")
        self.assertEqual(self.values("loads", "convert", "rows.csv"), [60, 60])

    def test_extract_captures_it(self):
        self.capture("extract", "-o", "captured")
        self.assertEqual(self.values("loads pchid", "convert", "captured"), [(60, "0x0140")] * 2)

    def test_a_device_with_no_data_ends(self):
        self.assertEqual(len(self.rows("convert", os.devnull, SAMPLES[0], status=3)), 64)
