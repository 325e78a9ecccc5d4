"""The pages in headless Chromium."""
import os
import shutil
import subprocess

from harness import BUILD, ROOT, SAMPLES
from pages import INK, PageCase, demonstration
from records import smf_machine, smf_pcie, zos_function
from sites import rows, sample, site, stored

MARKUP = "</script><img src=x onerror=alert(1)>{{style}}"


class Page(PageCase):
    def test_the_demonstration(self):
        self.open(*demonstration(self))
        self.assertRegex(self.text("#actions"),
                         r"(?s)Replace 3906.*zEDC Express.*June 2026.*Express3 25G.*LINUX11")
        self.assertRegex(self.text("#order"), r"(?s)with IBM.*zEDC Express\s+0420.*30 June 2021")
        self.assertEqual([row["survives"] for row in self.cells("#survival .pools")],
                         ["no"] * 3 + ["yes"] * 2)
        self.assertRegex(self.text(".answers"), r"(?s)No spare card now.*PCI refreshes per MB")
        self.assertRegex(self.text("table.ports"), r"(?s)zEDC 0x01E0.{0,200}\s13[\d.]+%")
        self.assertRegex(self.text("table.ports"), r"(?s)Backup A[^%]*only card for[^%]*warning")
        self.assertIn("The history is regular.", self.text("#port-charts"))
        self.assertIn("the peak that decides", self.text("#port-charts"))
        self.assertIn("Backup B (old)", self.text(".retired-ports"))
        self.assertLess(self.browser.evaluate("document.querySelector('#platforms').offsetTop"),
                        5 * 768)
        self.unfold()
        self.assertGreater(min(self.browser.evaluate(INK)), 50)
        self.browser.evaluate("document.querySelector('.zoom button').click()")
        start, end = self.each("figure:has(.zoom) .chart", "one.graph.xAxisRange()")[0]
        self.assertAlmostEqual(end - start, 86400000, delta=2000000)
        for selector in ("#front", "#capacity", "#findings", "#port-charts"):
            self.assertNotRegex(self.text(selector), r"(?i)\b(basis|slots?)\b")

    def test_sound_ports_are_folded_and_charts_wait_until_they_are_in_view(self):
        self.open(*site(*(rows("SYSA", pchid, 60) for pchid in (0x100, 0x110)),
                        *(rows("SYSB", pchid, 5, network="B") for pchid in (0x120, 0x130))))
        is_open = "[...document.querySelectorAll('#port-charts .panel')].map(one => one.open)"
        self.assertEqual(self.browser.evaluate(is_open), [True, True, False, False])
        self.assertFalse(self.browser.evaluate("!!document.querySelector('#ports canvas')"))
        self.browser.evaluate("[...document.querySelectorAll('.ports a')].pop().click()")
        self.browser.settle()
        self.browser.settle()
        self.assertEqual(self.browser.evaluate(is_open), [True, True, False, True])
        self.assertTrue(self.browser.evaluate("!!document.querySelector(':target canvas')"))

    def test_the_comparison_of_the_demonstration(self):
        self.open(*demonstration(self), "--period", "1mo", command="compare")
        self.assertRegex(self.text(".comparison_lead"), "^z/OS moves more.*Linux 1.*is rising")
        self.assertEqual(self.each(".differences .subject", "one.innerText"),
                         ["Operations", "Packets", "Peaks"])
        self.assertRegex(self.text("#type-charts .panel"), r"(?s)Ethernet NETA.*Data in and out.*"
                         r"Share of each week.*hour of the day.*ZVM01:LINUX01.*SYSA.*each MB")
        self.assertIn("zHyperLink\nz/OS only", self.text("#type-charts"))
        self.assertIn("2026-03-01", self.browser.evaluate(
            "document.querySelector('table.chosen').textContent"))
        pages = self.printed()
        self.assertRegex("".join(pages), r"(?s)What differs most.*Ethernet NETA.*zEDC")
        self.unfold()
        self.assertGreater(min(self.browser.evaluate(INK)), 50)

    def test_the_comparison_on_a_phone_with_markup_for_names(self):
        self.open(stored(*(sample(user, hour * 3600, bytes_out=hour, pnet_id="<img>")
                           for hour in range(30) for user in ("<i>S", "VM:<b>X"))),
                  "--every", "1h", command="compare", width=390)
        self.unfold()
        self.assertEqual(self.browser.evaluate(
            "[document.documentElement.scrollWidth, document.images.length]"), [390, 0])
        self.assertRegex(self.text("#type-charts"), "(?s)Ethernet <img>.*<i>S.*VM:<b>X")

    def test_the_comparison_of_one_platform_and_of_none(self):
        self.open(SAMPLES[0], command="compare")
        self.assertIn("data only from z/OS", self.text(".comparison_lead"))
        self.assertIn("Who is behind", self.text("#type-charts"))
        self.open(smf_machine(), command="compare")
        self.assertIn("No PCIe measurements", self.text("header"))

    def test_a_what_if_is_named_and_shows_before_beside_after(self):
        self.open(*site(rows("SYSA", 0x100, 60), rows("SYSA", 0x110, 60)), "--what-if",
                  "add like 100; balance")
        self.assertRegex(self.text("#what-if"),
                         r"(?s)One more card for NETA.*spread evenly.*no\s+yes")
        self.assertEqual(self.each("#survival", "one.checkVisibility()"), [False])
        self.assertRegex(self.text("table.ports"), r"(?s)critical → +good.*60% → 40%.*new → ")

    def test_none_and_unknown_look_different(self):
        self.open(*site(rows("SYSA", 0x100, 10), rows("SYSB", 0x110, 10, name="", network="B")))
        looks = [self.browser.evaluate(
            f"(s => s.fontStyle + s.color)(getComputedStyle(document.querySelector('{name}')))")
            for name in (".ports .is-none", ".ports .is-unknown")]
        self.assertNotEqual(*looks)

    def test_a_phone_shows_status_and_load_without_scrolling_sideways(self):
        self.open(*demonstration(self), width=390)
        self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 390)
        edges = self.browser.evaluate("[...document.querySelectorAll('.ports :is(.status, .load)')]"
                                      ".map(cell => cell.getBoundingClientRect().right)")
        self.assertTrue(0 < min(edges) and max(edges) <= 390)

    def test_the_first_printed_page_stands_alone(self):
        self.open(*demonstration(self))
        pages = self.printed()
        self.assertRegex(pages[0], r"(?s)What to do.*Replace.*Load is the level.*NETB on 9175")
        self.assertRegex(pages[1], r"^The order")

    def test_markup_is_shown_as_text(self):
        record = smf_machine() + smf_pcie(
            zos_function(owner="<b>X", networks=("<img>", ""), sent=10**13), system="<i>S")
        self.open(self.file(record + b"junk", "<img src=y>"), "--adapters",
                  self.file(f"pchid,label\n140,{MARKUP}\n"), status=3)
        self.unfold()
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)
        for selector, text in (("ol.findings", MARKUP), ("#port-0", MARKUP), ("header", "damaged"),
                               ("#port-0", "<b>X"), ("table.messages", "<img src=y>")):
            self.assertIn(text, self.text(selector))

    def test_findings_and_tables_need_no_scripts(self):
        self.open(*SAMPLES, scripts=False)
        self.assertIn("86% of its life", self.text("ol.findings"))
        self.assertIn("0x0140", self.text("table.capacity"))
        self.assertIn("PCI store blocks", self.text("table.compare_by_type"))

    def test_a_report_without_data(self):
        self.open(smf_machine())
        self.assertIn("No PCIe measurements", self.text("header"))

    def test_a_build_without_dygraphs_says_so(self):
        build = self.folder / "build"
        for folder in ("cli", "core", "history", "readers", "mapping", "reports", "writers"):
            shutil.copytree(BUILD / folder, build / folder)
        subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={build}", "DYGRAPHS=absent",
                        build / "zpcie"], check=True, env={**os.environ, "MAKEFLAGS": ""})
        page = self.folder / "report.html"
        subprocess.run([build / "zpcie", "report", "-q", *SAMPLES, "-o", page], check=True)
        self.browser.open(page)
        self.assertEqual(self.browser.complaints(), [])
        self.assertIn("charts are missing", self.text("footer"))
