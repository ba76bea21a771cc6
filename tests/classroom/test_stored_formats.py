"""Files that users stored keep opening. Add a folder for each new version, and never edit an old one."""

from pathlib import Path

from actuarial_edu.classroom import Student, grade

VERSION_1 = Path(__file__).with_name("version-1")


def test_a_version_1_notebook_is_marked_by_its_version_1_key(tmp_path):
    (mark,) = grade(VERSION_1 / "key.json", VERSION_1 / "returned", tmp_path)
    assert (mark.student, mark.status) == (Student(name="Студентка А", id="007"), "marked")
    assert mark.points == {"ex-interest-dates": 1, "ex-interest-two-rates": 0}
    assert '"\'007"' in (tmp_path / "gradebook.csv").read_text("utf-8-sig")


def test_a_version_1_practice_notebook_still_checks(capsys):
    names = {}
    exec((VERSION_1 / "practice-first-cell.txt").read_text("utf-8"), names)
    names["check"]("ex-interest-dates", fund=14222.53)
    assert capsys.readouterr().out == "fund: Right.\n"
