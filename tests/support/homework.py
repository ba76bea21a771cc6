"""Act as a student: fill in a notebook's answer cells, run them, and save what they print."""

import contextlib
import io
import json
import re


def stored_answers(key):
    """Each sheet code's right answers, by exercise and name, straight from the key's JSON."""
    return {
        sheet["code"]: {
            (e, blank["name"]): blank["value"] for e, blanks in sheet["answers"].items() for blank in blanks
        }
        for sheet in json.loads(key.read_bytes())["sheets"]
    }


def filled(path, answer):
    """The notebook with each ``name = ...`` replaced by the code that answer(exercise id, name) gives."""
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        if call := re.search(r'^(?:record|check)\("([\w-]+)"', source, re.MULTILINE):
            blank = re.compile(r"^(\w+) = \.\.\.$", re.MULTILINE)
            source = blank.sub(lambda match: f"{match[1]} = {answer(call[1], match[1])}", source)
        cell["source"] = source
    return notebook


def run(notebook):
    """The notebook with its cells run in this process."""
    names = {}
    for cell in (cell for cell in notebook["cells"] if cell["cell_type"] == "code"):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec("".join(cell["source"]), names)
        cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": printed.getvalue()}]
    return notebook
