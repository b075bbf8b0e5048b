"""The native module, which is built from `python/src/`."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, Self, TypeAlias, final

__all__ = [
    "Answer",
    "Instance",
    "Limits",
    "Numbers",
    "Program",
    "Schedule",
    "Search",
    "Solution",
    "View",
    "__version__",
    "assign",
    "bench",
    "edges_of_adjacency",
    "edges_of_matrix",
    "generate",
    "hunt",
    "option_names",
    "problem_of",
    "run_command",
    "score",
    "score_program",
    "solve",
    "verify_campaign",
]
__version__: str

_Path: TypeAlias = str | os.PathLike[str]
_Value: TypeAlias = int | Decimal
_Options: TypeAlias = dict[str, str]
_Naming: TypeAlias = int | tuple[int, int] | list[str]
_Labels: TypeAlias = Sequence[Any] | None
_Adapted: TypeAlias = Callable[[Instance, int], Solution]

@final
class Numbers:
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[_Value]: ...

@final
class Limits:
    def __new__(cls, seconds: float | None, seed: int, threads: int | None) -> Self: ...

@final
class View:
    def __new__(
        cls, to: str, around: str | None, window: tuple[int, int] | None, limit: int | None
    ) -> Self: ...

@final
class Program:
    def __new__(cls, line: str, is_worker: bool, answer: str) -> Self: ...

@final
class Search:
    def __new__(
        cls,
        vertices: tuple[int | None, int],
        claim: str | None,
        repeats: int,
        graphs: _Path | None,
        instances: int | None,
        call_limit: float | None,
    ) -> Self: ...

@final
class Schedule:
    def __new__(
        cls,
        jobs: int,
        shard: str | None,
        retry_failed: bool,
        is_dry: bool,
        memory_limit: str | None,
        own_command: list[str],
    ) -> Self: ...

@final
class Instance:
    @staticmethod
    def read(problem: str, options: _Options, threads: int | None, path: _Path) -> Instance: ...
    @staticmethod
    def from_bytes(
        problem: str, options: _Options, threads: int | None, content: bytes
    ) -> Instance: ...
    @staticmethod
    def from_edges(
        problem: str,
        options: _Options,
        naming: _Naming,
        ends: tuple[Any, Any],
        columns: Mapping[str, Any],
        initial: list[tuple[int, int]],
        groups: list[tuple[str, str | None, int | None]],
    ) -> Instance: ...
    @staticmethod
    def from_matrix(
        problem: str, options: _Options, naming: _Naming, columns: int, cells: Any
    ) -> Instance: ...
    @staticmethod
    def from_points(
        problem: str, options: _Options, naming: _Naming, coordinates: Any
    ) -> Instance: ...
    @property
    def problem(self) -> str: ...
    @property
    def parameters(self) -> str: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def size(self) -> tuple[int, int]: ...
    def sha256(self) -> str: ...
    def to_json(self) -> bytes: ...
    def names(self) -> list[str]: ...
    def labels(self) -> list[Any]: ...
    def edges(self, labels: _Labels) -> list[tuple[Any, ...]]: ...
    def initial(self, labels: _Labels) -> list[tuple[Any, Any]]: ...
    def contacts(self, labels: _Labels) -> list[tuple[int, Any, Any]]: ...
    def gamma_edges(self, labels: _Labels) -> list[tuple[int, Any, Any]]: ...
    def groups(self, labels: _Labels) -> list[tuple[Any, Any, int | None]]: ...
    def points(self) -> list[tuple[float, float]] | None: ...

@final
class Solution:
    def __new__(
        cls, instance: Instance, entries: Any, name: Callable[[Any, int], str] | None
    ) -> Self: ...
    @staticmethod
    def read(path: _Path, instance: Instance) -> Solution: ...

@final
class Answer:
    @staticmethod
    def from_file(
        path: _Path, inputs: Sequence[_Path], seconds: float | None, with_veripb: bool
    ) -> Answer: ...
    @staticmethod
    def from_json(json: str, seconds: float | None, with_veripb: bool) -> Answer: ...
    @property
    def instance(self) -> Instance: ...
    @property
    def status(self) -> str: ...
    @property
    def value(self) -> _Value | None: ...
    @property
    def bound(self) -> _Value | None: ...
    @property
    def curve(self) -> list[_Value] | None: ...
    @property
    def seconds(self) -> float: ...
    def solution(self, labels: Sequence[Any], lower_first: bool) -> list[tuple[Any, ...]]: ...
    def costs(self) -> list[_Value]: ...
    def duals(self) -> list[_Value] | None: ...
    def odd_sets(self) -> list[tuple[list[int], _Value]]: ...
    def tutte_berge_set(self) -> list[int] | None: ...
    def table(self) -> tuple[list[str], list[list[str]]]: ...
    def summary(self, name: str | None) -> list[str]: ...
    def draw(self, view: View, beside: Solution | None) -> str: ...
    def to_json(self) -> str: ...
    def save(self, path: _Path) -> None: ...

def option_names() -> list[str]: ...
def problem_of(name: str) -> str: ...
def edges_of_adjacency(
    adjacency: list[Any], positions: dict[Any, int], weight: Any
) -> tuple[Numbers, Numbers, Numbers] | None: ...
def edges_of_matrix(
    cells: Any, columns: int, rows: int | None, has_zeros: bool
) -> tuple[Numbers, Numbers, Numbers]: ...
def generate(family: str, options: _Options, seed: int) -> tuple[Instance, list[str]]: ...
def solve(instance: Instance, method: str | None, limits: Limits) -> Answer: ...
def assign(cells: Any, shape: tuple[int, ...], maximize: bool) -> tuple[list[int], list[int]]: ...
def score(instance: Instance, solution: Solution, limits: Limits) -> str: ...
def score_program(instance: Instance, program: Program, limits: Limits) -> str: ...
def hunt(
    problem: str,
    options: _Options,
    subject: str | Program | _Adapted,
    search: Search,
    limits: Limits,
) -> tuple[str, bytes, Instance, list[str]]: ...
def bench(
    suite: _Path | bytes,
    out: _Path,
    functions: list[tuple[str, str, _Adapted]],
    schedule: Schedule,
    limits: Limits,
) -> tuple[str, list[str]]: ...
def verify_campaign(folder: _Path, seconds: float | None, with_veripb: bool) -> str: ...
def run_command(arguments: list[str], own_command: list[str]) -> int: ...
