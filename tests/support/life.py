"""Survival models for the life tests, each with a survival function written out independently."""

import math

from actuarial_edu.mortality import (
    ConstantForce,
    DeMoivre,
    JointLife,
    LastSurvivor,
    LifeTable,
    Makeham,
    SelectTable,
    Weibull,
)

LIVES = [1000, 950, 870, 700, 420, 150, 20]  # ages 90 to 96
MAKEHAM = Makeham(a=0.00022, b=2.7e-6, c=1.124)


def table_survival(lives, start, rule, x):
    def survivors(age):
        k, f = divmod(round(age - start, 11), 1)
        if k >= len(lives):
            return 0.0
        now, later = lives[int(k)], [*lives, 0][int(k) + 1]
        if f == 0 or rule == "udd":
            return now + f * (later - now)
        if later == 0:
            return 0.0
        return now * (later / now) ** f if rule == "constant_force" else 1 / ((1 - f) / now + f / later)

    return lambda t: survivors(x + t) / survivors(x)


def _makeham(x):
    return lambda t: math.exp(-0.00022 * t - 2.7e-6 * 1.124**x * (1.124**t - 1) / math.log(1.124))


def _table(rule):
    return LifeTable.from_lx(LIVES, 90, rule)


_select = SelectTable.from_qx([[0.01, 0.03], [0.02, 0.06]], _table("udd"), start=90)
_selected = [1, 0.99, *(0.99 * 0.97 * l / 870 for l in LIVES[2:])]
_one, _other = table_survival(LIVES, 90, "balducci", 90.25), table_survival(LIVES, 90, "udd", 92.75)
_pair = _table("balducci"), _table("udd")

# name: (model, age, survival function of the time, a time by which all have died)
CASES = {
    "makeham": (MAKEHAM, 97.3, _makeham(97.3), 36),
    "de moivre": (DeMoivre(omega=100.5), 91.25, lambda t: max(1 - t / 9.25, 0), 10),
    "constant": (ConstantForce(mu=1.2), 30, lambda t: math.exp(-1.2 * t), 44),
    "weibull": (Weibull(k=0.3, n=0.5), 0, lambda t: math.exp(-0.2 * t**1.5), 40),
    **{
        f"{rule} {x}": (_table(rule), x, table_survival(LIVES, 90, rule, x), 8)
        for rule in ("udd", "constant_force", "balducci")
        for x in (91, 90.25)
    },
    "select": (_select, 90, table_survival(_selected, 90, "udd", 90), 8),
    "selected earlier": (_select.selected_at(90), 91.5, table_survival(_selected, 90, "udd", 91.5), 8),
    "joint": (JointLife(*_pair, age_difference=2.5), 90.25, lambda t: _one(t) * _other(t), 8),
    "last": (
        LastSurvivor(*_pair, age_difference=2.5),
        90.25,
        lambda t: 1 - (1 - _one(t)) * (1 - _other(t)),
        8,
    ),
}
