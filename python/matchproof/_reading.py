"""From whatever the user has to an instance."""

import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _arrays, _frames, _graphs, _native
from ._edges import Edges, Matrix, Points, Question, Table, pairs_of
from ._errors import warn_of
from ._instance import Instance
from ._tables import as_csv, as_table
from ._values import count, is_of, is_path, option_text, optional_count, reading_options
from ._vertices import Vertices, distinct_names

FILE_OPTIONS = ("header", "skip_rows", "separator", "decimal", "encoding")


def read(
    problem: str, data: Any, *, weight: Any = None, threads: int | None = None, **options: Any
) -> Instance:
    """An instance of `problem`, which may be a preset such as `max-weight`.

    `data` is a NetworkX or igraph graph, a NumPy or SciPy array, a pandas frame, a list of tuples,
    a path, or an `Instance`. `weight` names the attribute or the column with the edges' numbers.
    `threads` limits the threads on which a large file is read.
    The other options are the flags of `matchproof solve`, such as `size=3` or `delta="5m"`.

    >>> read("temporal", [(0, "a", "b"), (1, "a", "b")], gamma=2).gamma_edges
    [(0, 'a', 'b')]
    """
    # These may be objects, where the command takes a file or one number.
    sides = {
        name: options.pop(name)
        for name in ("initial", "groups")
        if options.get(name) is not None and not is_path(options[name])
    }
    if hasattr(options.get("bound"), "items"):
        sides["bound"] = options.pop("bound")
        options["bound"] = (getattr(sides["bound"], "default_factory", None) or (lambda: None))()
    question = Question(problem, _native.problem_of(problem), reading_options(options), weight)
    question.threads = optional_count("threads", threads)
    for name, owner in [
        ("initial", "augment"),
        ("groups", "hierarchical"),
        ("bound", "hierarchical"),
    ]:
        if name in sides and question.problem != owner:
            raise ValueError(f"{name} applies to {owner}, and not to {problem}")
    if isinstance(data, Instance):
        return of_instance(data, question, sides)
    if is_path(data):
        if weight is not None:
            raise TypeError("for a file, name the columns with columns=, in place of weight=")
        instance = of_file(data, None, question, sides)
    else:
        if given := [name for name in FILE_OPTIONS if name in question.options]:
            raise TypeError(f"{given[0]} applies to a file only")
        instance = built(understood(data, question), question, sides)
    instance._name = None if problem == question.problem else problem
    warn_of([*question.notes, *instance._native.notes])
    return instance


def understood(data: Any, question: Question) -> Edges | Matrix | Points | Table:
    if is_of(data, "pandas", "DataFrame"):
        return _frames.of_frame(data, question)
    if question.problem == "slots":
        header = ["slot", "time", "flight", "earliest", "latest"]
        rows = (
            [row.get(key) for key in header] if isinstance(row, Mapping) else row for row in data
        )
        return Table(as_csv(header, rows))
    if is_of(data, "networkx", "Graph"):
        return _arrays.with_times(_graphs.of_networkx(data, question))
    if is_of(data, "igraph", "Graph"):
        return _arrays.with_times(_graphs.of_igraph(data, question))
    if is_of(data, "scipy.sparse", "sparray") or is_of(data, "scipy.sparse", "spmatrix"):
        return _arrays.of_sparse(data, question)
    if is_of(data, "numpy", "ndarray"):
        return _arrays.of_array(data, question)
    if isinstance(data, dict) and all(isinstance(key, tuple) for key in data):
        return _arrays.of_rows([(*edge, number) for edge, number in data.items()], question)
    if isinstance(data, dict) and all(isinstance(row, Mapping) for row in data.values()):
        rows_by_end = [(u, v, number) for u, row in data.items() for v, number in row.items()]
        return _arrays.of_rows(rows_by_end, question, ("u", "v", "weight"))
    if isinstance(data, bytes | dict) or not isinstance(data, Iterable):
        raise TypeError(
            "an instance is a graph, an array, a frame, a list of tuples or a path, "
            f"and not {type(data).__name__}"
        )
    return _arrays.of_rows(data, question)


def built(
    data: Edges | Matrix | Points | Table, question: Question, sides: dict[str, Any]
) -> Instance:
    name, options = question.name, dict(question.options)
    for used in ("format", "columns"):
        options.pop(used, None)
    if isinstance(data, Matrix):
        width = len(data.vertices.labels) - (data.vertices.rows or 0)
        usual = "edge" if name in ("mincost", "assignment") else "no-edge"
        has_zeros = options.pop("zeros", usual) == "edge"
        if question.problem == "mincost" and data.vertices.rows is not None and has_zeros:
            naming = data.vertices.naming()
            return Instance(
                _native.Instance.from_matrix(name, options, naming, width, data.cells),
                data.vertices,
            )
        u, v, numbers = _native.edges_of_matrix(data.cells, width, data.vertices.rows, has_zeros)
        data = Edges(data.vertices, u, v, {question.roles_of_numbers(1)[0]: numbers})
    if isinstance(data, Points):
        native = _native.Instance.from_points(
            name, options, data.vertices.naming(), data.coordinates
        )
        return Instance(native, data.vertices)
    if isinstance(data, Edges):
        data.columns.pop("_", None)
        options.pop("zeros", None)
        if question.problem == "hierarchical" and "weight" in data.columns:
            options["weighted"] = "true"
        if options.keys().isdisjoint(["initial", "groups"]):
            return of_edges(data, Question(name, question.problem, options), sides)
        data = as_table(data)
    if data.vertices is not None and question.problem != "mincost":
        # The header has the roles, and the names are distinct across the two sides already.
        options.pop("bipartite", None)
        if question.problem == "temporal":
            options["columns"] = data.text.partition("\r\n")[0].replace('"', "")
    return of_file(
        data.text.encode(),
        data.vertices,
        Question(name, question.problem, options, threads=question.threads),
        sides,
    )


def group_rows(sides: dict[str, Any]) -> list[tuple[Any, Any, int | None]]:
    """`(name, parent, bound)` from the options `groups` and `bound`."""
    groups = sides.get("groups", [])
    if is_of(groups, "pandas", "DataFrame"):
        columns = ["name", "parent", "bound"]
        frame = (groups[columns] if set(columns) <= set(groups.columns) else groups).astype(object)
        groups = frame.where(frame.notna(), None).to_numpy().tolist()
    rows = []
    for row in groups:
        if isinstance(row, Mapping):
            row = row["name"], row.get("parent"), row.get("bound")
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != 3:
            raise TypeError(f"a row of groups is (name, parent, bound), and not {row!r:.60}")
        rows.append(tuple(row))
    rows += [(vertex, None, bound) for vertex, bound in sides.get("bound", {}).items()]

    def whole(bound: Any) -> Any:
        return int(bound) if isinstance(bound, float) and bound.is_integer() else bound

    return [(name, parent, optional_count("a bound", whole(bound))) for name, parent, bound in rows]


def initial_pairs(sides: dict[str, Any]) -> list[Any]:
    initial = sides.get("initial", [])
    initial = getattr(initial, "solution", initial)
    if is_of(initial, "pandas", "DataFrame"):
        initial = initial.itertuples(index=False)
    pairs = [tuple(pair) for pair in pairs_of(initial)]
    if wrong := [pair for pair in pairs if len(pair) != 2]:
        raise ValueError(f"initial has {wrong[0]!r:.60}, which is no pair of vertices")
    return pairs


def of_edges(edges: Edges, question: Question, sides: dict[str, Any]) -> Instance:
    vertices = edges.vertices
    if question.problem == "mincost" and "weight" not in edges.columns and len(edges.u):
        raise ValueError("the edges have no costs; for points in the plane pass format='points'")
    initial = [
        (vertices.position(u, "initial"), vertices.position(v, "initial"))
        for u, v in initial_pairs(sides)
    ]
    naming, rows = vertices.naming(), group_rows(sides)
    if rows:
        groups = dict.fromkeys(key for row in rows for key in row[:2] if key is not None)
        keys = [*vertices.keys, *(key for key in groups if key not in vertices.positions)]
        names = distinct_names(keys)
        naming, name = names[: len(vertices.keys)], dict(zip(keys, names, strict=True))
        rows = [(name[key], name.get(parent), bound) for key, parent, bound in rows]
    native = _native.Instance.from_edges(
        question.name, question.options, naming, (edges.u, edges.v), edges.columns, initial, rows
    )
    return Instance(native, vertices)


def of_file(
    source: Any, own: Vertices | None, question: Question, sides: dict[str, Any]
) -> Instance:
    """Reads a path or bytes. If they were written from the vertices `own`, those come back."""
    names = dict(zip(own.keys, distinct_names(own.keys), strict=True)) if own else {}
    options = dict(question.options)
    with tempfile.TemporaryDirectory(prefix="matchproof-") as folder:
        tables: dict[str, tuple[list[str], list[Any]]] = {}
        if "initial" in sides:
            tables["initial"] = ["u", "v"], initial_pairs(sides)
        if "groups" in sides or "bound" in sides:
            if "groups" in options:
                raise ValueError(
                    "with groups from a file, the vertices' bounds belong in that file"
                )
            tables["groups"] = ["name", "parent", "bound"], group_rows(sides)
        for option, (header, rows) in tables.items():
            named = ([*(names.get(key, key) for key in row[:2]), *row[2:]] for row in rows)
            options[option] = str(Path(folder, f"{option}.csv"))
            Path(options[option]).write_text(as_csv(header, named), encoding="utf-8")
        if isinstance(source, bytes):
            try:
                native = _native.Instance.from_bytes(
                    question.name, options, question.threads, source
                )
            except ValueError as error:
                raise ValueError(
                    str(error).replace("standard input", "the data as a table", 1)
                ) from None
        else:
            native = _native.Instance.read(question.name, options, question.threads, source)
    if own is None:
        return Instance(native)
    key_of = {name: key for key, name in names.items()}
    return Instance(native, Vertices([key_of.get(name, name) for name in native.names()]))


def graph_of(instance: Instance, question: Question) -> Edges:
    """Its vertices and edges, with their weights if it has any and the question asks for them."""
    if question.problem in ("temporal", "slots"):
        raise ValueError(f"an instance of {instance.problem} is none of {question.problem}")
    vertices, points = instance._vertices, instance.points
    if instance.problem == question.problem and (points or instance.problem == "hierarchical"):
        raise ValueError("the Instance asks another question; read its data again for this one")
    rows = instance._native.edges(range(len(vertices.labels)))
    edges = Edges(vertices, [row[0] for row in rows], [row[1] for row in rows])
    has_weights = instance.problem == "mincost" or instance.parameters.get("weighted")
    if has_weights and question.roles_of_numbers(1) == ["weight"]:
        edges.columns["weight"] = [row[-1] for row in rows]
    return edges


def of_instance(instance: Instance, question: Question, sides: dict[str, Any]) -> Instance:
    """The same instance, or one with its graph and other options."""
    if question.weight is not None:
        raise TypeError("an Instance has its numbers already, and takes no weight=")
    known = instance.parameters
    is_other = question.problem != instance.problem or question.name not in (
        instance.problem,
        instance._name or question.name,
    )
    # A flag can add to what an instance says, but it cannot take anything back.
    if is_other or any(
        known.get(name) for name, text in question.options.items() if text == "false"
    ):
        return built(graph_of(instance, question), question, sides)
    options = {"maximize": "true", "size": "any"} if question.name == "max-weight" else {}
    options |= question.options
    changed = {
        name: text
        for name, text in options.items()
        if text != option_text(name, known.get(name, False))
    }
    if not changed and not sides:
        return instance
    if sides or changed.keys() & {"initial", "groups", "bound", "delta", "digits"}:
        raise ValueError("that option is part of the Instance; read its data again with the option")
    native = _native.Instance.from_bytes(
        question.problem, changed, question.threads, instance._native.to_json()
    )
    return Instance(native, instance._own)


def generate(family: str, *, seed: int = 0, **options: Any) -> Instance:
    """Draws an instance of a seeded family. The options are the flags of `matchproof generate`.

    >>> generate("path", vertices=7)
    <Instance of cardinality: 7 vertices, 6 edges>
    """
    texts = {name: option_text(name, value) for name, value in options.items() if value is not None}
    native, notes = _native.generate(family, texts, count("seed", seed))
    warn_of(notes)
    return Instance(native)
