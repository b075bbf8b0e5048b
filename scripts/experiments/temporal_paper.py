"""Section 5 of Baste, Bui-Xuan and Roux."""

from statistics import median

import measure

from .campaign import Campaign, Row, file_name, grouped

REAL = "--where input=data/*"
GREEDY = "--where method=greedy"
STAND_INS = "--where input=*radoslaw*,*College*,*ht2009*,*infectious*"
HEAT = f"--plot heat --x delta --y gamma --by input {REAL} {GREEDY}"
KERNEL_TIMES = f"--plot dots --y stats.theorem_2_seconds,stats.domination_seconds {GREEDY}"
# With fewer γ-edges, one more or less in a matching decides the ratio.
ENOUGH = 100


def kept(row: Row, kernel: str) -> float:
    return float(row[f"stats.{kernel}_gamma_edges"] / row["stats.gamma_edges"])


def summary(name: str, rows: list[Row]) -> list[object]:
    ratios = [row["ratio"] for row in rows if row["ratio"] is not None]
    return [
        name,
        len(rows),
        len(ratios),
        ratios.count(1),
        f"{median(ratios):.3f}",
        f"{min(ratios):.3f}",
        f"{min(row['ratio_to_bound'] for row in rows):.3f}",
        f"{median(row['value'] / row['stats.theorem_2_gamma_edges'] for row in rows):.3f}",
    ]


def page(campaign: Campaign) -> list[str]:
    runs = [row for row in campaign.runs("greedy") if row["stats.gamma_edges"] >= ENOUGH]
    real = [row for row in runs if row["generate.family"] is None]
    particles = [row for row in runs if row["generate.family"] is not None]
    ratios = [row["ratio"] for row in real if row["ratio"] is not None]
    table = [summary(file_name(rows[0]), rows) for rows in grouped(real, "input").values()]
    table += [summary("**all real streams**", real), summary("particles, γ = 5", particles)]
    header = ["stream", "cases", "optimum proved", "greedy is optimal", "median ratio"]
    header += ["worst ratio", "worst to a bound", "the paper's measure"]
    mail = [it["ratio"] for it in real if "radoslaw" in it["input"] and it["ratio"] is not None]
    untouched = sum(kept(row, "theorem_2") == 1 for row in real)
    contacts = median(row["stats.theorem_2_contacts"] / row["input_size"] for row in real)
    slowest = max(runs, key=lambda row: row["stats.theorem_2_seconds"])
    return [
        "# The temporal paper's experiments, with optima",
        campaign.origin(),
        "We have neither of the paper's streams. The company's e-mail in `radoslaw` and the "
        "students' messages in `CollegeMsg` stand in for Enron. The conference `ht2009` and the "
        "one day at an exhibition in `infectious` stand in for Rollernet. The heat maps show "
        f"those and ten more. A *case* is a stream, a δ and a γ with at least {ENOUGH} γ-edges.",
        "## Is greedy near the optimum? (Figure 7)",
        f"Mostly, yes. The optimum is proved in {len(ratios)} of {len(real)} real cases. Greedy "
        f"reaches {median(ratios):.1%} of it in the median, and 95% or more in "
        f"{sum(ratio >= 0.95 for ratio in ratios)}. Its worst is {min(ratios):.1%}, far from "
        "the half that it guarantees. It is seldom exact, though, and it falls off where δ is "
        "long and γ small, so that many γ-edges compete. On the company's e-mail, which is "
        f"the most like Enron, its median is only {median(mail):.0%}.",
        "The paper rejected this hypothesis because it had no better bound than the number of "
        "γ-edges in the kernel. The last column is the median of greedy over that number: "
        "it shows a weak bound, and not a weak algorithm.",
        measure.table(header, table),
        campaign.plot("greedy", "Greedy over the optimum", f"{HEAT} --of ratio"),
        "## γ-edges (Figure 5) and contacts (Figure 3)",
        "A longer δ merges contacts, but it also closes the gaps between them. So the contacts "
        "only fall, while the γ-edges of messages first rise.",
        campaign.plot("gamma-edges", "γ-edges", f"{HEAT} --of stats.gamma_edges"),
        campaign.plot(
            "contacts",
            "Contacts left, against δ in seconds",
            f"--plot lines --x delta --y input_size --by input {STAND_INS} {GREEDY}",
        ),
        "## The kernels (Figure 6)",
        f"With K = greedy + 1, the kernel of Theorem 2 keeps every γ-edge in {untouched} of "
        f"{len(real)} cases. What it drops are contacts that lie in no γ-edge: it keeps "
        f"{contacts:.0%} of the contacts in the median. The kernel by domination keeps "
        f"{median(kept(row, 'domination') for row in real):.0%} of the γ-edges in the median. "
        "That includes those with no conflict left, which need no search.",
        campaign.plot(
            "theorem-2",
            "The share of contacts in the kernel of Theorem 2",
            f"{HEAT} --of stats.theorem_2_contacts/input_size",
        ),
        campaign.plot(
            "domination",
            "The share of γ-edges in the kernel by domination",
            f"{HEAT} --of stats.domination_gamma_edges/stats.gamma_edges",
        ),
        "## The kernels' times (Figures 2 and 4)",
        "Both include the greedy algorithm, and grow about in proportion to the stream. Theorem 2 "
        f"takes at most {1000 * slowest['stats.theorem_2_seconds']:.0f} ms, on "
        f"{slowest['input_size']:,} contacts.",
        campaign.plot(
            "times-particles",
            "Seconds on particles, against contacts",
            f"{KERNEL_TIMES} --x input_size --where generate.family=particles",
        ),
        campaign.plot(
            "times-real",
            "Seconds on real streams with γ = 2, against contacts",
            f"{KERNEL_TIMES} --x input_size {REAL} --where gamma=2",
        ),
    ]
