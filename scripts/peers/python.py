"""Whole calls of the Python package beside NetworkX, rustworkx and SciPy."""

import json
import statistics
import subprocess

import measure

from . import common
from .common import Setting, figure


def page(_: Setting) -> list[str]:
    subprocess.run([measure.ROOT / "scripts/install-wheel"], check=True)
    script = measure.ROOT / "scripts/time_python.py"
    times = json.loads(subprocess.check_output([common.PYTHON, script]))
    weighted = [
        [f"{int(heaviest):,}", name, figure(time), figure(time / row["matchproof"])]
        for heaviest, row in times["max-weight"].items()
        for name, time in row.items()
    ]
    matrices = times["families"] | {"random floats": times["floats"]}
    mean = statistics.geometric_mean(theirs / ours for ours, theirs in times["families"].values())
    return [
        "# The Python package",
        "On this page a time is that of the whole call, with conversion and checking, and is the "
        "fastest of the calls that begin within a second.",
        "## max_weight_matching",
        "A random graph has 5,000 vertices and 25,000 edges, with random whole weights. Ours is "
        "called as a backend of NetworkX. rustworkx is given its own form of the graph.",
        measure.table(["weights up to", "library", "seconds", "we are times as fast"], weighted),
        "## linear_sum_assignment",
        f"The matrices are 2000 × 2000. In the geometric mean of the families of "
        f"`scripts/make_stress.py`, ours is {mean:.1f} times as fast as SciPy's. On 10 × 10 random "
        f"floats a call takes {1e6 * times['small'][0]:.0f} µs, and SciPy's "
        f"{1e6 * times['small'][1]:.0f} µs.",
        measure.table(
            ["matrix", "ours s", "SciPy s", "times as fast"],
            [[name, figure(a), figure(b), f"{b / a:.2f}"] for name, (a, b) in matrices.items()],
        ),
        "## hunt",
        "The heuristic is a greedy function in Python, and the instances have up to 8 vertices. "
        "In the last row it takes only the first γ-edge. That leads the hunt to the fullest "
        "streams, whose exact solution takes most of the time.",
        measure.table(
            ["problem", "instances a second"],
            [[name, f"{rate:,.0f}"] for name, rate in times["hunts"].items()],
        ),
    ]
