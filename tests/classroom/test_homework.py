"""A homework from roster to gradebook."""

import csv
import json
import shutil

import nbformat
import pytest
from markdown_it import MarkdownIt
from nbclient import NotebookClient
from support.homework import filled, run, stored_answers

from actuarial_edu.classroom import Student, assign, grade
from actuarial_edu.classroom._assign import choose_exercises
from actuarial_edu.cli import main
from actuarial_edu.errors import InputError

EXERCISES = choose_exercises(["interest"])[:3]
IDS = [exercise.id for exercise in EXERCISES]
POINTS = sum(len(exercise.blanks) for exercise in EXERCISES)
AWKWARD = ["=1+1", "../x", "<script>alert(1)</script> $a$ *b*", "Мар'яна Ґудзь", "CON"]
NAMES = [f"Студентка {letter}" for letter in "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩ"] + AWKWARD
STUDENTS = [Student(name=name) for name in NAMES]


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


class Homework:
    def __init__(self, folder):
        self.key, self.returned, self.marks = (
            folder / "hw/private/key.json",
            folder / "returned",
            folder / "marks",
        )
        self.returned.mkdir()
        with open(folder / "roster.csv", "w", encoding="cp1251", newline="") as file:
            csv.writer(file, delimiter=";").writerows([["№", "ПІБ"], *enumerate(NAMES, 1)])
        assert (
            main(["assign", str(folder / "roster.csv"), *IDS, "--seed", "s", "--out", str(folder / "hw")])
            == 0
        )
        self.right = list(stored_answers(self.key).values())
        self.paths = [
            next(folder.glob(f"hw/students/*{code[-8:]}.ipynb")) for code in stored_answers(self.key)
        ]

    def done(self, k, answer=None):
        return run(filled(self.paths[k], answer or (lambda *blank: self.right[k][blank])))

    def hand_in(self, name, notebook):
        (self.returned / name).write_text(notebook if isinstance(notebook, str) else json.dumps(notebook))

    def gradebook(self, *options, delimiter=","):
        assert main(["grade", str(self.key), str(self.returned), "--out", str(self.marks), *options]) == 0
        assert (self.marks / "gradebook.csv").read_bytes().startswith(b"\xef\xbb\xbf")
        with open(self.marks / "gradebook.csv", encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=delimiter))


@pytest.fixture
def homework(tmp_path):
    return Homework(tmp_path)


def test_thirty_students_get_the_marks_they_earn(homework, tmp_path):
    # The first works in a real kernel, from the given cells in her notebook and not from the key.
    notebook = nbformat.from_dict(filled(homework.paths[0], lambda exercise, name: name))
    answer_cells = [cell for cell in notebook.cells if "\nrecord(" in cell.source]
    for cell, exercise in zip(answer_cells, EXERCISES, strict=True):
        cell.source = f"{exercise.setup}\n{exercise.answer_source}\n{cell.source}"
    homework.hand_in("final (2).ipynb", NotebookClient(notebook).execute())
    homework.hand_in(
        "b.ipynb", homework.done(1, lambda *b: homework.right[1][b] * (1 if b[0] == IDS[0] else 3))
    )
    homework.hand_in("c.ipynb", homework.done(2, lambda *_: "'=1+1'"))
    homework.hand_in("d.ipynb", filled(homework.paths[3], lambda *blank: homework.right[3][blank]))
    homework.hand_in("e.ipynb", json.dumps(homework.done(4))[:-50])
    homework.hand_in("f.ipynb", json.dumps(homework.done(5)) + " " * 20_000_000)
    homework.hand_in("g1.ipynb", homework.done(6))
    homework.hand_in("g2.ipynb", homework.done(6, lambda *_: "..."))
    booby_trapped = homework.done(7) | {"metadata": {}}  # as Colab saves it
    booby_trapped["cells"][1]["source"] += f"\nopen({str(tmp_path / 'ran')!r}, 'w')"
    homework.hand_in("h.txt", booby_trapped)
    homework.hand_in(homework.paths[8].name, "")
    homework.hand_in("=cmd.ipynb", "[" * 100_000)
    homework.hand_in("other.ipynb", {"cells": []})

    lines = homework.gradebook()
    full, first = str(POINTS), str(len(EXERCISES[0].blanks))
    assert [(line["Name"][-1], line["Status"], line["Total"]) for line in lines[:11]] == [
        ("А", "marked", full),
        ("Б", "marked", first),
        ("В", "marked", "0"),
        ("Г", "never run", ""),
        ("Д", "corrupt", ""),
        ("Е", "oversized", ""),
        ("Ж", "duplicate", full),
        ("Ж", "duplicate", "0"),
        ("З", "marked", full),
        ("И", "corrupt", ""),
        ("К", "missing", ""),
    ]
    assert [(line["File"], line["Status"]) for line in lines[31:]] == [
        ("'=cmd.ipynb", "corrupt"),
        ("other.ipynb", "unrecognised"),
    ]
    assert [line["Name"] for line in lines[26:31]] == ["'=1+1", *AWKWARD[1:]]
    assert not (tmp_path / "ran").exists()
    feedback = {path.name[:11]: path.read_text("utf-8-sig") for path in homework.marks.glob("feedback/*")}
    assert (
        f"Total: {first} of {full}" in feedback["Студентка-Б"] and "The answer is" in feedback["Студентка-Б"]
    )
    assert "'=1+1': That is not one finite number" in feedback["Студентка-В"]
    assert len(list(homework.marks.glob("feedback/*"))) == 30


def test_a_neighbours_answers_do_not_earn_full_marks(homework):
    for k in range(1, 30):
        homework.hand_in(f"{k}.ipynb", homework.done(k, lambda *blank: homework.right[0][blank]))
    assert all(int(line["Total"]) < POINTS for line in homework.gradebook("--semicolons", delimiter=";")[1:])


def test_an_edited_gradebook_is_replaced_only_on_request(homework):
    homework.gradebook()
    (homework.marks / "gradebook.csv").write_text("my changes")
    with pytest.raises(InputError, match="Nothing was written"):
        grade(homework.key, homework.returned, homework.marks)
    assert (homework.marks / "gradebook.csv").read_text() == "my changes"
    assert len(homework.gradebook("--overwrite")) == 30


def test_names_stay_text_and_notebooks_hold_no_answers(homework):
    assert {path.parent.name for path in homework.paths} == {"students"}
    for name, path, right in zip(NAMES, homework.paths, homework.right, strict=True):
        notebook = nbformat.read(path, 4)
        nbformat.validate(notebook)
        html = MarkdownIt().render(notebook.cells[0].source)
        assert "<script" not in html and "<em>" not in html and "$a$" not in html
        assert name in html or name in AWKWARD[2:3]
        assert not any(
            f"{value:.12f}"[:7] in path.read_text("utf-8") for value in right.values() if value % 0.5
        )


def test_the_seed_decides_the_files_and_a_new_student_changes_nobodys(tmp_path):
    for name, students, seed in (("a", STUDENTS, "s"), ("b", STUDENTS, "s"), ("c", STUDENTS, "other")):
        assign(students, IDS, tmp_path / name, seed=seed)
    before = contents(tmp_path / "a")
    assert before == contents(tmp_path / "b")
    assert before.keys() & contents(tmp_path / "c").keys() == {"private/key.json"}
    assign([Student(name="Late"), *STUDENTS], IDS, tmp_path / "a", seed="s")
    changed = contents(tmp_path / "a").items() - before.items()
    assert sorted(name[:13] for name, _ in changed) == ["private/key.j", "students/Late"]


def test_another_homeworks_key_is_not_replaced(tmp_path):
    assign(STUDENTS, IDS, tmp_path, seed="s")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=r"key\.json is there already"):
        assign(STUDENTS, IDS, tmp_path, seed="mistyped")
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("students", "exercises", "seed", "message"),
    [
        ([], IDS, "s", "no students"),
        ([Student(name="Мар'яна"), Student(name="МАР’ЯНА ")], IDS, "s", "cannot be told apart"),
        (["Ann"], IDS, "s", "Student objects"),
        (STUDENTS, ["intrest"], "s", "Did you mean interest"),
        (STUDENTS, [], "s", "No exercise"),
        (STUDENTS, IDS, " ", "seed must be"),
    ],
)
def test_bad_input(students, exercises, seed, message, tmp_path):
    with pytest.raises(InputError, match=message):
        assign(students, exercises, tmp_path, seed=seed)
    assert contents(tmp_path) == {}


def test_a_wrong_or_newer_key_is_explained(homework):
    shutil.copy(homework.paths[0], homework.key)
    with pytest.raises(InputError, match="is not a key"):
        grade(homework.key, homework.returned, homework.marks)
    homework.key.write_text('{"format": "actuarial-edu key", "version": 2}')
    with pytest.raises(InputError, match="Update actuarial-edu"):
        grade(homework.key, homework.returned, homework.marks)
