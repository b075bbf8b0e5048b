#!/usr/bin/env python3
"""Times a campaign of tiny runs and its reports, and writes results/campaigns.md."""

import subprocess
import tempfile
import time
from pathlib import Path

import measure

RUNS = 10_000
SUITE = f"""
[[runs]]
problem = "cardinality"
generate = {{ family = "random", vertices = 10, seeds = "1..{RUNS // 2}" }}
methods = ["exact", "greedy"]
"""
COMMANDS = {
    "bench suite.toml --out c": "all runs, one at a time",
    "bench suite.toml --out c --jobs 1": "again, with nothing left to do",
    "verify c": "",
    **{f"report c -o report.{ending}": "" for ending in ("md", "csv", "tex", "html")},
}


def main() -> None:
    measure.build()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "suite.toml").write_text(SUITE)
        for command, remark in COMMANDS.items():
            start = time.monotonic()
            subprocess.run([measure.BINARY, *command.split()], cwd=folder, check=True)
            seconds = time.monotonic() - start
            label = f"`{command}`" + (f": {remark}" if remark else "")
            rows.append([label, f"{seconds:.2f}", f"{1000 * seconds / RUNS:.3f}"])
    page = [
        "# The cost of a campaign",
        f"Written by `scripts/bench_campaign.py` on {measure.machine()}. The suite has {RUNS:,} "
        "runs on graphs of ten vertices, so nearly all the time is overhead.",
        measure.table(["command", "seconds", "ms a run"], rows),
    ]
    measure.write_page("campaigns.md", page)


if __name__ == "__main__":
    main()
