"""Pages turned into the Markdown, with raw Typst, that Pandoc makes the printed book from."""

import base64
import importlib
import inspect
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from .._book.appendices import complete_source
from .._book.labels import labels
from .._book.myst import ANGLE, DIRECTIVE, DISPLAY, ROLE, bibliography, box, reference, without_bars
from .._book.notebook import output_text
from .._book.pages import Page, read_cells


def typst(code: str) -> str:
    """Return a block that Pandoc passes on as it is."""
    return f"\n\n```{{=typst}}\n{code}\n```\n\n"


def _inline(code: str) -> str:
    return f"`{code}`{{=typst}}"


def _anchor(label: str | None) -> str:
    return f"#metadata(none) <{label}>\n" if label else ""


def _api(directives: str) -> Iterator[str]:
    """Yield each public name with the first paragraph of its documentation. The site has the rest."""
    for name in re.findall(r"automodule:: (\S+)", directives):
        module = importlib.import_module(name)
        yield f"\nIn `{name}`:\n"
        for key in module.__all__:
            if callable(item := getattr(module, key)):
                summary = " ".join((inspect.getdoc(item) or "").split("\n\n")[0].split())
                summary = re.sub(r":math:`([^`]+)`", r"$\1$", summary)
                yield f"- `{key}`: {re.sub(r':[a-z]+:(?=`)', '', summary)}"


def _works() -> Iterator[str]:
    for entry in bibliography().values():
        fields = entry.fields
        where = [
            fields[key]
            for key in ("type", "journal", "volume", "pages", "school", "publisher", "year")
            if key in fields
        ]
        authors = "; ".join(map(str, entry.persons["author"]))
        yield f"- {authors} *{fields['title'].strip('{}')}*. {', '.join(where).rstrip('.')}."


def _directive(match: re.Match[str]) -> str:
    found = box(match)
    if found.name in ("eval-rst", "bibliography"):
        return "\n".join(_api(match[0]) if found.name == "eval-rst" else _works())
    if found.name.endswith("-end"):
        return typst("]")
    kind = found.name.removesuffix("-start")
    level = f" *({found.options['class']})*" if kind == "exercise" else ""
    opening = typst(f'#panel("{kind}")[') + f"**{found.heading}**{level}"
    opening += typst(f"][\n{_anchor(found.options.get('label'))}")
    return opening if kind != found.name else opening + DIRECTIVE.sub(_directive, found.body) + typst("]")


def _display(match: re.Match[str]) -> str:
    tex = f"$${' '.join(match['tex'].split())}$$"
    if not match["label"]:
        return tex
    number = labels()[match["label"]].text
    return _inline(f'#numbered("{number}")[') + tex + _inline(f"] {_anchor(match['label']).strip()}")


class Printer:
    """Prints one chapter and then its problem set, saving their pictures in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sections = count(1)

    def page(self, page: Page, outputs: list[Any]) -> str:
        """Return the page, with the outputs of its code. Folded code is left out."""
        text, remaining = "", iter(outputs)
        for place, cell in enumerate(read_cells(complete_source(page))):
            if cell.cell_type != "code":
                text += f"{self._prose(cell.source, page)}\n\n"
                continue
            if "hide-input" not in cell.metadata.get("tags", ()):
                text += f"```python\n{cell.source}\n```\n\n"
            figure = cell.metadata.get("mystnb", {}).get("figure")
            for k, output in enumerate(next(remaining)):
                text += self._output(
                    output, f"{page.docname.replace('/', '-')}-{place}-{k}.png", figure, page
                )
        return text

    def _heading(self, match: re.Match[str], page: Page) -> str:
        level = len(match[2]) + page.is_problem_set
        number = ""
        if page.number and level <= 2:
            number = f"{page.number}.{next(self._sections)} " if level == 2 else f"{page.number} "
        return f"{'#' * level} {number}{match[3]}{typst(_anchor(match[1]))}"

    def _prose(self, text: str, page: Page) -> str:
        def link(match: re.Match[str]) -> str:
            to = reference(match, page)
            return f"[{to.text}](#{to.label})" if to.label else to.text

        text = re.sub(r"(?m)^(?:\(([\w-]+)\)=\n+)?(#+) (.+)$", lambda match: self._heading(match, page), text)
        text = ROLE.sub(link, DISPLAY.sub(_display, DIRECTIVE.sub(_directive, text)))
        # Pandoc has no \enclose, so the template draws \overbracket as the annuity angle.
        text = ANGLE.sub(r"\\overbracket\1", text)
        text = re.sub(
            r"\d+(?:\{,\}\d{3})+(?:\.\d+)?", lambda m: rf"\text{{{m[0].replace('{,}', ',')}}}", text
        )
        return without_bars(text)

    def _output(self, output: dict[str, Any], name: str, figure: dict[str, str] | None, page: Page) -> str:
        import pypandoc

        data = output.get("data", {})
        if "image/png" in data:
            (self._folder / name).write_bytes(base64.b64decode(data["image/png"]))
            if figure is None:
                return typst(f'#plate("{name}")[A calculator, as it opens. It is live on the website.]')
            caption = self._prose(f"**{labels()[figure['name']].text}.** {figure['caption']}", page)
            return typst(f'#plate("{name}")[\n{_anchor(figure["name"])}') + caption + typst("]")
        if "text/markdown" in data:
            return f"{self._prose(data['text/markdown'], page)}\n\n"
        if "text/html" in data:
            return typst(pypandoc.convert_text(data["text/html"], "typst", "html"))
        return f"```output\n{output_text(output).rstrip()}\n```\n\n"
