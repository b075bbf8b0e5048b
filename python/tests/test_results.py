"""What a result shows, and how it is stored."""

import json
import pickle
import shutil
from pathlib import Path
from xml.etree import ElementTree

import matchproof as mp
import networkx as nx
import numpy as np
import pytest

TRIANGLES = [
    ("a", "b", 1),
    ("b", "c", 1),
    ("a", "c", 1),
    ("c", 4, 9),
    (4, 5, 1),
    (5, 6, 1),
    (4, 6, 1),
]


def test_the_duals_are_feasible_and_add_up_to_the_cost():
    result = mp.solve("mincost", TRIANGLES)
    y, z = result.duals, result.odd_sets
    assert z and sum(y.values()) - sum(dual * (len(odd) // 2) for odd, dual in z.items()) == 11
    for u, v, cost in TRIANGLES:
        assert y[u] + y[v] - sum(dual for odd, dual in z.items() if {u, v} <= odd) <= cost
    assert result.to_pandas().weight.sum() == 11


@pytest.mark.parametrize("size", [4, 40])
def test_the_duals_of_an_assignment_tell_rows_from_columns(size):
    matrix = np.random.default_rng(size).integers(100, size=(size, size))
    result = mp.solve("assignment", matrix)
    rows, columns = ([result.duals[side, at] for at in range(size)] for side in ("row", "column"))
    assert sum(rows) + sum(columns) == result.value
    assert (np.add.outer(rows, columns) <= matrix).all()


def test_the_other_parts():
    assert mp.solve("cardinality", nx.star_graph([(0, 0), 1, 2, 3])).tutte_berge_set == [(0, 0)]
    assert mp.solve("mincost", TRIANGLES, curve=True).curve == [0, 1, 2, 11]
    none = mp.solve("mincost", TRIANGLES, size=4)
    assert (none.status, none.value, none.solution) == ("infeasible", None, [])
    assert mp.solve("mincost", TRIANGLES, method="greedy").status != "proved"
    assert "weight 11 with 3 edges, proved optimal" in repr(mp.solve("max-weight", TRIANGLES))


def test_a_saved_result_needs_no_other_file_and_a_forged_one_is_rejected(command):
    Path("edges.csv").write_text("1,2,0.5\n2,3,4\n")
    mp.solve("max-weight", "edges.csv").save("result.json")
    Path("edges.csv").unlink()
    assert command("verify", "result.json").stdout.startswith("verified")
    assert mp.verify("result.json").solution == [(2, 3)]
    Path("forged.json").write_text(
        json.dumps(json.loads(Path("result.json").read_text()) | {"value": 5})
    )
    with pytest.raises(mp.Rejected, match="5"):
        mp.verify("forged.json")


def test_a_result_of_the_first_release_is_saved_with_its_instance(project):
    shutil.copytree(project / "tests/stored", "stored")
    results = [mp.verify(path) for path in Path("stored").glob("*.result.json")]
    shutil.rmtree("stored")
    assert len(results) > 15
    for result in results:
        result.save("again.json")
        again = mp.verify("again.json")
        assert (again.status, again.value, again.bound) == (
            result.status,
            result.value,
            result.bound,
        )


def test_pickles_keep_the_vertices_and_are_checked_again():
    result = mp.solve("mincost", TRIANGLES)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.solution, copy.duals) == (result.solution, result.duals)
    assert pickle.loads(pickle.dumps(result.instance)).edges == TRIANGLES
    with pytest.raises(mp.Rejected):
        pickle.loads(pickle.dumps(result).replace(b'"bound":11', b'"bound":12'))


def test_a_result_draws_itself():
    result = mp.solve("cardinality", [("<b>", "&"), ("&", 3)])
    assert "<b>" in list(ElementTree.fromstring(result._repr_svg_()).itertext())
    result.draw("figure.tex", around=3)
    assert "tikzpicture" in Path("figure.tex").read_text()
    with pytest.raises(ValueError, match="FILE.svg"):
        result.draw("figure.png")


def test_veripb_is_asked_only_on_request(project, monkeypatch):
    result = mp.solve("mincost", TRIANGLES)
    result.save("result.json")
    monkeypatch.setenv("PATH", str(project / "target/tools/bin"))
    for stored in (result, "result.json"):
        assert mp.verify(stored, with_veripb=True).bound == 11
    monkeypatch.setenv("PATH", "nowhere")
    for stored in (result, "result.json"):
        assert mp.verify(stored).bound == 11
        with pytest.raises(mp.Undecided, match="veripb is not on the PATH"):
            mp.verify(stored, with_veripb=True)
