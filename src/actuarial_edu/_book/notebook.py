"""Notebook files that are the same, byte for byte, each time they are written."""

import json
from collections.abc import Iterable
from typing import Any

Cell = dict[str, Any]


def markdown_cell(source: str) -> Cell:
    """Return a cell of text."""
    return {"cell_type": "markdown", "metadata": {}, "source": source.splitlines(keepends=True)}


def code_cell(source: str, *, hidden: bool = False, outputs: Iterable[Any] = ()) -> Cell:
    """Return a cell of code, folded if `hidden`."""
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {"jupyter": {"source_hidden": True}} if hidden else {},
        "outputs": list(outputs),
        "source": source.splitlines(keepends=True),
    }


def notebook_bytes(cells: Iterable[Cell], **metadata: Any) -> bytes:
    """Return the ``.ipynb`` file that holds these cells."""
    notebook = {
        "cells": [{**cell, "id": f"cell-{k}"} for k, cell in enumerate(cells)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
            **metadata,
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, ensure_ascii=False, indent=1, sort_keys=True) + "\n").encode()


def output_text(output: dict[str, Any]) -> str:
    """Return what a cell's output shows as text."""
    data = output.get("data", {})
    return "".join(output.get("text") or data.get("text/markdown") or data.get("text/plain", ""))
