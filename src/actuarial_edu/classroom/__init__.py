"""Exercise notebooks for students, and personal homework with a gradebook for lecturers."""

from ._assign import assign
from ._grade import Mark, grade
from ._roster import read_roster
from ._sheets import write_exercises
from ._student import Checker, Recorder
from ._students import Student

__all__ = ["Checker", "Mark", "Recorder", "Student", "assign", "grade", "read_roster", "write_exercises"]
