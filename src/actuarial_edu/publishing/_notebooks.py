"""The book as plain Jupyter notebooks."""

from pathlib import Path

from .._book.appendices import complete_source
from .._book.notebook import Cell, code_cell, markdown_cell, notebook_bytes
from .._book.pages import Page, pages, read_cells
from .._book.plain import plain_markdown
from .._extras import require_extra
from .._files import write_missing
from ..classroom._sheets import practice_cells


def _page_cells(page: Page, path: str) -> list[Cell]:
    cells = []
    for cell in read_cells(complete_source(page)):
        if cell.cell_type != "code":
            if text := plain_markdown(cell.source, page, path):
                cells.append(markdown_cell(text))
            continue
        cells.append(code_cell(cell.source, hidden="hide-input" in cell.metadata.get("tags", ())))
        if figure := cell.metadata.get("mystnb", {}).get("figure"):
            caption = f"**{{numref}}`{figure['name']}`.** {figure['caption']}"
            cells.append(markdown_cell(plain_markdown(caption, page, path)))
    return cells


def _with_install(cells: list[Cell], wheel_url: str | None) -> list[Cell]:
    """Put a cell before the first code that installs the library where it is missing, as in Colab."""
    if wheel_url is None:
        return cells
    install = f"try:\n    import actuarial_edu\nexcept ImportError:\n    %pip install -q {wheel_url}"
    first = next(k for k, cell in enumerate(cells) if cell["cell_type"] == "code")
    return [*cells[:first], code_cell(install, hidden=True), *cells[first:]]


def notebook_files(wheel_url: str | None = None) -> dict[str, bytes]:
    """Return every notebook by its path: chapters, practice sets and solutions."""
    books = {}
    for page in pages():
        if page.is_problem_set:
            books[page.notebook] = practice_cells(page)
            books[page.solutions_notebook] = _page_cells(page, page.solutions_notebook)
        elif page.has_code:
            books[page.notebook] = _page_cells(page, page.notebook)
    return {path: notebook_bytes(_with_install(cells, wheel_url)) for path, cells in books.items()}


def write_notebooks(folder: str | Path, *, overwrite: bool = False) -> list[Path]:
    """Write each chapter as a notebook, with the problem sets in ``exercises/`` and ``solutions/``.

    Returns the files that were kept because they had been changed. With `overwrite` none is.
    """
    require_extra("notebooks", "Writing the notebooks")
    return write_missing(Path(folder), notebook_files(), overwrite=overwrite)
