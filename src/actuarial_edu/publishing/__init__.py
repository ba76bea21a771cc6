"""The book as a website, as notebooks and as a PDF."""

from ._notebooks import write_notebooks
from ._pdf import build_pdf
from ._serve import serve
from ._site import build

__all__ = ["build", "build_pdf", "serve", "write_notebooks"]
