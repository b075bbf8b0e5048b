"""Solving and verifying, and the result of both."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._instance import Instance
from ._pictures import Picture
from ._reading import read
from ._values import Seconds, StrPath, Value, limits, seconds
from ._vertices import Vertices

if TYPE_CHECKING:
    import pandas


class Result(Picture):
    """A solution with its certificate and its instance, which the checker has accepted."""

    def __init__(
        self, native: _native.Answer, own: Vertices | None = None, name: str | None = None
    ) -> None:
        self._native, self._name = native, name
        self.instance = Instance(native.instance, own)

    @property
    def status(self) -> str:
        """`proved`, `feasible`, `solver-optimal`, `infeasible` or `unknown`."""
        return self._native.status

    @property
    def value(self) -> Value | None:
        """The value of the solution, or `None` if there is none of the size asked for."""
        return self._native.value

    @property
    def bound(self) -> Value | None:
        """The bound on the optimum that the certificate proves."""
        return self._native.bound

    @property
    def curve(self) -> list[Value] | None:
        """With `curve=True`, the optimal cost at size 0, 1, 2 and so on."""
        return self._native.curve

    @property
    def seconds(self) -> float:
        """The time of the method, without reading and checking."""
        return self._native.seconds

    @cached_property
    def solution(self) -> list[tuple[Any, ...]]:
        """The matched pairs `(u, v)`, which for a matrix are `(row, column)`.

        In hierarchical an entry is `(u, v, times)`, and in temporal `(first slice, u, v)`. In
        augment and slots it is a path, and the paths are applied in order.
        """
        vertices = self.instance._vertices
        return self._native.solution(vertices.labels, vertices.rows is not None)

    @cached_property
    def duals(self) -> dict[Any, Value] | None:
        """In mincost, the dual y of each vertex. With `odd_sets` they prove the bound.

        Where a row and a column have the same label, the keys are `("row", i)` and `("column", j)`.
        """
        values = self._native.duals()
        return (
            None if values is None else dict(zip(self.instance._vertices.keys, values, strict=True))
        )

    @cached_property
    def odd_sets(self) -> dict[frozenset[Any], Value]:
        """In mincost, the dual z of each odd set of vertices that has one."""
        keys, duals = self.instance._vertices.keys, dict[frozenset[Any], Value]()
        for members, dual in self._native.odd_sets():
            duals[frozenset(keys[member] for member in members)] = dual
        return duals

    @cached_property
    def tutte_berge_set(self) -> list[Any] | None:
        """The vertices whose removal shows that no matching is larger, if the proof has them."""
        members, keys = self._native.tutte_berge_set(), self.instance._vertices.keys
        return None if members is None else [keys[member] for member in members]

    def to_pandas(self) -> "pandas.DataFrame":
        """The solution with one entry a row. In mincost each edge has its `weight`."""
        import pandas

        if self.instance.problem == "slots":
            header, rows = self._native.table()
            moves = pandas.DataFrame(rows, columns=header)
            return moves.astype({"step": int})
        if self.instance.problem == "augment":
            width = max(map(len, self.solution), default=2)
            columns = [f"v{position}" for position in range(width)]
            paths = [path + (None,) * (width - len(path)) for path in self.solution]
            return pandas.DataFrame(paths, columns=columns, dtype=object)
        headers = {"hierarchical": ["u", "v", "times"], "temporal": ["t", "u", "v"]}
        frame = pandas.DataFrame(
            self.solution, columns=headers.get(self.instance.problem, ["u", "v"])
        )
        if self.instance.problem == "mincost":
            frame["weight"] = self._native.costs()
        return frame

    def to_json(self) -> str:
        """The text that `save` writes."""
        return self._native.to_json()

    def save(self, path: StrPath) -> None:
        """Writes it with its instance, so that `matchproof verify` needs no other file."""
        if Path(path).suffix.lower() in (".csv", ".svg", ".tex", ".pdf", ".png"):
            raise ValueError("a result is saved as JSON; for other formats use to_pandas or draw")
        self._native.save(path)

    def _picture(self, view: _native.View) -> str:
        return self._native.draw(view, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled, (self.to_json(), self.instance._own, self._name)

    def __str__(self) -> str:
        return "\n".join(self._native.summary(self._name))

    def __repr__(self) -> str:
        return f"<Result: {self._native.summary(self._name)[0]}>"


def unpickled(json: str, own: Vertices | None, name: str | None) -> Result:
    """It is checked again, since a pickle is no more to be trusted than a file."""
    return Result(_native.Answer.from_json(json, None, False), own, name)


def solve(
    problem: str,
    data: Any,
    *,
    method: str | None = None,
    time_limit: Seconds = None,
    seed: int = 0,
    threads: int | None = None,
    embed: bool = True,
    **options: Any,
) -> Result:
    """Solves an instance, and checks the answer. `data` and `options` are those of `read`.

    At the time limit, the result has the best solution and the best proved bound so far. It always
    holds its instance, whatever `embed` says.

    >>> solve("assignment", [[4, 1, 3], [2, 0, 5], [3, 2, 2]]).solution
    [(0, 1), (1, 0), (2, 2)]
    """
    run = limits(time_limit, seed, threads)
    instance = read(problem, data, threads=threads, **options)
    return Result(_native.solve(instance._native, method, run), instance._own, problem)


def verify(
    result: StrPath | Result,
    *,
    input: StrPath | Iterable[StrPath] = (),
    time_limit: Seconds = None,
    with_veripb: bool = False,
) -> Result:
    """Checks a stored result with no solver, and returns it. Raises `Rejected` if a claim is false.

    `input` names the files of its instance, if they have moved. `with_veripb` also has the
    `veripb` on the `PATH` confirm the result. At the time limit, or if VeriPB cannot be asked, it
    raises `Undecided`.
    """
    limit = seconds("time_limit", time_limit)
    if isinstance(result, Result):
        checked = _native.Answer.from_json(result.to_json(), limit, with_veripb)
        return Result(checked, result.instance._own, result._name)
    inputs = list(input) if isinstance(input, Iterable) and not isinstance(input, str) else [input]
    return Result(_native.Answer.from_file(result, inputs, limit, with_veripb))
