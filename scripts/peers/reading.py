"""How fast large graphs are read, in the ways in which they are usually written."""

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


def with_names(lines: bytes) -> bytes:
    return b"".join(b"n%s n%s\n" % tuple(line.split()[1:3]) for line in lines.splitlines())


FORMS: dict[str, Rewrite | None] = {
    "DIMACS": None,
    "edge list": as_edge_list,
    "CSV": as_csv,
    "names such as `n123`": with_names,
}
GRAPHS = [
    ("cardinality", "sparse", MILLION),
    ("cardinality", "sparse", 10 * MILLION),
    ("cardinality", "random", MILLION),
    ("mincost", "random", MILLION),
]


def rewritten(dimacs: Path, rewrite: Rewrite) -> Path:
    path = common.FOLDER / "rewritten.txt"
    with open(dimacs, "rb") as source, open(path, "wb") as target:
        source.readline()
        while lines := source.readlines(1 << 24):
            target.write(rewrite(b"".join(lines)))
    return path


def megabytes_a_second(problem: str, path: Path) -> str:
    flags = ["--threads", "1", "--method", "greedy"]
    flags += ["--size", "any"] if problem == "mincost" else []
    seconds = min(measure.solve(problem, path, *flags).seconds("read") for _ in range(3))
    return f"{path.stat().st_size / 1e6 / seconds:.0f}"


def page(_: Setting) -> list[str]:
    rows = []
    for problem, family, vertices in GRAPHS:
        dimacs = graph(family, vertices)
        speeds = [
            ""
            if rewrite is with_names and problem == "mincost"
            else megabytes_a_second(problem, rewritten(dimacs, rewrite) if rewrite else dimacs)
            for rewrite in FORMS.values()
        ]
        rows.append(common.shown([f"`{problem}`", family, f"{vertices:,}", *speeds]))
    return [
        "# Reading large graphs",
        "The figures are megabytes a second, in the fastest of three runs. Reading includes the "
        "file's checksum, the adjacency lists and the search for repeated edges. "
        "`scripts/make_graph.py` defines the families. `sparse` has 1.5 edges for each vertex, and "
        "`random` has 5.5, each with a whole cost that only `mincost` uses.",
        measure.table(["problem", "family", "vertices", *FORMS], rows),
    ]
