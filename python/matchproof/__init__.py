"""Exact solvers for matching problems, with certificates that a small checker confirms.

>>> import matchproof as mp
>>> result = mp.solve("max-weight", [("a", "b", 1), ("b", "c", 10), ("c", "d", 1)])
>>> result.status, result.value, result.solution
('proved', 10, [('b', 'c')])
"""

from ._assignment import linear_sum_assignment
from ._campaign import Campaign, bench
from ._errors import InternalError, Note, Rejected, Undecided
from ._hunt import Hunt, hunt
from ._instance import Instance
from ._native import __version__
from ._reading import generate, read
from ._result import Result, solve, verify
from ._score import Score, score

__all__ = [
    "Campaign",
    "Hunt",
    "Instance",
    "InternalError",
    "Note",
    "Rejected",
    "Result",
    "Score",
    "Undecided",
    "__version__",
    "bench",
    "generate",
    "hunt",
    "linear_sum_assignment",
    "read",
    "score",
    "solve",
    "verify",
]
