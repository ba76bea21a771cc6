"""Choices that a user types, such as ``year=2020, sex=female``."""

import re

from ..errors import InputError

_CHOICE = re.compile(r"""\s*(\w+)\s*=\s*('[^']*'|"[^"]*"|.+?)\s*(?:[,\s]\s*(?=\w+\s*=)|(?<!=),?\s*$)""")


def parse_choices(text: str) -> dict[str, object]:
    """Return the keyword arguments that the text spells.

    >>> parse_choices("year=2020, sheet='North, South' decimal=,")
    {'year': 2020, 'sheet': 'North, South', 'decimal': ','}
    """
    choices: dict[str, object] = {}
    text, position = " ".join(text.split())[:2000], 0
    while position < len(text):
        if not (found := _CHOICE.match(text, position)) or found[1] == "path":
            raise InputError(f"Say which table as in year=2020, sex=female, not as {text[position:]!r}.")
        value = found[2]
        if len(value) > 1 and value[0] == value[-1] in "'\"":
            value = value[1:-1]
        choices[found[1]] = int(value) if re.fullmatch("0|[1-9][0-9]{0,9}", value) else value
        position = found.end()
    return choices
