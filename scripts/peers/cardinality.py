"""Maximum matching beside LEMON, on generated graphs and on real ones."""

import statistics
from dataclasses import dataclass
from pathlib import Path

import measure

from . import common
from .common import MILLION, Setting, graph

FAMILIES = ["sparse", "delaunay", "geometric", "triangles", "random"]


def as_dimacs(path: Path) -> Path:
    vertices, edges = common.simple_edges(path)
    target = common.FOLDER / "real.dimacs"
    lines = (f"e {u} {v}\n" for u, v in edges)
    target.write_text(f"p edge {vertices} {len(edges)}\n" + "".join(lines))
    return target


@dataclass
class Race:
    ours: measure.Run
    lemon_seconds: float

    def speedup(self) -> float:
        return self.lemon_seconds / self.ours.seconds("solve")

    def cells(self) -> list[object]:
        times = [
            common.figure(seconds) for seconds in (self.ours.seconds("solve"), self.lemon_seconds)
        ]
        return [self.ours.result["value"], *times, f"{self.speedup():.1f}"]


RACE_HEADER = ["value", "solve s", "LEMON s", "times as fast"]


def race(path: Path, dimacs: Path) -> Race:
    ours = measure.fastest(3, "cardinality", path, "--threads", 1)
    result = Race(ours, common.peer_seconds(ours, lambda: common.lemon("cardinality", dimacs)))
    print(path.name, *result.cells(), flush=True)
    return result


def resources(run: measure.Run) -> list[object]:
    stats = run.result["stats"]
    share = run.peak_bytes / (64 * stats["edges"] + 100 * stats["vertices"])
    return [f"{run.seconds('check'):.2f}", run.peak_bytes >> 20, f"{share:.0%}"]


def generated_page(_: Setting) -> list[str]:
    sizes = [300_000, MILLION]
    common.make_all(graph, FAMILIES, [*sizes, 10 * MILLION])
    rows, means, races = [], [], {}
    for size in sizes:
        for family in FAMILIES:
            path = graph(family, size)
            races[family] = found = race(path, path)
            rows.append([family, f"{size:,}", *found.cells(), *resources(found.ours)])
        mean = statistics.geometric_mean(found.speedup() for found in races.values())
        means.append(f"{mean:.0f} times as fast at {size:,} vertices")
    large = []
    for family in FAMILIES:
        path = graph(family, 10 * MILLION)
        run = measure.solve("cardinality", path, "--threads", 1)
        growth = run.seconds("solve") / races[family].ours.seconds("solve")
        large.append([family, f"{run.seconds('solve'):.2f}", f"{growth:.1f}", *resources(run)])
    used = ["check s", "MiB", "of budget"]
    return [
        "# Maximum matching against LEMON",
        f"In the geometric mean, matchproof is {' and '.join(means)}. The budget for peak memory "
        "is 64 bytes an edge plus 100 a vertex. `scripts/make_graph.py` defines the families. "
        "The lead is smaller [on real graphs](real-graphs.md).",
        measure.table(["family", "vertices", *RACE_HEADER, *used], rows),
        "## Ten million vertices",
        measure.table(["family", "solve s", "times that of one million", *used], large),
    ]


def real_page(setting: Setting) -> list[str]:
    paths = sorted((setting.data / "graphs").iterdir())
    races = {path.name: race(path, as_dimacs(path)) for path in paths}
    speedups = [found.speedup() for found in races.values()]
    rows = [[name, *found.cells()] for name, found in races.items()]
    return [
        "# Maximum matching on real graphs",
        f"matchproof is {statistics.geometric_mean(speedups):.1f} times as fast as LEMON in the "
        f"geometric mean, and {min(speedups):.1f} times at the least. "
        + common.check_share(found.ours for found in races.values())
        + " [Data](../docs/data.md) credits the graphs.",
        measure.table(["graph", *RACE_HEADER], rows),
    ]
