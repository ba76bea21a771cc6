"""From a chapter's page to its notebook, running in the site's own JupyterLite."""

from support.calculator_page import page_of
from support.jupyter import move_slider, run_all

from actuarial_edu import calculators


def test_a_chapter_runs_to_its_end_with_its_calculator_live(page, site):
    chapter = page_of("pension_cost")
    page.goto(f"{site.url}{chapter.docname}.html")
    page.goto(page.get_by_role("link", name="Open as notebook").evaluate("link => link.href"))
    assert run_all(page)[-1] == f"[{len(chapter.code_cells)}]:"
    move_slider(page, calculators.pension_cost)
    assert page.outside == []
