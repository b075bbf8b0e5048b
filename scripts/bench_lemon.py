#!/usr/bin/env python3
"""Runs matchproof and LEMON side by side on one thread, and writes results/PROBLEM.md.

The graphs are made once and kept under target/bench.
"""

import argparse
import bz2
import gzip
import statistics
import subprocess
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import measure

FOLDER = measure.ROOT / "target/bench"
LEMON = FOLDER / "lemon_match"
FAMILIES = ["sparse", "delaunay", "geometric", "triangles", "random"]
MILLION = 1_000_000
# How many times as fast as LEMON Blossom VI is on each family, at 100,000 vertices.
BLOSSOM_VI = {"random": 5.7, "ties": 4.0, "delaunay": 3.3}


def prepare() -> None:
    subprocess.run([measure.ROOT / "scripts/setup", "bench"], check=True)
    measure.build()
    FOLDER.mkdir(exist_ok=True)
    source = measure.ROOT / "scripts/lemon_match.cpp"
    flags = ["-O3", "-march=native", "-DNDEBUG"]
    subprocess.run(["c++", *flags, str(source), "-o", str(LEMON), "-llemon"], check=True)


def graph(family: str, vertices: int) -> Path:
    path = FOLDER / f"{family}-{vertices}.dimacs"
    if not path.exists():
        python, draft = measure.ROOT / "target/venv/bin/python", path.with_suffix(".draft")
        command = [str(python), str(measure.ROOT / "scripts/make_graph.py"), family, str(vertices)]
        with open(draft, "w") as file:
            subprocess.run([*command, "1"], stdout=file, check=True)
        draft.replace(path)
    return path


def make_graphs(families: list[str], sizes: list[int]) -> None:
    """All of them before any is timed."""
    with ThreadPoolExecutor(2) as pool:
        for job in [pool.submit(graph, family, size) for size in sizes for family in families]:
            job.result()


def edges_of(path: Path) -> Iterator[tuple[str, str]]:
    """The edges of a real graph. This reader shares nothing with that of matchproof."""
    unpack = {".gz": gzip.decompress, ".bz2": bz2.decompress}.get(path.suffix, bytes)
    lines = unpack(path.read_bytes()).decode().splitlines()
    rows = [line.split() for line in lines if not line.startswith(("c", "p", "#", "%"))]
    if path.suffix == ".graph":
        yield from ((str(u), v) for u, row in enumerate(rows[1:], 1) for v in row)
    elif path.suffix == ".mtx":
        side = "" if rows[0][0] == rows[0][1] else "c"
        yield from ((row[0], side + row[1]) for row in rows[1:])
    else:
        yield from ((row[-2], row[-1]) for row in rows if row)


def as_dimacs(path: Path) -> Path:
    numbers: dict[str, int] = {}
    edges = {}
    for ends in edges_of(path):
        u, v = (numbers.setdefault(end, len(numbers) + 1) for end in ends)
        if u != v:
            edges[min(u, v), max(u, v)] = f"e {u} {v}\n"
    target = FOLDER / "real.dimacs"
    target.write_text(f"p edge {len(numbers)} {len(edges)}\n" + "".join(edges.values()))
    return target


@dataclass
class Race:
    ours: measure.Run
    lemon_seconds: float

    def speedup(self) -> float:
        return self.lemon_seconds / self.ours.seconds("solve")

    def cells(self) -> list[object]:
        times = [f"{seconds:.3g}" for seconds in (self.ours.seconds("solve"), self.lemon_seconds)]
        return [self.ours.result["value"], *times, f"{self.speedup():.1f}"]


RACE_HEADER = ["value", "solve s", "LEMON s", "times as fast"]


def race(mode: str, dimacs: Path, *arguments: object) -> Race:
    """Each side gets the fastest of three runs, or one run if that takes over a second."""
    ours = measure.fastest(3, *arguments, "--threads", 1)
    times: list[float] = []
    while len(times) < 3 and sum(times[:1]) < 1:
        value, seconds = subprocess.check_output([LEMON, mode, dimacs], text=True).split()
        if (ours.result["status"], str(ours.result["value"])) != ("proved", value):
            raise SystemExit(f"{dimacs}: LEMON has {value}, and matchproof {ours.result['value']}")
        times.append(float(seconds))
    result = Race(ours, min(times))
    print(dimacs.name, *result.cells(), flush=True)
    return result


def resources(path: Path, run: measure.Run) -> list[object]:
    stats = run.result["stats"]
    share = run.peak_bytes / (64 * stats["edges"] + 100 * stats["vertices"])
    speed = path.stat().st_size / 1e6 / run.seconds("read")
    return [f"{run.seconds('check'):.2f}", f"{speed:.0f}", run.peak_bytes >> 20, f"{share:.0%}"]


def cardinality(data: Path) -> list[str]:
    sizes = [300_000, MILLION]
    make_graphs(FAMILIES, [*sizes, 10 * MILLION])
    rows, means, races = [], [], {}
    for size in sizes:
        for family in FAMILIES:
            path = graph(family, size)
            races[family] = found = race("cardinality", path, "cardinality", path)
            rows.append([family, f"{size:,}", *found.cells(), *resources(path, found.ours)])
        mean = statistics.geometric_mean(found.speedup() for found in races.values())
        means.append(f"{mean:.0f} times as fast at {size:,} vertices")
    large = []
    for family in FAMILIES:
        path = graph(family, 10 * MILLION)
        run = measure.solve("cardinality", path, "--threads", 1)
        growth = run.seconds("solve") / races[family].ours.seconds("solve")
        large.append(
            [family, f"{run.seconds('solve'):.2f}", f"{growth:.1f}", *resources(path, run)]
        )
    real = [
        [path.name, *race("cardinality", as_dimacs(path), "cardinality", path).cells()]
        for path in sorted((data / "graphs").iterdir())
    ]
    used = ["check s", "read MB/s", "MiB", "of budget"]
    return [
        "# Maximum matching against LEMON",
        f"In the geometric mean, matchproof is {' and '.join(means)}. The budget for peak memory "
        "is 64 bytes an edge plus 100 a vertex.",
        measure.table(["family", "vertices", *RACE_HEADER, *used], rows),
        "## Ten million vertices",
        measure.table(["family", "solve s", "times that of one million", *used], large),
        "## Real graphs",
        measure.table(["graph", *RACE_HEADER], real),
    ]


def mincost(data: Path) -> list[str]:
    make_graphs(list(BLOSSOM_VI), [100_000, MILLION])
    rows, large, points = [], [], []
    for family, ratio in BLOSSOM_VI.items():
        path = graph(family, 100_000)
        found = race("perfect", path, "mincost", path, "--size", "perfect")
        rows.append([family, *found.cells(), ratio])
        run = measure.solve("mincost", graph(family, MILLION), "--size", "perfect", "--threads", 1)
        large.append([family, *measure.cells(run)])
    for name, *flags in [["pr1002", "--curve"], ["pcb3038"], ["rl5934"], ["usa13509"]]:
        run = measure.fastest(3, "mincost", data / f"tsplib/{name}.tsp", *flags, "--threads", 1)
        points.append([" ".join([name, *flags]), *measure.cells(run)])
    return [
        "# Minimum-cost matching against LEMON",
        "## Perfect matching on 100,000 vertices",
        "The last column is the ratio of Blossom VI to LEMON. It was measured apart from this run.",
        measure.table(["family", *RACE_HEADER, "Blossom VI"], rows),
        "## One million vertices",
        measure.table(["family", *measure.HEADER], large),
        "## TSPLIB, proved on the complete graph",
        measure.table(["instance", *measure.HEADER], points),
    ]


def main() -> None:
    problems = {"cardinality": cardinality, "mincost": mincost}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", choices=problems)
    parser.add_argument("--data", type=Path, default=measure.DATA)
    arguments = parser.parse_args()
    prepare()
    title, *parts = problems[arguments.problem](arguments.data)
    origin = (
        f"Written by `scripts/bench_lemon.py {arguments.problem}` on {measure.machine()}. Both "
        "sides use one thread and agree on every value. Times leave out reading, and are the "
        "fastest of three runs where a run takes under a second. `scripts/make_graph.py` defines "
        "the families, and [data](../docs/data.md) credits the real instances."
    )
    measure.write_page(f"{arguments.problem}.md", [title, origin, *parts])


if __name__ == "__main__":
    main()
