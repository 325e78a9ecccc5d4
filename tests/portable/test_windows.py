"""What only the Windows program has to do, under Wine."""
import fcntl
import os
import pty
import re
import struct
import subprocess
import tarfile
import termios

from harness import BUILD, SAMPLES
from portable import Portable

WINE = [BUILD / "windows/zpcie-under-wine"]
SMF, MONWRITE = (path.read_bytes() for path in SAMPLES)


class Windows(Portable):
    def test_it_writes_the_same_bytes(self):
        self.assert_writes_the_same_bytes(WINE)

    def test_names_in_any_script_and_of_any_length(self):
        folder = "/".join(["Größe 容量 " + "x" * 60] * 5)
        self.file(SMF, f"{folder}/данные.smf")
        self.other(WINE, "info", folder, "-o", f"{folder}/😀.csv")
        self.assertEqual((self.folder / folder / "😀.csv").read_bytes(),
                         self.zpcie("info", f"{folder}/данные.smf", "-f", "csv"))
        self.assertEqual(self.other(WINE, "convert", f"{folder}/данные.smf".replace("/", "\\")),
                         self.zpcie("convert", SMF))

    def test_wildcards(self):
        for name in ("jan/a.smf", "jan/B.SMF", "jan/c.smf74", "feb/a.smf", "may/ab.smf"):
            self.file(SMF, name)
        for pattern, found in (("jan\\*.smf", "jan\\B.SMF jan\\a.smf"),
                               ("*/?.smf", "feb/a.smf jan/B.SMF jan/a.smf"), ("m*", "may/ab.smf")):
            self.assertEqual(self.other(WINE, "info", pattern, "--columns", "file", "-f", "csv"
                                        ).decode().split()[1:], found.split())
        self.other(WINE, "info", "*.none", status=1)
        self.assert_said(r"\*.none: cannot be read")

    def test_pipes_are_binary(self):
        data = b"\r\n\x1A\n" * 1024
        self.assertEqual(self.other(WINE, "convert", "-", input=MONWRITE),
                         self.zpcie("convert", MONWRITE))
        packed = subprocess.check_output([BUILD / "tests/bench/wrap", "fixed-xmit"], input=data)
        self.assertEqual(self.other(WINE, "unpack", "-", input=packed),
                         self.zpcie("unpack", packed))

    def test_a_file_over_4_gib(self):
        first, second = tarfile.TarInfo("nothing"), tarfile.TarInfo("größe")
        first.size, second.size = 2**32 + 2**20, len(SMF)
        with open(self.folder / "large.tar", "wb") as archive:
            archive.write(first.tobuf())
            archive.seek(first.size, os.SEEK_CUR)
            archive.write(second.tobuf() + SMF + bytes(-len(SMF) % 512 + 1024))
        self.assertEqual(self.other(WINE, "convert", "large.tar"), self.zpcie("convert", SMF))
        self.assertIn(str(os.path.getsize(self.folder / "large.tar")).encode(),
                      self.other(WINE, "info", "--files", "large.tar", "-f", "csv"))

    def test_faults_that_only_windows_has(self):
        self.file("old", "first")
        self.file("old", "second")
        said = subprocess.check_output(WINE, cwd=self.folder, text=True,
                                       env={**os.environ, "WINDOWS_PROGRAM": "windows_faults.exe"})
        *results, rescued = said.split()
        self.assertEqual(results, ["differ=1", "shown=1,0", "kept=0"])
        self.assertEqual((self.folder / rescued).read_text(), "new")

    def on_a_console(self, width):
        master, terminal = pty.openpty()
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 100, width, 0, 0))
        with subprocess.Popen([*WINE, "capacity", "-q", *SAMPLES], stdin=terminal, stdout=terminal,
                              stderr=terminal, env={**os.environ, "COLUMNS": "", "NO_COLOR": ""}):
            os.close(terminal)
            screen = b""
            with open(master, "rb", buffering=0) as output:
                try:
                    while part := output.read(4096):
                        screen += part
                except OSError:
                    pass
        return screen.decode()

    def test_the_console_has_its_width_and_colour(self):
        narrow, wide = self.on_a_console(60), self.on_a_console(200)
        self.assertNotIn("peak_data", narrow)
        self.assertIn("peak_data", wide)
        self.assertTrue(re.search(r"\[[\d;]*3\dm.{0,20}ok", wide), wide)

    def test_a_drop_writes_the_report_beside_what_was_dropped(self):
        first, second = self.file(SMF, "in box/dumps/a"), self.file(MONWRITE, "in box/dumps/b")
        self.file("pchid,label\n140,Core\n", "in box/adapters.csv")
        self.file("my notes", "in box/dumps/zpcie-report.html")
        for _ in range(2):
            self.other(WINE, first, second)
        self.assertEqual(sorted(os.listdir(first.parent)),
                         ["a", "b", "zpcie-report-2.html", "zpcie-report.html"])
        self.assertEqual((first.parent / "zpcie-report-2.html").read_bytes(),
                         self.zpcie("report", first, second, "-o", "-"))
        self.other(WINE, "in box\\dumps\\")
        self.assertIn("Core", (self.folder / "in box/zpcie-report.html").read_text())
        self.zpcie(first, status=2)
