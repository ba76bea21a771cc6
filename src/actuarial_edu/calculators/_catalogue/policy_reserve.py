"""A policy's level premium, and the reserve that it builds."""

import math

import numpy as np

from ...errors import InputError
from ...interest import Interest
from ...life import Basis, Policy
from ...mortality import tables
from .. import Chart, Choice, Number, Series, Slider, View, calculator

_TABLE = tables.chernivtsi()
_SUM = 100_000


@calculator(
    "Premium and reserve for 100,000 insured",
    contract=Choice("Contract", {"endowment": "Endowment", "term": "Term", "whole_life": "Whole life"}),
    age=Slider("Age x", low=20, high=60, step=10, default=40, limits=(0, 99), whole=True),
    term=Slider(
        "Term n",
        values=[10, 20, 30],
        default=20,
        limits=(1, 100),
        whole=True,
        when={"contract": ["endowment", "term"]},
    ),
    paying=Slider(
        "Premiums, at most", values=[1, 5, 10, math.inf], default=math.inf, limits=(1, math.inf), whole=True
    ),
    rate=Slider("Interest i", values=[0, 0.02, 0.05, 0.08], default=0.05, limits=(-0.1, 1), format=".1%"),
)
def policy_reserve(contract: str, age: int, term: int, paying: float, rate: float) -> View:
    last = int(_TABLE.ages[-1]) - age
    if contract != "whole_life" and term > last:
        raise InputError(f"The table ends at age {age + last}. Choose a term of at most {last}.")
    n = math.inf if contract == "whole_life" else term
    policy = Policy(
        Basis(_TABLE, Interest(rate)),
        age,
        n=n,
        death_benefit=_SUM,
        maturity_benefit=_SUM * (contract == "endowment"),
        premium_years=min(paying, n),
    )
    premium, t = policy.premium(), np.arange(min(n, last) + 1)
    reserve, year = policy.reserve(t, premium), t[:-1]
    at_risk = _TABLE.q(age + year) * (_SUM - reserve[1:]) / (1 + rate)
    return View(
        numbers=[
            Number("Net yearly premium", premium),
            Number("Largest reserve", reserve.max()),
            Number("Standard deviation of the loss", policy.loss(premium).std()),
        ],
        charts=[
            Chart(
                [Series("Reserve on each anniversary", t, reserve)],
                x_label="Years since issue",
                y_label="Reserve",
            ),
            Chart(
                [
                    Series("Risk premium", year, at_risk, style="bars"),
                    Series("Premium paid", t, premium * (np.append(year, year[-1]) < paying), style="steps"),
                ],
                x_label="Years since issue",
                y_label="Amount in the year",
            ),
        ],
        note="Chernivtsi table, with premiums yearly in advance and death benefits at the end of the year. "
        "Whatever the risk premium leaves of the premium paid goes into the reserve.",
    )
