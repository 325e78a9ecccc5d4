"""Tables on a terminal."""
import pty
import re

from harness import Case, posix_only
from sites import rows, site


class Terminal(Case):
    WORDS = site(rows("SYSA", 0x100, 10, machine="3931-45A01"),
                 *(rows("SYSB", pchid, 55, machine="9175-77B01") for pchid in (0x100, 0x110)))

    def test_eighty_columns_keep_identity_status_and_reason(self):
        text = self.zpcie("capacity", *self.WORDS, env={"COLUMNS": "80"}).decode()
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        self.assertRegex(text, r"(?s)9175-77B01 +0x0100.*watch.*failover passes 100% now"
                               r".*3931-45A01.*SYSA")
        self.assert_said("no room for the columns")

    def test_headings_can_be_typed_as_they_are_printed(self):
        self.assertEqual(self.values("recent_pct", "capacity", *self.WORDS, "--columns", "recent"),
                         [10, 55, 55])

    def on_a_terminal(self, **variables):
        master, terminal = pty.openpty()
        with open(master, "rb", buffering=0) as screen, open(terminal, "wb") as output:
            self.zpcie("capacity", *self.WORDS, stdout=output, env={"TERM": "xterm", **variables})
            return screen.read(4096).decode()

    @posix_only
    def test_colour_is_for_a_terminal_that_wants_it(self):
        self.assertTrue(re.search(r"\x1b\[[\d;]+mwatch", self.on_a_terminal(NO_COLOR="")))
        self.assertNotIn("\x1b", self.on_a_terminal(NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.zpcie("capacity", *self.WORDS))
