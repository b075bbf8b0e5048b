#!/usr/bin/env python3
"""Runs `crosscheck` on random formulas and on SATLIB, and writes results/crosscheck.md."""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import measure

LIMIT = 30
SEEDS = 10
CLAUSES = [10, 16, 22, 28, 34]


def crosscheck(path: Path) -> tuple[dict[str, Any], float]:
    command = [measure.BINARY, "crosscheck", path, "--json", "-q", "--time-limit", LIMIT]
    start = time.monotonic()
    ran = subprocess.run([str(word) for word in command], check=True, capture_output=True)
    return json.loads(ran.stdout), time.monotonic() - start


def random_row(clauses: int) -> list[object]:
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for seed in range(SEEDS):
            command = ["generate", "3sat", "--variables", 5, "--clauses", clauses, "--seed", seed]
            subprocess.run([str(it) for it in (measure.BINARY, *command, "-o", path)], check=True)
            runs.append(crosscheck(path))
    counts = [sum(run[key] is True for run, _ in runs) for key in ("satisfiable", "agree")]
    return [clauses, *counts, f"{max(seconds for _, seconds in runs):.2f}"]


def file_row(path: Path) -> list[object]:
    report, _ = crosscheck(path)
    row: list[object] = [path.stem, {True: "yes", False: "no", None: "?"}[report["satisfiable"]]]
    for side in (report["augment"], report["temporal"]):
        optimum = measure.span(side["value"], side["bound"])
        row += [side["target"], optimum, side["verdict"], f"{side['seconds']:.2f}"]
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=measure.DATA)
    data = parser.parse_args().data
    measure.build()
    sides = [
        it for name in ("augment", "temporal") for it in (f"{name} target", "optimum", "", "s")
    ]
    page = [
        "# Formulas against both reductions",
        f"Written by `scripts/bench_crosscheck.py` on {measure.machine()}, with k = 5, γ = 2 and a "
        f"limit of {LIMIT} s. The two sides run at once. Each goes on for a second after it is "
        "decided, if its optimum is still open. [The reductions](../models/reductions.md).",
        f"## Random formulas on 5 variables, {SEEDS} of each size",
        measure.table(["clauses", "satisfiable", "agree", "slowest s"], map(random_row, CLAUSES)),
        "## SATLIB",
        "[Data](../docs/data.md) credits the formulas.",
        measure.table(
            ["formula", "satisfiable", *sides], map(file_row, sorted(data.glob("cnf/*.cnf")))
        ),
    ]
    measure.write_page("crosscheck.md", page)


if __name__ == "__main__":
    main()
