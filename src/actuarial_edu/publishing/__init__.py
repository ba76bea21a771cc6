"""The book as a website and as notebooks."""

from ._notebooks import write_notebooks
from ._serve import serve
from ._site import build

__all__ = ["build", "serve", "write_notebooks"]
