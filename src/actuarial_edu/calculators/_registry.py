"""Find the book's calculators, importing each only when it is asked for."""

from importlib import import_module
from pkgutil import iter_modules

from . import _catalogue
from ._calculator import Calculator


def names() -> list[str]:
    """Return the name of every calculator in the catalogue."""
    return [module.name for module in iter_modules(_catalogue.__path__) if not module.name.startswith("_")]


def load(name: str) -> Calculator:
    """Return the calculator of that name."""
    return getattr(import_module(f"{_catalogue.__name__}.{name}"), name)
