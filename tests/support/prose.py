"""The numbers that a page's prose states, and those that its code takes or prints."""

import json
import re
from decimal import Decimal

from actuarial_edu._book.exercises import PLACEHOLDER
from actuarial_edu._book.notebook import output_text
from actuarial_edu.publishing._outputs import stored_path

NUMBER = re.compile(
    r"(?<![\d.])(?P<digits>\d{1,3}(?:,\d{3})+(?!\d)(?:\.\d+)?|\d+(?:\.\d+)?)"
    r"(?:e(?P<power>[+-]?\d+))?(?P<percent> ?%)?"
)
NOT_PROSE = re.compile(
    r"\{[\w:]+\}`[^`]*`|\]\([^)]*\)|^:\w+:.*$|^\([\w-]+\)=$|\(eq-[\w-]+\)|`[^`\n]*`"
    r"|(?<![\d.,])(?:1[3-9]|20)\d\d(?!\d|[,.]\d)|\b\d+\.\d+\.\d+\b",
    re.MULTILINE,
)


def stored_cells(page):
    return json.loads(stored_path(page).read_bytes())["cells"]


def _value(match):
    return Decimal(match["digits"].replace(",", "")).scaleb(int(match["power"] or 0))


def _plain(text):
    text = text.replace("{,}", ",").replace(r"\%", "%").replace("−", "-")
    text = re.sub(r"(?<=\d)\\,(?=\d{3})", ",", text)
    return re.sub(
        r"(?<=\d) *\\(?:times|cdot) *10\^(?:\{([+-]?\d+)\}|(\d))", lambda m: f"e{m[1] or m[2]}", text
    )


def computed(text):
    """Every number in code or output, read in each way that its commas and percent sign allow."""
    text = re.sub(r"(?<=\d)_(?=\d)", "", _plain(text))
    matches = [*NUMBER.finditer(text), *NUMBER.finditer(text.replace(",", " "))]
    return {_value(m) for m in matches} | {_value(m) / 100 for m in matches if m["percent"]}


def unsupported(prose, known):
    """The prose's numbers, of three or more significant figures, that are no rounding of a known one."""
    missing = []
    for match in NUMBER.finditer(_plain(NOT_PROSE.sub(" ", PLACEHOLDER.sub(" ", prose.replace("{,}", ","))))):
        value = _value(match)
        if "." not in match["digits"]:
            value = value.normalize()  # 36,800 may be rounded to the hundred
        if len(value.as_tuple().digits) < 3:
            continue
        half = Decimal("0.5").scaleb(value.as_tuple().exponent)
        scales = (1, 100) if match["percent"] else (1,)
        if not any(abs(number * scale - value) <= half for number in known for scale in scales):
            missing.append(match[0])
    return missing


def unsupported_in(page):
    known, prose = set(), []
    for cell in stored_cells(page):
        known |= computed("\n".join(["".join(cell["source"]), *map(output_text, cell["outputs"])]))
    known |= {1 + rate for rate in known if rate < 1 and len(rate.as_tuple().digits) < 4}  # 1 + i, 1 + θ
    for cell in page.cells:
        figure = cell.metadata.get("mystnb", {}).get("figure", {})
        prose.append(figure.get("caption", "") if cell.cell_type == "code" else cell.source)
    return unsupported("\n".join(prose).split("\n## Sources")[0], known)
