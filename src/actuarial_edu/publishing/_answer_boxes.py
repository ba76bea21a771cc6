"""The Sphinx extension that gives each numeric exercise a box to check an answer in."""

import json
from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from .._book.exercises import Exercise, problem_set
from ..classroom._marking import NOT_YET, tolerance_text
from ..classroom._sheets import expected_answers
from ._sphinx import find_page


def _label(text: str) -> str:
    parts = escape(text).split("$")
    return "".join(f'<span class="math">\\({p}\\)</span>' if k % 2 else p for k, p in enumerate(parts))


def _boxes(exercise: Exercise) -> str:
    html = ""
    for blank, expected in zip(exercise.blanks, expected_answers(exercise, exercise.given), strict=True):
        name = f"{exercise.id}--{blank.name}"
        html += (
            f'<form class="answer-box" data-verdicts="{escape(json.dumps(expected.verdicts()))}" '
            f'data-otherwise="{NOT_YET}"><label for="{name}">{_label(blank.label)} '
            f'<small>({tolerance_text(blank)})</small></label><span class="answer-entry">'
            f'<input id="{name}" type="text" autocomplete="off" spellcheck="false" maxlength="60">'
            '<button type="submit">Check</button></span><p class="answer-verdict" role="status"></p></form>'
        )
    return html


def _add_boxes(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    page = find_page(docname)
    if app.builder.format != "html" or page is None or not page.is_problem_set:
        return
    boxes = {node.get("label"): node for node in doctree.findall(nodes.Element) if node.get("label")}
    for exercise in problem_set(page):
        boxes[exercise.id] += nodes.raw("", _boxes(exercise), format="html")


def _add_script(app: Sphinx, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if name.startswith("exercises/"):
        app.add_js_file("answers.js", defer="defer")


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.connect("doctree-resolved", _add_boxes)
    app.connect("html-page-context", _add_script)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
