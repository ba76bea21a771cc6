"""A calculator that uses every kind of control and every part of a view, with results known by hand."""

import numpy as np

from actuarial_edu.calculators import (
    BarChart,
    Chart,
    Choice,
    Mark,
    Number,
    Series,
    Slider,
    Table,
    View,
    calculator,
)
from actuarial_edu.errors import NoSolutionError


@calculator(
    "Savings <b>grow</b>",
    kind=Choice("Interest", {"compound": "Compound", "capped": "Compound, up to a cap"}),
    cap=Slider("Cap", values=[1500, 2000, np.inf], default=2000, when={"kind": "capped"}),
    rate=Slider("Rate", low=0, high=0.1, step=0.025, default=0.05, format=".1%", limits=(0, 0.5)),
    years=Slider("Years", low=2, high=10, step=2, default=4, whole=True),
)
def specimen(kind, cap, rate, years):
    if rate == 0:
        raise NoSolutionError("Money never doubles at a rate of 0 <i>.")
    t = np.arange(years + 1)
    balance = np.minimum(1000 * (1 + rate) ** t, cap if kind == "capped" else np.inf)
    curves = [
        Series("Deposit", t, np.full(t.size, 1000), "bars"),
        Series("Interest", t, balance - 1000, "bars"),
        Series("Balance", t, balance, "steps"),
        Series("Range", t, 1.3 * balance, "band", lower=1.2 * balance),
    ]
    tails = [Series("Discount", t, (1 + rate) ** (-40.0 * t), "dashed"), Series("Gaps", t, t % 3, "points")]
    return View(
        numbers=[Number("Balance", balance[-1]), Number("For ever", np.inf), Number("Tax", None)],
        charts=[
            Chart(curves, x_label="Year", y_label="Amount", stacked=True, marks=[Mark("Half", x=years / 2)]),
            Chart(tails, x_label="Year", y_label="Factor", log_y=True, marks=[Mark("$1 or $2", y=0.01)])
            if kind == "compound"
            else BarChart({"Balance": balance[-1], "Cap": cap}, x_label="Amount", marks=[Mark("In", x=1000)]),
        ],
        table=Table({"Year": t, "Note": ["<paid>"] * t.size, "Balance": balance}, formats={"Year": "d"}),
        note="Interest is added yearly & kept.",
    )
