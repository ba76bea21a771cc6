"""Run pages in fresh kernels, several at a time."""

import os
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from .._book.pages import Page
from ..errors import ActuarialError


def _execute(page: Page, output: str) -> nbformat.NotebookNode:
    notebook = nbformat.v4.new_notebook()
    notebook.metadata.kernelspec = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook.cells = [nbformat.v4.new_code_cell(cell.source) for cell in page.code_cells]
    # With no kernel folders to search, "python3" can only be this interpreter.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, km=kernel, timeout=600, record_timing=False, coalesce_streams=True)
    environment = {**os.environ, "ACTUARIAL_EDU_OUTPUT": output, "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("MPLBACKEND", None)
    with tempfile.TemporaryDirectory() as folder:
        try:
            return client.execute(cwd=folder, env=environment, stderr=subprocess.DEVNULL, cleanup_kc=True)
        except CellExecutionError as error:
            raise ActuarialError(f"A cell of {page.docname}.md failed.\n{error}") from None


def execute(pages: Sequence[Page], output: str) -> Iterator[tuple[Page, nbformat.NotebookNode]]:
    """Yield each page with its code cells run. `output` says how calculators show: "static" or "text"."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        yield from zip(pages, pool.map(lambda page: _execute(page, output), pages), strict=True)
    finally:
        pool.shutdown(cancel_futures=True)
