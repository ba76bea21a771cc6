"""The printed book."""

import re

from filelock import FileLock
from pypdf import PdfReader

from actuarial_edu._book.exercises import exercises
from actuarial_edu._book.pages import pages, root
from actuarial_edu.cli import main


def test_the_pdf_has_contents_numbers_cyrillic_calculators_and_solutions(tmp_path):
    build = root() / "_build"
    build.mkdir(exist_ok=True)
    with FileLock(build / "test-site.lock"):  # the pages are run once, for this and for the site
        assert main(["build", "--pdf", "--out", str(tmp_path), "--cache", str(build / "test-cache")]) == 0
    book = PdfReader(tmp_path / "actuarial-mathematics.pdf")
    starts = {
        item.title: book.get_destination_page_number(item)
        for item in book.outline
        if not isinstance(item, list)
    }
    assert len(starts) == sum(not page.is_problem_set for page in pages())

    def text(first, last):
        return " ".join(" ".join(page.extract_text() for page in book.pages[first:last]).split())

    first, second = (next(k for title, k in starts.items() if title.startswith(f"{n} ")) for n in (1, 2))
    assert re.search(rf"Glossary[ .]*{starts['Glossary'] + 1}\b", text(1, first))
    assert "актуарій" in text(starts["Glossary"], starts["Glossary"] + 1)
    chapter = text(first, second)
    solutions = re.findall(r"Solution(?!\.)", chapter)  # a worked example's has a full stop
    assert len(solutions) == sum(exercise.page.number == 1 for exercise in exercises())
    assert "A calculator, as it opens" in chapter
    assert not re.search(r"\\[a-z]{3}|\$|:::", chapter)
