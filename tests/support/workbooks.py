"""Just enough of a reader for the workbooks that zpcie writes, from the standard library alone."""
import io
import re
import zipfile
from xml.etree import ElementTree


class Workbook:
    def __init__(self, data):
        self.zip = zipfile.ZipFile(io.BytesIO(data))
        self.names = [sheet.get("name") for sheet in self.part("workbook").iterfind(".//{*}sheet")]
        styles = self.part("styles")
        codes = {"3": "#,##0", "49": "@", **{number.get("numFmtId"): number.get("formatCode")
                                             for number in styles.iterfind(".//{*}numFmt")}}
        self.formats = [codes.get(style.get("numFmtId")) for style in styles.find("{*}cellXfs")]

    def part(self, name):
        return ElementTree.fromstring(self.zip.read(f"xl/{name}.xml"))

    def sheet(self, name):
        return self.part(f"worksheets/sheet{self.names.index(name) + 1}")

    def cells(self, name):
        """For each address, such as B2, the text or number and its format."""
        return {cell.get("r"): (text if cell.get("t") else float(text),
                                self.formats[int(cell.get("s", 0))])
                for cell in self.sheet(name).iterfind(".//{*}c")
                if (text := "".join(cell.itertext()))}

    def rows(self, name):
        """The rows under the header, each by the names of its columns."""
        rows = {}
        for address, (value, _) in self.cells(name).items():
            letters, number = re.fullmatch(r"(\D+)(\d+)", address).groups()
            rows.setdefault(number, {})[letters] = value
        header = rows.pop("1")
        return [{header[letters]: value for letters, value in row.items()} for row in rows.values()]

    def widths(self, name):
        return [int(float(column.get("width"))) for column in self.sheet(name).iterfind(".//{*}col")
                for _ in range(int(column.get("min")), int(column.get("max")) + 1)]

    def charts(self):
        """By title."""
        parts = (self.part(name[3:-4]) for name in self.zip.namelist() if "charts/chart" in name)
        return {part.findtext(".//{*}title//{*}t"): part for part in parts}

    def chart_corners(self):
        """The column and row of each chart's upper left corner, from 0."""
        return [(int(corner.findtext("{*}col")), int(corner.findtext("{*}row")))
                for corner in self.part("drawings/drawing1").iterfind(".//{*}from")]


def lines_of(chart):
    """For each line by its name: the cells that it draws, and its colour."""
    return {line.findtext("{*}tx/{*}v"): (line.findtext("{*}yVal//{*}f"),
                                          line.find(".//{*}srgbClr").get("val"))
            for line in chart.iterfind(".//{*}ser")}


def x_range(chart):
    scale = chart.find(".//{*}valAx/{*}scaling")
    return tuple(float(scale.find(f"{{*}}{end}").get("val")) for end in ("min", "max"))
