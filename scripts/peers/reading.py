"""How fast large graphs are read, in the ways in which they are usually written."""

import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import measure

from . import common
from .common import MILLION, Setting, graph

RUNS = 3


class Form(NamedTuple):
    """A way to write an edge list. Each function makes the text for the numbers of one edge."""

    plain: Callable[[int, int], str]
    with_cost: Callable[[int, int, int], str]


LISTS = {
    "edge list": Form("{} {}\n".format, "{} {} {}\n".format),
    "CSV": Form("{},{}\n".format, "{},{},{}\n".format),
    "each edge both ways": Form("{0} {1}\n{1} {0}\n".format, "{0} {1} {2}\n{1} {0} {2}\n".format),
}
DIALECTS = {
    "in quotes, as from R": Form('"{}","{}"\n'.format, '"{}","{}",{}\n'.format),
    "as from NetworkX": Form("{} {} {{}}\n".format, "{} {} {{'weight': {}}}\n".format),
    "as from NumPy's `savetxt`": Form(
        "{:.18e} {:.18e}\n".format, "{:.18e} {:.18e} {:.18e}\n".format
    ),
    "semicolons and decimal commas": Form("{};{}\n".format, "{};{};{},25\n".format),
    "names such as `n123`": Form("n{} n{}\n".format, "n{} n{} {}\n".format),
    "names such as `Müller 123`": Form(
        "Müller {},Müller {}\n".format, "Müller {},Müller {},{}\n".format
    ),
}
FORMS = LISTS | DIALECTS
GRAPHS = [
    ("cardinality", "sparse", MILLION, ["DIMACS", *FORMS]),
    ("mincost", "random", MILLION, ["DIMACS", *FORMS]),
    ("cardinality", "sparse", 10 * MILLION, ["DIMACS", *LISTS, "names such as `n123`"]),
    ("cardinality", "random", 10 * MILLION, ["DIMACS", "edge list"]),
]


def rewritten(dimacs: Path, form: Form, path: Path) -> Path:
    """The lines `e u v` or `e u v cost` of `dimacs`, in another form."""
    with open(dimacs, "rb") as source, open(path, "w", encoding="utf-8") as target:
        source.readline()
        while lines := source.readlines(1 << 24):
            width, words = len(lines[0].split()), b"".join(lines).split()
            columns = [map(int, words[column::width]) for column in range(1, width)]
            row: Callable[..., str] = form.plain if width == 3 else form.with_cost
            target.write("".join(map(row, *columns)))
    return path


def megabytes_a_second(problem: str, path: Path, *flags: str) -> float:
    size = ["--size", "any"] if problem == "mincost" else []
    run = measure.solve(problem, path, "--method", "greedy", *size, *flags)
    return path.stat().st_size / 1e6 / run.seconds("read")


def speeds(problem: str, dimacs: Path, form: str) -> list[str]:
    """The fastest and the median run on all cores, and the faster of two runs on one thread."""
    with tempfile.TemporaryDirectory(dir=common.FOLDER) as folder:
        path = dimacs if form == "DIMACS" else rewritten(dimacs, FORMS[form], Path(folder, "edges"))
        usual = [megabytes_a_second(problem, path) for _ in range(RUNS)]
        alone = [megabytes_a_second(problem, path, "--threads", "1") for _ in range(2)]
    return [f"{speed:.0f}" for speed in (max(usual), statistics.median(usual), max(alone))]


def page(_: Setting) -> list[str]:
    parts = [
        "# Reading large graphs",
        "The figures are megabytes a second. The first two are from three runs with the default "
        "settings, which read on all cores, and the last is the faster of two runs with "
        "`--threads 1`. Reading includes the file's checksum, the adjacency lists and the search "
        "for repeated edges. `scripts/make_graph.py` defines the families. `sparse` has 1.5 edges "
        "for each vertex, and `random` has 5.5, each with a whole cost that only `mincost` uses. "
        "Since `sparse` has no costs, its files have no decimal commas and no weights.",
    ]
    for problem, family, vertices, forms in GRAPHS:
        dimacs = graph(family, vertices)
        rows = [common.shown([form, *speeds(problem, dimacs, form)]) for form in forms]
        parts.append(f"## `{problem}` on `{family}` with {vertices:,} vertices")
        parts.append(measure.table(["form", "fastest", "median", "one thread"], rows))
    return parts
