"""A heuristic's solution beside the optimum."""

from fractions import Fraction
from typing import Any

from . import _native
from ._heuristics import call, program_of, solution_of
from ._instance import Instance
from ._pictures import Picture
from ._reading import read
from ._values import Seconds, Value, is_path, limits, parsed


class Score(Picture):
    """How a valid solution compares with the optimum."""

    def __init__(self, json: str, instance: Instance, solution: _native.Solution | None) -> None:
        fields = parsed(json)
        self.instance, self._solution = instance, solution
        self.value: Value = fields["value"]
        self.optimum: Value | None = fields["optimum"]
        """The optimum, if it is proved."""
        self.bound: Value | None = fields["bound"]
        self.best: Value = fields["best"]
        """The better of the solution's value and the solver's."""
        self.ratio: float | None = None if fields["ratio"] is None else float(fields["ratio"])
        """The value over the optimum. It needs a proved optimum that is positive."""
        ends = fields["ratio_interval"]
        self.ratio_interval = (float(ends[0]), float(ends[1])) if ends else None
        """The least and the most that the ratio can be, even if the solver was stopped."""
        self.unchecked: bool = fields.get("unchecked", False)
        """Whether a program has printed only a value, which nothing could check."""

    @property
    def fraction(self) -> Fraction | None:
        """The ratio, exactly."""
        if self.ratio is None or self.optimum is None:
            return None
        return Fraction(self.value) / Fraction(self.optimum) if self.optimum else Fraction(1)

    def _picture(self, view: _native.View) -> str:
        # A score keeps no result, so the instance is solved again, briefly if it was left open.
        run = limits(None if self.optimum is not None else 1, 0, None)
        return _native.solve(self.instance._native, None, run).draw(view, self._solution)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_solution": None}

    def __repr__(self) -> str:
        mark = " (unchecked)" if self.unchecked else ""
        return f"<Score: ratio {self.ratio}, value {self.value}{mark}, optimum {self.optimum}>"


def score(
    problem: str,
    data: Any,
    solution: Any = None,
    *,
    command: str | None = None,
    worker: str | None = None,
    answer: str | None = None,
    time_limit: Seconds = None,
    seed: int = 0,
    threads: int | None = None,
    **options: Any,
) -> Score:
    """Checks a solution, solves the instance, and compares the two.

    `solution` is a list of entries, a path, or a function from an `Instance` to such a list. In its
    place, `command` or `worker` names an outside program. An invalid solution raises `Rejected`.

    >>> score("cardinality", [(1, 2), (2, 3), (3, 4)], [(2, 3)]).ratio
    0.5
    """
    if sum(given is not None for given in (solution, command, worker)) != 1:
        raise TypeError("give one of solution, command and worker")
    run, program = limits(time_limit, seed, threads), program_of(command, worker, answer)
    instance = read(problem, data, threads=threads, **options)
    if program is not None:
        return Score(_native.score_program(instance._native, program, run), instance, None)
    if callable(solution):
        given = call(solution, Instance(instance._native, instance._own, seed))
    elif is_path(solution):
        given = _native.Solution.read(solution, instance._native)
    else:
        given = solution_of(solution, instance)
    return Score(_native.score(instance._native, given, run), instance, given)
