"""What the site's Pyodide worker calls."""

import json
import traceback

from ._controls import Slider
from ._payload import encode
from ._registry import load


def answer(name: str, texts: str) -> str:
    """Return the encoded view for a JSON object of the controls' values, each as text."""
    calculator = load(name)
    values = {
        control: float(text) if isinstance(calculator.controls[control], Slider) else text
        for control, text in json.loads(texts).items()
    }
    try:
        return encode(calculator._answer(values))
    except ModuleNotFoundError:
        raise  # The worker fetches SciPy and asks again.
    except Exception as error:
        traceback.print_exc()
        return encode(f"These values could not be calculated ({type(error).__name__}). Try others.")
