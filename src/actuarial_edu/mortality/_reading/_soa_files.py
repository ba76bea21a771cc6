"""The two forms in which the Society of Actuaries exports its tables: XTbML and CSV."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from xml.etree import ElementTree

import numpy as np

from ..._tabular import File, Row, Sheet, as_text, is_missing, is_number, quoted, read_numbers, tidy, words


@dataclass
class Part:
    """One sub-table, with a value for each age, or for each age and point on a second axis."""

    description: str = ""
    axes: list[str] = field(default_factory=list)
    scaling: str = "0"
    #: The least and greatest value of each axis, as the file declares them.
    ends: dict[str, list[str]] = field(default_factory=dict)
    values: dict[tuple[int, ...], float] = field(default_factory=dict)

    @property
    def ages(self) -> list[int]:
        return sorted({place[0] for place in self.values})


@dataclass
class Export:
    name: str
    content: str
    parts: list[Part]


def from_xml(file: File) -> Export:
    text, _ = file.decoded()
    file.refuse_entities(file.content)
    file.require_at_most(text.count("<"), 2_000_000, "XML tags")
    if "XTbML" not in text:
        raise file.error("it is a web page or XML, but not XTbML. Save the table as .xlsx or as CSV.")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise file.error(f"its XML is damaged ({error}). Download it again.") from None

    def said(element: ElementTree.Element, tag: str) -> str:
        return tidy(element.findtext(f".//{{*}}{tag}") or "")

    parts = []
    for table in root.iterfind(".//{*}Table"):
        axes = table.findall(".//{*}AxisDef")
        part = Part(said(table, "TableDescription"), [said(axis, "AxisName") for axis in axes])
        part.scaling = said(table, "ScalingFactor") or "0"
        part.ends = {end: [said(axis, f"{end}ScaleValue") for axis in axes] for end in ("Min", "Max")}
        for outer in table.iterfind("{*}Values/{*}Axis"):
            for cell in outer.iterfind(".//{*}Y"):
                if value := (cell.text or "").strip():
                    place = [t for t in (outer.get("t"), cell.get("t", "")) if t is not None]
                    try:
                        key, number = tuple(map(int, place)), float(value)
                    except ValueError:
                        raise file.error(f"the entry {quoted(value)} at t={place} is not a number.") from None
                    if part.values.setdefault(key, number) is not number:
                        raise file.error(f"there are two entries at t={place}.")
        parts.append(part)
    return Export(said(root, "TableName"), said(root, "ContentType"), parts)


def is_header(rows: Sequence[Row]) -> bool:
    """Whether these are the opening rows of the CSV form."""
    return words(rows[0].at(0)) == "table name" and any(words(row.at(0)) == "table identity" for row in rows)


def from_sheet(sheet: Sheet, decimal: object) -> Export:
    export = Export("", "", [])
    grids: list[list[Row]] = []
    for row in sheet.rows:
        key, rest = words(row.at(0)), [as_text(cell) for cell in row.filled[1:]]
        if key == "table name":
            export.name = " ".join(rest)
        elif key == "content type":
            export.content = " ".join(rest)
        elif key == "table no":
            export.parts.append(Part())
            grids.append([])
        elif not export.parts:
            continue
        elif key == "table description":
            export.parts[-1].description = " ".join(rest)
        elif key == "scaling factor":
            export.parts[-1].scaling = "".join(rest) or "0"
        elif (last := key.replace(" ", "")).endswith("axisname"):
            export.parts[-1].axes = rest
        elif last.endswith("scalevalue"):
            export.parts[-1].ends[last[-13:-10].title()] = rest
        elif any(map(is_number, row.cells[:2])) if grids[-1] else key == "row column":
            grids[-1].append(row)
    for part, (header, *rows) in ((p, grid) for p, grid in zip(export.parts, grids, strict=True) if grid):
        ages = read_numbers(sheet, rows, 0, "the age")
        for k, row in enumerate(rows):
            sheet.require_aligned(row, header)
            if ages[k] % 1 or (k and ages[k] <= ages[k - 1]):
                raise sheet.error("the ages are not whole numbers in rising order.", row)
        columns = [k for k, cell in enumerate(header.cells) if k and not is_missing(cell)]
        for k in columns:
            second = (int(read_numbers(sheet, [header], k, "the heading")[0]),) * (len(part.axes) > 1)
            rates = read_numbers(
                sheet, rows, k, "the rate", decimal=decimal, optional=True, settle=np.minimum
            )
            part.values |= {(int(x), *second): q for x, q in zip(ages, rates, strict=True) if not np.isnan(q)}
    return export
