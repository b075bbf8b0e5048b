"""What an object of the user's comes to: edges, a matrix or points, ready for the library."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ._vertices import Vertices

ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("u", "v"),
    ("src", "dst"),
    ("node1", "node2"),
    ("i", "j"),
    ("row", "column"),
    ("row", "col"),
]
WEIGHTS = ["cost", "weight", "distance", "dist", "length", "price", "value", "score", "profit", "w"]
TIMES = ["t", "time", "timestamp", "datetime", "date"]


@dataclass
class Question:
    """A problem or a preset, with the options that say how its input is meant."""

    name: str
    problem: str
    options: dict[str, str]
    weight: Any = None
    threads: int | None = None
    notes: list[str] = field(default_factory=list)
    """What the user should know of how the data was read."""

    @property
    def is_two_sided(self) -> bool:
        return self.name == "assignment" or self.options.get("bipartite") == "true"

    @property
    def is_weighted(self) -> bool:
        """Whether the edges of a hierarchical instance must have weights."""
        return self.options.get("weighted") == "true" or self.weight is not None

    def roles(self, width: int, names: Sequence[Any] = ()) -> list[str]:
        """What each field of a row means: by `columns`, by its name, or by its position."""
        lowered = [str(name).lower() for name in names]
        ends = next((pair for pair in ENDS if set(pair) <= set(lowered)), None)
        if ends and "columns" not in self.options:
            known_as = {ends[0]: "u", ends[1]: "v"}
            if self.problem == "temporal":
                known_as |= dict.fromkeys(TIMES, "t") | {"start": "start", "end": "end"}
            elif self.problem in ("mincost", "hierarchical"):
                weights = WEIGHTS if self.weight is None else [str(self.weight).lower()]
                known_as |= dict.fromkeys(weights, self.roles_of_numbers(1)[0])
                known_as |= {"capacity": "capacity"} if self.problem == "hierarchical" else {}
            roles = [known_as.get(name, "_") for name in lowered]
            if any(roles.count(role) > 1 for role in set(roles) - {"_"}):
                raise ValueError(
                    f"the fields {list(names)} are ambiguous; pass weight= or columns="
                )
            return roles
        if "columns" in self.options:
            number = "weight" if self.problem == "mincost" else self.roles_of_numbers(1)[0]
            named = self.options["columns"].split(",")
            number = "capacity" if "weight" in named else number
            roles = [{"number": number, "cost": "weight"}.get(role, role) for role in named]
            known = {"u", "v", "weight", "capacity", "t", "start", "end", "duration", "_"}
            if len(roles) > width or not {"u", "v"} <= set(roles) <= known:
                raise ValueError(f"columns={named} does not fit rows of {width} fields")
            return roles
        if self.problem == "temporal":
            if width != 3:
                raise ValueError(f"a contact is (time, u, v), and these have {width} fields")
            return ["t", "u", "v"]
        most = 4 if self.problem == "hierarchical" else 3
        if not 2 <= width <= most:
            raise ValueError(f"an edge has from 2 to {most} fields, and these have {width}")
        return ["u", "v", *self.roles_of_numbers(width - 2)]

    def roles_of_numbers(self, count: int) -> list[str]:
        """What so many numbers of an edge mean."""
        if self.problem != "hierarchical":
            return ["weight" if self.problem == "mincost" else "_"] * count
        if count == 1 and (self.name == "b-matching" or self.is_weighted):
            return ["weight"]
        return ["capacity", "weight"][:count]


@dataclass
class Edges:
    """`u` and `v` hold positions. They and the other `columns` are lists or flat arrays."""

    vertices: Vertices
    u: Any
    v: Any
    columns: dict[str, Any] = field(default_factory=dict)


@dataclass
class Matrix:
    """The cells come row by row. A matrix with one side is square."""

    vertices: Vertices
    cells: Any


@dataclass
class Points:
    vertices: Vertices
    coordinates: Any


@dataclass
class Table:
    """Rows that only the readers of files understand, such as a board or times in words."""

    text: str
    vertices: Vertices | None = None


def numbered(u: Sequence[Any], v: Sequence[Any], is_two_sided: bool) -> Edges:
    """Numbers the ends of edges in the order in which they first come, as a file's would be."""
    first: dict[Any, int] = {}
    second: dict[Any, int] = {} if is_two_sided else first
    if is_two_sided:
        left = [first.setdefault(end, len(first)) for end in u]
        right = [len(first) + second.setdefault(end, len(second)) for end in v]
        return Edges(Vertices.of_sides(first, second), left, right)
    ends = [first.setdefault(end, len(first)) for edge in zip(u, v, strict=True) for end in edge]
    return Edges(Vertices(list(first)), ends[::2], ends[1::2])


def numbered_arrays(u: Any, v: Any, is_two_sided: bool) -> Edges:
    """The same for NumPy arrays, with no loop in Python unless they hold objects."""
    import numpy

    def factorised(ends: Any) -> tuple[list[Any], Any]:
        labels, first, codes = numpy.unique(ends, return_index=True, return_inverse=True)
        order = numpy.argsort(first)
        return labels[order].tolist(), numpy.argsort(order)[codes]

    if u.dtype.kind == "f" and v.dtype.kind in "fi" or u.dtype.kind == "i" and v.dtype.kind == "f":
        ends = numpy.stack([u, v])
        if not numpy.all((numpy.abs(ends) < 2**53) & (ends == numpy.floor(ends))):
            raise ValueError("the vertices in an array of floats must be whole numbers")
        u, v = ends.astype(numpy.int64)
    if u.dtype.kind != v.dtype.kind or u.dtype.kind not in "iuU":
        return numbered(u.tolist(), v.tolist(), is_two_sided)
    if is_two_sided:
        (rows, left), (columns, right) = factorised(u), factorised(v)
        return Edges(Vertices.of_sides(rows, columns), left, right + len(rows))
    labels, codes = factorised(numpy.stack([u, v], axis=1).ravel())
    return Edges(Vertices(labels), codes[::2].copy(), codes[1::2].copy())


def pairs_of(matching: Any) -> Iterable[Any]:
    """The entries of a solution. A mapping gives the partners, in one direction or both."""
    if not isinstance(matching, Mapping):
        return matching  # type: ignore[no-any-return]
    pairs: dict[Any, Any] = {}
    for u, v in matching.items():
        if v is not None and (v not in pairs or pairs[v] != u):
            pairs[u] = v
    return pairs.items()
