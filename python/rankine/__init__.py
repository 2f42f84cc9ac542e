"""Rankine solves flows with shocks by moving a high-order mesh onto them.

>>> solution = rankine.Case.load("cylinder.toml").set("freestream.mach", 3).solve()
>>> solution.coefficients["drag"], solution.sample([[-1.0, 0.0]])["pressure"]
"""

from importlib.metadata import version

from ._case import Case, Iteration, NotConvergedWarning
from ._core import InputError
from ._solution import Samples, Solution

__all__ = ["Case", "InputError", "Iteration", "NotConvergedWarning", "Samples", "Solution"]
__version__ = version("rankine")
