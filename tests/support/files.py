"""Small data files, saved in the ways that people save them."""

import csv
import io
import re

import openpyxl


def as_csv(rows, separator=",", decimal=".", encoding="utf-8", newline="\n"):
    text = io.StringIO()
    cells = [[str(c).replace(".", decimal) if isinstance(c, float) else c for c in row] for row in rows]
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(cells)
    return text.getvalue().encode(encoding)


def as_xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _spaced(rows):
    def cell(c):
        return f"{c:,}".replace(",", "\u00a0") if isinstance(c, int) else c

    return as_csv([[cell(c) for c in row] for row in rows], ";", ",", "cp1251", "\r\n")


def _dressed(rows):
    return [
        ["Made-up data, for a test"],
        [],
        rows[0],
        rows[1],
        [],
        *rows[:1],
        *rows[2:],
        [],
        ["Source: none."],
    ]


SAVED = {
    "plain": as_csv,
    "marked UTF-8": lambda rows: as_csv(rows, encoding="utf-8-sig", newline="\r\n"),
    "Ukrainian Excel": _spaced,
    "Unicode text": lambda rows: as_csv(rows, "\t", ",", "utf-16", "\r\n"),
    "unmarked UTF-16": lambda rows: as_csv(rows, encoding="utf-16-be"),
    "quoted decimal commas": lambda rows: as_csv(rows, decimal=","),
    "old Mac": lambda rows: as_csv(rows, newline="\r"),
    "declared separator": lambda rows: b"sep=|\n" + as_csv(rows, "|"),
    "capitals": lambda rows: as_csv([[cell.upper() for cell in rows[0]], *rows[1:]]),
    "aligned": lambda rows: re.sub(b"\t", b"   ", as_csv(rows, "\t")),
    "title, gaps and footnote": lambda rows: as_csv(_dressed(rows), ";", ","),
    "workbook": lambda rows: as_xlsx(Notes=[["Read me"]], Data=[[None, *row] for row in _dressed(rows)]),
}
