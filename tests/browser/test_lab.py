"""A calculator as real ipywidgets, in the JupyterLab that ``actuarial-edu lab`` opens."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect
from support.jupyter import PATIENCE, move_slider, run_all

from actuarial_edu import calculators

# Jupyter would otherwise fetch news and look for updates.
OFFLINE = {
    "LabApp": {
        "news_url": None,
        "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "extension_manager": "readonly",
    }
}


@pytest.fixture
def notebook_url(tmp_path):
    folder, jupyter, token = tmp_path / "notebooks", tmp_path / "jupyter", secrets.token_hex()
    folder.mkdir()
    jupyter.mkdir()
    (jupyter / "jupyter_lab_config.json").write_text(json.dumps(OFFLINE))
    cell = nbformat.v4.new_code_cell("from actuarial_edu import calculators\ncalculators.pension_cost")
    kernel = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel}), folder / "a.ipynb"
    )
    places = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"), str(jupyter))
    environment = {**os.environ, **places, "JUPYTER_TOKEN": token, "ACTUARIAL_EDU_OUTPUT": ""}
    command = [sys.executable, "-m", "actuarial_edu", "lab", folder, "--no-browser", "--port=0"]
    with subprocess.Popen(command, env=environment) as server:
        try:
            # The server writes this page once the file that holds its address is complete.
            while not any(jupyter.glob("jpserver-*-open.html")):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.1)
            url = json.loads(next(jupyter.glob("jpserver-*.json")).read_text())["url"]
            yield f"{url}lab/tree/a.ipynb?token={token}"
        finally:
            server.terminate()


def test_a_slider_changes_the_result_and_bad_input_is_a_sentence(page, notebook_url):
    page.goto(notebook_url)
    assert run_all(page)[0] == "[1]:"
    move_slider(page, calculators.pension_cost)
    expect(page.locator("img.widget-image")).to_be_visible()
    box = page.locator(".widget-slider + .widget-text input").first
    box.fill("-500")
    box.press("Enter")
    expect(page.locator(".calculator-error")).to_contain_text("but it is -500", timeout=PATIENCE)
    expect(page.locator(".calculator-numbers")).to_have_count(0)
    expect(page.locator("img.widget-image")).to_be_hidden()
    assert page.outside == []
