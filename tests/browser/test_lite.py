"""From a chapter's page to its notebook, running in the site's own JupyterLite."""

from playwright.sync_api import expect
from support.calculator_page import page_of
from support.jupyter import PATIENCE, move_slider, run_all

from actuarial_edu import calculators
from actuarial_edu._book.pages import pages
from actuarial_edu.classroom._marking import complaint


def test_a_chapter_runs_to_its_end_with_its_calculator_live(page, site):
    chapter = page_of("pension_cost")
    page.goto(f"{site.url}{chapter.docname}.html")
    page.goto(page.get_by_role("link", name="Open as notebook").evaluate("link => link.href"))
    assert run_all(page)[-1] == f"[{len(chapter.code_cells)}]:"
    move_slider(page, calculators.pension_cost)
    assert page.outside == []


def test_a_problem_set_checks_an_answer(page, site):
    problems = next(problems for problems in pages() if problems.is_problem_set)
    page.goto(f"{site.url}lite/lab/index.html?path={problems.notebook}")
    assert "[ ]:" not in run_all(page)
    expect(page.locator(".jp-OutputArea-output").first).to_contain_text(complaint(...), timeout=PATIENCE)
    assert page.outside == []
