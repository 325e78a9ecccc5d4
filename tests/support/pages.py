"""Tests of the pages in headless Chromium."""
import base64
import subprocess

from browser import Browser
from harness import ROOT, Case

# For each chart, the number of pixels that are strongly coloured.
INK = """[...document.querySelectorAll('.chart')].map(chart => {
    const canvas = chart.querySelector('canvas');
    const data = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
    return data.filter((blue, i) => i % 4 == 2 && Math.abs(blue - data[i - 2]) > 60).length;
})"""


def demonstration(case):
    return (case.site("--days 84 --history 1 --sample-seconds 900"), "--tz", "Europe/Berlin",
            "--adapters", ROOT / "samples/adapters.csv")


class PageCase(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *words, command="report", status=0, **options):
        self.zpcie(command, *words, "-o", "report.html", status=status)
        page = self.folder / "report.html"
        self.browser.open(page, **options)
        if options.get("scripts", True):
            self.browser.settle()
        self.assertEqual(self.browser.complaints(), [])
        self.assertEqual([url for url in self.browser.requests() if not url.startswith("data:")],
                         [page.as_uri()])

    def text(self, selector):
        return self.browser.evaluate(f"document.querySelector('{selector}').innerText")

    def each(self, selector, expression):
        """The value of `expression` for each element, which it calls `one`."""
        return self.browser.evaluate(
            f"[...document.querySelectorAll('{selector}')].map(one => {expression})")

    def cells(self, table):
        """The rows that are shown, with each cell's text under its column's name."""
        return self.each(f"{table} tbody tr:not([hidden])",
                         "Object.fromEntries([...one.cells].map(cell => "
                         "[cell.className.replace(/^number /, '').split(' ')[0], cell.innerText]))")

    def unfold(self):
        self.each("main details", "one.open = true")
        self.browser.settle()
        self.browser.evaluate("drawWaiting()")
        self.assertEqual(self.browser.complaints(), [])

    def printed(self):
        data = self.browser.call("Page.printToPDF", preferCSSPageSize=True)["data"]
        text = subprocess.check_output(["pdftotext", "-raw", "-", "-"],
                                       input=base64.b64decode(data))
        return text.decode().split("\f")[:-1]
