#!/usr/bin/env python3
"""Times whole calls of the Python package beside its peers, and prints the times as JSON."""

import json
import random
import time
from collections.abc import Callable
from typing import Any

import matchproof
import networkx
import numpy as np
import rustworkx
from make_stress import matrices
from scipy.optimize import linear_sum_assignment


def fastest(call: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    """What it returns, and the time of the fastest of the calls that begin within a second."""
    times: list[float] = []
    while sum(times) < 1 and len(times) < 2000:
        start = time.perf_counter()
        returned = call(*arguments, **options)
        times.append(time.perf_counter() - start)
    return returned, min(times)


def max_weight(heaviest: int) -> dict[str, float]:
    graph, draw = networkx.gnm_random_graph(5000, 25000, seed=1), random.Random(1)
    for _, _, data in graph.edges(data=True):
        data["weight"] = draw.randint(1, heaviest)
    networkx.config.cache_converted_graphs = False
    converted = rustworkx.networkx_converter(graph)
    runs = {
        "matchproof": fastest(networkx.max_weight_matching, graph, backend="matchproof"),
        "NetworkX": fastest(networkx.max_weight_matching, graph),
        "rustworkx": fastest(
            rustworkx.max_weight_matching, converted, weight_fn=lambda edge: edge["weight"]
        ),
    }
    if len({sum(graph.edges[pair]["weight"] for pair in pairs) for pairs, _ in runs.values()}) > 1:
        raise SystemExit("the matchings differ in weight")
    return {name: seconds for name, (_, seconds) in runs.items()}


def assignment(matrix: Any) -> list[float]:
    ours, theirs = (
        fastest(call, matrix) for call in (matchproof.linear_sum_assignment, linear_sum_assignment)
    )
    if not np.isclose(matrix[ours[0]].sum(), matrix[theirs[0]].sum(), rtol=1e-9):
        raise SystemExit("the assignments differ in cost")
    return [ours[1], theirs[1]]


def greedy(instance: matchproof.Instance) -> list[tuple[int, int]]:
    covered: set[int] = set()
    matching = []
    for u, v, *_ in sorted(instance.edges, key=lambda edge: -edge[-1]):
        if u not in covered and v not in covered:
            covered |= {u, v}
            matching.append((u, v))
    return matching


def earliest_first(instance: matchproof.Instance) -> list[tuple[int, int, int]]:
    gamma = instance.parameters["gamma"]
    busy_until: dict[int, int] = {}
    matching = []
    for start, u, v in instance.gamma_edges:
        if busy_until.get(u, start) <= start and busy_until.get(v, start) <= start:
            busy_until[u] = busy_until[v] = start + gamma
            matching.append((start, u, v))
    return matching


def hunt_rate(problem: str, heuristic: Callable[[matchproof.Instance], Any]) -> float:
    found = matchproof.hunt(problem, heuristic, time_limit=3)
    return found.instances / found.seconds


def main() -> None:
    draw = np.random.default_rng(1)
    times = {
        "small": assignment(draw.random((10, 10))),
        "floats": assignment(draw.random((2000, 2000))),
        "hunts": {
            "`cardinality`": hunt_rate("cardinality", greedy),
            "`max-weight`": hunt_rate("max-weight", greedy),
            "`temporal`": hunt_rate("temporal", earliest_first),
            "`temporal`, one γ-edge": hunt_rate("temporal", lambda given: given.gamma_edges[:1]),
        },
        "families": {name: assignment(make()) for name, make in matrices(2000, draw).items()},
        "max-weight": {heaviest: max_weight(heaviest) for heaviest in (1000, 1_000_000)},
    }
    print(json.dumps(times))


if __name__ == "__main__":
    main()
