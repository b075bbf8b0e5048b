"""How fast large graphs are read, in the ways in which they are usually written."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import measure

from . import common
from .common import MILLION, Setting, graph

# Each makes the rows of a file from lines `e u v` or `e u v cost` of DIMACS.
Rewrite = Callable[[bytes], bytes]


def as_edge_list(lines: bytes) -> bytes:
    return lines.replace(b"e ", b"")


def as_csv(lines: bytes) -> bytes:
    return as_edge_list(lines).replace(b" ", b",")


def both_ways(lines: bytes) -> bytes:
    rows = (line.split()[1:] for line in lines.splitlines())
    return b"".join(
        b" ".join([*ends, *cost]) + b"\n" for u, v, *cost in rows for ends in [(u, v), (v, u)]
    )


def with_names(lines: bytes) -> bytes:
    return b"".join(b"n%s n%s\n" % tuple(line.split()[1:3]) for line in lines.splitlines())


FORMS: dict[str, Rewrite | None] = {
    "DIMACS": None,
    "edge list": as_edge_list,
    "CSV": as_csv,
    "each edge both ways": both_ways,
    "names such as `n123`": with_names,
}
GRAPHS = [
    ("cardinality", "sparse", MILLION),
    ("cardinality", "sparse", 10 * MILLION),
    ("cardinality", "random", MILLION),
    ("mincost", "random", MILLION),
]


def rewritten(dimacs: Path, rewrite: Rewrite, path: Path) -> Path:
    with open(dimacs, "rb") as source, open(path, "wb") as target:
        source.readline()
        while lines := source.readlines(1 << 24):
            target.write(rewrite(b"".join(lines)))
    return path


def megabytes_a_second(problem: str, path: Path) -> float:
    flags = ["--threads", "1", "--method", "greedy"]
    flags += ["--size", "any"] if problem == "mincost" else []
    return path.stat().st_size / 1e6 / measure.solve(problem, path, *flags).seconds("read")


def speeds(problem: str, dimacs: Path) -> list[str]:
    """One for each of the `FORMS`. They take turns, so that a slow spell falls on all alike."""
    with tempfile.TemporaryDirectory(dir=common.FOLDER) as folder:
        paths = {
            form: rewritten(dimacs, rewrite, Path(folder, f"{number}.txt")) if rewrite else dimacs
            for number, (form, rewrite) in enumerate(FORMS.items())
            if not (rewrite is with_names and problem == "mincost")
        }
        rounds = [
            {form: megabytes_a_second(problem, path) for form, path in paths.items()}
            for _ in range(5)
        ]
    return [f"{max(run[form] for run in rounds):.0f}" if form in paths else "" for form in FORMS]


def page(_: Setting) -> list[str]:
    rows = [
        common.shown(
            [f"`{problem}`", family, f"{vertices:,}", *speeds(problem, graph(family, vertices))]
        )
        for problem, family, vertices in GRAPHS
    ]
    return [
        "# Reading large graphs",
        "The figures are megabytes a second, in the fastest of five runs. Reading includes the "
        "file's checksum, the adjacency lists and the search for repeated edges. "
        "`scripts/make_graph.py` defines the families. `sparse` has 1.5 edges for each vertex, and "
        "`random` has 5.5, each with a whole cost that only `mincost` uses.",
        measure.table(["problem", "family", "vertices", *FORMS], rows),
    ]
