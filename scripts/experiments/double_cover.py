"""How often the algorithm of Morozov and others is wrong."""

from statistics import mean

import measure

from .campaign import Campaign, Row, file_name, grouped


def family(runs: list[Row]) -> list[object]:
    first, gaps = runs[0], [row["optimum"] - row["value"] for row in runs]
    return [
        first["generate.family"],
        first["generate.vertices"],
        f"{mean(row['input_size'] for row in runs):.0f}",
        f"{sum(gap > 0 for gap in gaps)} of {len(runs)}",
        f"{mean(gaps):.2f}",
        max(gaps),
        f"{min(row['ratio'] for row in runs):.3f}",
    ]


def page(campaign: Campaign) -> list[str]:
    runs = campaign.runs("double-cover")
    made = [row for row in runs if row["generate.family"]]
    real = [row for row in runs if not row["generate.family"]]
    families = grouped(made, "generate.family", "generate.vertices", "generate.edges").values()
    header = ["family", "vertices", "edges", "wrong", "mean gap", "largest gap", "worst ratio"]
    large = [row for row in made if row["generate.vertices"] == 1000]
    return [
        "# How often `double-cover` is wrong",
        campaign.origin(),
        "Its paper claims a maximum matching. Against proved optima it falls short on "
        f"{sum(row['ratio'] < 1 for row in made)} of {len(made)} generated graphs and on "
        f"{sum(row['ratio'] < 1 for row in real)} of {len(real)} real ones. On small graphs it is "
        "usually right, which is how the mistake can pass a test by hand. At 1,000 vertices it is "
        f"wrong on {sum(row['ratio'] < 1 for row in large)} of {len(large)}, by "
        f"{1 - mean(row['ratio'] for row in large):.1%} in the mean. It fails on trees too, so "
        "odd cycles are not [the cause](../docs/papers.md#double-cover).",
        measure.table(header, map(family, families)),
        measure.table(
            ["graph", "double-cover", "optimum", "ratio"],
            ([file_name(it), it["value"], it["optimum"], f"{it['ratio']:.4f}"] for it in real),
        ),
    ]
