"""The report page in headless Chromium."""
import shutil
import subprocess

from browser import Browser
from harness import BUILD, ROOT, SAMPLES, Case
from records import smf_machine, smf_pcie, zos_function

MARKUP = "</script><img src=x onerror=alert(1)>{{style}}"

# For each chart, the number of pixels that are strongly coloured.
INK = """[...document.querySelectorAll('.chart')].map(chart => {
    const canvas = chart.querySelector('canvas');
    const data = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
    return data.filter((blue, i) => i % 4 == 2 && Math.abs(blue - data[i - 2]) > 60).length;
})"""


class Page(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *words, status=0, **options):
        self.zpcie("report", *words, "-o", "report.html", status=status)
        page = self.folder / "report.html"
        self.browser.open(page, **options)
        self.assertEqual(self.browser.complaints(), [])
        self.assertEqual([url for url in self.browser.requests() if not url.startswith("data:")],
                         [page.as_uri()])

    def text(self, selector):
        return self.browser.evaluate(f"document.querySelector('{selector}').innerText")

    def test_the_demonstration(self):
        self.open(self.site("--days 42 --sample-seconds 900"))
        self.assertRegex(self.text(".answers"), r"(?s)May 2026.*ZVM01.*one card on NETB.*of RoCE")
        self.assertLess(self.browser.evaluate(
            "document.querySelector('.answers').getBoundingClientRect().bottom"), 768)
        ink = self.browser.evaluate(INK)
        self.assertEqual(len(ink), 5 + 12 + 10)
        self.assertGreater(min(ink), 200)
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('.heat').length"), 12)
        self.browser.evaluate("document.querySelector('.zoom button').click()")
        start, end = self.browser.evaluate("drawnCharts[0].xAxisRange()")
        self.assertEqual(end - start, 86400000)

    def test_a_narrow_screen_does_not_scroll_sideways(self):
        self.open(*SAMPLES, width=390)
        self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 390)

    def test_markup_is_shown_as_text(self):
        record = smf_machine() + smf_pcie(
            zos_function(owner="<b>X", networks=("<img>", ""), sent=10**13), system="<i>S")
        self.open(self.file(record + b"junk", "<img src=y>"), "--adapters",
                  self.file(f"pchid,label\n140,{MARKUP}\n"), status=3)
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)
        for selector, text in (("ol.findings", MARKUP), ("#port-0", MARKUP), (".banner", "damaged"),
                               ("#port-0", "<b>X on <i>S"), ("table.messages", "<img src=y>")):
            self.assertIn(text, self.text(selector))

    def test_findings_and_tables_need_no_scripts(self):
        self.open(*SAMPLES, scripts=False)
        self.assertIn("86% of its life", self.text("ol.findings"))
        self.assertIn("0x0140", self.text("table.capacity"))
        self.assertIn("store_blocks", self.text("table.compare_by_type"))

    def test_a_report_without_data(self):
        self.open(smf_machine())
        self.assertIn("No PCIe measurements", self.text("header"))

    def test_a_build_without_dygraphs_says_so(self):
        build = self.folder / "build"
        for folder in ("cli", "core", "readers", "mapping", "reports", "writers"):
            shutil.copytree(BUILD / folder, build / folder)
        subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={build}", "DYGRAPHS=absent",
                        build / "zpcie"], check=True)
        page = self.folder / "report.html"
        subprocess.run([build / "zpcie", "report", "-q", *SAMPLES, "-o", page], check=True)
        self.browser.open(page)
        self.assertEqual(self.browser.complaints(), [])
        self.assertIn("charts are missing", self.text("#platforms"))
