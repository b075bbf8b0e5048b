"""A plain function in `score`, `hunt` and `bench`."""

import pickle
import random
import threading
import traceback
from fractions import Fraction
from functools import partial
from pathlib import Path

import matchproof as mp
import networkx as nx
import pytest

SUITE = {
    "runs": [
        {
            "problem": "max-weight",
            "generate": {"family": "random", "vertices": 20, "seeds": range(3)},
            "methods": ["exact", "mine"],
        }
    ]
}


def first_fit(instance, most=None):
    covered, matching = set(), []
    for u, v, *_ in instance.edges:
        if not covered & {u, v}:
            covered |= {u, v}
            matching.append((u, v))
    return matching[:most]


def test_a_solution_is_scored_in_any_form():
    path = [("1", 1), (0, 1), ("1", (2,))]
    Path("mine.txt").write_text("2 1\n")
    for given in (first_fit, [(1, "1")], {frozenset(("1", 1))}, {1: "1", "1": 1}):
        score = mp.score("cardinality", path, given)
        assert (score.ratio, score.fraction, score.optimum) == (0.5, Fraction(1, 2), 2)
    assert "heuristic: 1 edge" in score.draw()
    assert mp.score("cardinality", nx.path_graph(4), "mine.txt").ratio == 0.5
    assert mp.score("cardinality", path, command="echo 1", answer="value").unchecked
    for given in (
        first_fit,
        [(0, 0), (1, 1)],
        {0: 0, 1: 1},
        mp.linear_sum_assignment([[0, 1], [1, 0]]),
    ):
        assert mp.score("assignment", [[4, 1], [2, 5]], given).ratio == 3
    with pytest.raises(mp.Rejected, match="twice"):
        mp.score("cardinality", path, path)
    with pytest.raises(mp.Rejected, match="'0'"):
        mp.score("cardinality", path, [("0", 1)])
    with pytest.raises(TypeError, match="a solution is a list"):
        mp.score("cardinality", path, lambda _: None)


def test_a_hunt_finds_and_shrinks_the_worst_case(command):
    found = mp.hunt("cardinality", first_fit, claim=2 / 3)
    assert (found.ratio, found.claim_broken, len(found.instance.edges)) == (0.5, True, 3)
    assert found.solution == first_fit(found.instance)
    assert pickle.loads(pickle.dumps(found)).draw() == found.draw()
    found.save("worst.json")
    assert command("draw", "worst.json").stdout == found.draw()
    assert (
        mp.hunt(
            "cardinality", "short-paths", k=9, vertices=12, claim=5 / 6, instances=9000
        ).claim_broken
        is False
    )
    assert mp.hunt("cardinality", lambda instance: instance.edges).outcome == "invalid-solution"
    assert mp.hunt("cardinality", first_fit, vertices=range(3, 5), instances=99).by_size == {
        3: 1,
        4: 0.5,
    }


@pytest.mark.parametrize("problem", ["hierarchical", "b-matching", "augment", "slots", "temporal"])
def test_the_optimum_passes_a_hunt_in_every_problem(problem):
    found = mp.hunt(problem, lambda instance: mp.solve(instance.problem, instance), instances=100)
    assert (found.outcome, found.ratio) == ("compared", 1)


def test_a_randomised_heuristic_is_judged_by_its_mean():
    def shuffled(instance):
        random.Random(instance.seed).shuffle(instance.edges)
        return first_fit(instance)

    found = mp.hunt("cardinality", shuffled, vertices=4, repeats=300, instances=60)
    assert found.interval[0] < found.ratio < found.interval[1] and 0.6 < found.ratio < 0.9


@pytest.mark.parametrize(
    "use",
    [
        partial(mp.score, "cardinality", [(0, 1), (1, 2)]),
        partial(mp.hunt, "cardinality"),
        lambda function: mp.bench(SUITE, methods={"mine": function}, jobs=2),
    ],
)
def test_an_exception_reaches_the_caller_with_its_traceback_and_the_instance(use):
    given = []

    def broken(instance):
        assert threading.current_thread() is threading.main_thread()
        given.append(instance.edges.copy())
        instance.edges.clear()
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine") as caught:
        use(broken)
    assert traceback.extract_tb(caught.tb)[-1].name == "broken"
    assert [caught.value.instance.edges] == given
    assert not any("crash" in path.read_text() for path in Path().glob("*/records/*"))


@pytest.mark.filterwarnings("ignore:9 records of earlier versions")
def test_a_campaign_runs_a_function_again_only_when_it_has_changed(command):
    def done(function):
        return mp.bench(SUITE, out="c", methods={"mine": function}).done_now

    assert [done(first_fit), done(first_fit)] == [6, 0]
    assert [done(partial(first_fit, most=2)), done(partial(first_fit, most=2))] == [3, 0]
    most = 1
    assert done(lambda instance: first_fit(instance, most)) == 3
    most = 0
    assert done(lambda instance: first_fit(instance, most)) == 3
    frame = mp.Campaign("c").to_pandas()
    assert frame.groupby("method").ratio.mean().to_dict() == {"exact": 1, "mine": 0}
    assert mp.Campaign("c").verify()["verified"] and command("verify", "c").returncode == 0
    assert "mine" not in mp.Campaign("c").report("table.csv", where={"method": "exact"})


def test_a_campaign_is_verified_by_veripb_and_within_a_time_limit(project, monkeypatch):
    campaign = mp.bench(SUITE, out="c", methods={"mine": first_fit})
    assert "values_confirmed_by_veripb" not in campaign.verify(time_limit=600)
    with pytest.raises(mp.Undecided):
        campaign.verify(time_limit=1e-9)
    monkeypatch.setenv("PATH", str(project / "target/tools/bin"))
    assert campaign.verify(with_veripb=True)["values_confirmed_by_veripb"] == 6


def test_a_changed_setting_makes_a_new_version_and_a_counter_does_not():
    settings, calls = {"most": 1}, []

    def mine(instance):
        calls.append(instance.seed)
        return first_fit(instance, settings["most"])

    assert [mp.bench(SUITE, methods={"mine": mine}).done_now for _ in range(3)] == [6, 0, 0]
    settings["most"] = 2
    assert mp.bench(SUITE, methods={"mine": mine}).done_now == 3


def test_a_suite_in_a_file_gets_a_function_that_it_does_not_list(command):
    Path("suite.toml").write_text("[[runs]]\nproblem = 'cardinality'\ngenerate.family = 'path'\n")
    assert command("bench", "suite.toml", "--out", "c").returncode == 0
    with pytest.warns(mp.Note, match="invalid solution"):
        campaign = mp.bench("suite.toml", out="c", methods={"all": lambda given: given.edges})
    assert (campaign.done_before, campaign.statuses) == (1, {"invalid-solution": 1})
    with pytest.raises(ValueError, match="rename the function"):
        mp.bench("suite.toml", methods={"greedy": first_fit})
