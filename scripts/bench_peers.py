#!/usr/bin/env python3
"""Runs matchproof and other solvers side by side, and writes results/PAGE.md for each page."""

import argparse
from pathlib import Path

import measure
from peers import assignment, b_matching, baselines, cardinality, common, mincost, python, reading

PAGES = {
    "cardinality": cardinality.generated_page,
    "real-graphs": cardinality.real_page,
    "assignment": assignment.page,
    "mincost": mincost.page,
    "b-matching": b_matching.page,
    "baselines": baselines.page,
    "python": python.page,
    "reading": reading.page,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", choices=PAGES, metavar="PAGE", help=", ".join(PAGES))
    parser.add_argument("--data", type=Path, default=measure.DATA)
    parser.add_argument(
        "--blossom-vi", type=Path, metavar="PROGRAM", help="your build of it, for the page mincost"
    )
    arguments = parser.parse_args()
    common.prepare()
    for page in arguments.pages:
        title, *parts = PAGES[page](common.Setting(arguments.data, arguments.blossom_vi))
        origin = (
            f"Written by `scripts/bench_peers.py {page}` on {measure.machine()}. Unless the page "
            "says otherwise, all sides use one thread and agree on every value. Times of solving "
            "leave out reading, and are the fastest of three runs where a run takes under a second."
        )
        measure.write_page(f"{page}.md", [title, origin, *parts])


if __name__ == "__main__":
    main()
