"""Refresh the text outputs that nbval holds the pages to. ``make outputs`` runs this module."""

import sys
from pathlib import Path
from typing import Any

from .._book.notebook import code_cell, notebook_bytes, output_text
from .._book.pages import Page, pages, root
from ..errors import ActuarialError
from ._execute import execute


def stored_path(page: Page) -> Path:
    """Return the notebook that holds a page's expected outputs."""
    return root() / "tests" / "outputs" / f"{page.docname}.ipynb"


def _without_images(output: dict[str, Any]) -> dict[str, Any]:
    if "data" not in output:
        return output
    text = {kind: value for kind, value in output["data"].items() if kind.startswith("text/")}
    return {**output, "data": text, "metadata": {}}


def main(paths: list[str]) -> None:
    """Store the outputs of the pages named, and print them; or store those of all."""
    named = {Path(path).resolve() for path in paths}
    chosen = [page for page in pages() if page.has_code and (not named or page.path in named)]
    if unknown := named - {page.path for page in chosen}:
        raise ActuarialError(f"Not a page with code in _toc.yml: {', '.join(map(str, unknown))}.")
    for page, notebook in execute(chosen, "text"):
        cells = [
            code_cell(cell.source, outputs=map(_without_images, cell.outputs)) | {"execution_count": k}
            for k, cell in enumerate(notebook.cells, 1)
        ]
        stored_path(page).parent.mkdir(parents=True, exist_ok=True)
        stored_path(page).write_bytes(notebook_bytes(cells))
        print(f"== {page.docname}")
        for k, cell in enumerate(notebook.cells if named else (), 1):
            for output in cell.outputs:
                print(f"[{k}]", output_text(output).rstrip())


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except ActuarialError as error:
        sys.exit(str(error))
