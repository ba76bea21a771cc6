"""Actuarial mathematics for learning and teaching: life insurance, premium principles and ruin.

Import from the subject modules, as in ``from actuarial_edu.life import Basis``.
"""

__version__ = "0.1.0"
