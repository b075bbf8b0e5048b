"""μk on real graphs."""

import measure

from .campaign import Campaign, Row, file_name, grouped


def cells(runs: list[Row]) -> list[object]:
    """One graph: its initial matching, each k, and its maximum matching."""
    *exact, maximum = (row for row in runs if row["method"] == "exact")
    greedy = (row["value"] for row in runs if row["method"] == "greedy")
    spans = (measure.span(row["value"], row["bound"]) for row in exact)
    both = (f"{span} ({value})" for span, value in zip(spans, greedy, strict=True))
    return [file_name(maximum), exact[0]["stats.initial"], *both, maximum["value"]]


def share(runs: list[Row], k: int) -> float:
    """How much of the way from the initial matching to a maximum one paths of k edges go."""
    found = next(row for row in runs if row["k"] == k and row["method"] == "exact")
    start = found["stats.initial"]
    return float((found["value"] - start) / (runs[-1]["value"] - start))


def page(campaign: Campaign) -> list[str]:
    graphs = list(grouped(campaign.rows, "input").values())
    lengths = sorted({row["k"] for row in campaign.runs("greedy")})
    three, five = ([share(runs, k) for runs in graphs] for k in (3, 5))
    return [
        "# What longer paths gain",
        campaign.origin(),
        "μk is the largest matching that paths of k edges or fewer reach. `a..b` is a solution and "
        "a proved bound at the time limit, and the greedy algorithm stands in brackets.",
        measure.table(
            ["graph", "initial", *(f"μ{k}" for k in lengths), "maximum"], map(cells, graphs)
        ),
        f"Three edges, which take polynomial time, go {min(three):.0%} to {max(three):.0%} of the "
        f"way from the initial matching to a maximum one, and five go {min(five):.0%} to "
        f"{max(five):.0%}. Each further step gains less.",
    ]
