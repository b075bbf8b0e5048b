"""An instance, as a heuristic reads it."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._files import write_file
from ._values import StrPath, parsed
from ._vertices import Vertices

if TYPE_CHECKING:
    import networkx


class Instance:
    """An instance of a problem. `read` and `generate` make one, and a heuristic is given one.

    Each list is made anew when it is first asked for, so a heuristic may sort or change it.
    """

    def __init__(
        self, native: _native.Instance, own: Vertices | None = None, seed: int = 0
    ) -> None:
        self._native, self._own = native, own
        self._name: str | None = None
        """The preset under which it was read."""
        self.seed = seed
        """The seed that a randomised heuristic should use."""

    @cached_property
    def _vertices(self) -> Vertices:
        return self._own or Vertices(self._native.labels())

    @property
    def _keys(self) -> Sequence[Any] | None:
        """`None` leaves it to the library to make labels from its names, which is quicker."""
        return None if self._own is None else self._own.keys

    @property
    def problem(self) -> str:
        """The problem, such as `mincost`. For a preset it is the one that the preset stands for."""
        return self._native.problem

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The parameters in force, such as `{"gamma": 2, "delta": 300}`."""
        return dict(parsed(self._native.parameters))

    @cached_property
    def vertices(self) -> list[Any]:
        """All vertices, isolated ones too. Those of a file are integers if all their names are."""
        return list(self._vertices.keys)

    @cached_property
    def edges(self) -> list[tuple[Any, ...]]:
        """`(u, v)`, or in mincost `(u, v, cost)`.

        In hierarchical an edge is `(u, v, capacity)`, or `(u, v, capacity, weight)`.
        """
        return self._native.edges(self._keys)

    @cached_property
    def contacts(self) -> list[tuple[int, Any, Any]]:
        """In temporal, each contact as `(slice, u, v)`."""
        return self._native.contacts(self._keys)

    @cached_property
    def gamma_edges(self) -> list[tuple[int, Any, Any]]:
        """In temporal, each γ-edge as `(first slice, u, v)`."""
        return self._native.gamma_edges(self._keys)

    @cached_property
    def initial(self) -> list[tuple[Any, Any]]:
        """In augment and slots, the matching to start from."""
        return self._native.initial(self._keys)

    @cached_property
    def groups(self) -> list[tuple[Any, Any, int | None]]:
        """In hierarchical, `(name, parent, bound)` for each vertex and then for each group."""
        return self._native.groups(self._keys)

    @property
    def points(self) -> list[tuple[float, float]] | None:
        """The coordinates of each vertex, if this is a set of points."""
        return self._native.points()

    @property
    def sha256(self) -> str:
        """The digest by which results name it."""
        return self._native.sha256()

    def to_networkx(self) -> "networkx.Graph":
        """Its graph. Edges have their `weight` and `capacity`, or in temporal their `slices`."""
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from(self._vertices.keys)
        if (rows := self._vertices.rows) is not None:
            for position, key in enumerate(self._vertices.keys):
                graph.nodes[key]["bipartite"] = int(position >= rows)
        fields = ["capacity", "weight"] if self.problem == "hierarchical" else ["weight"]
        for u, v, *numbers in self._native.edges(self._keys):
            # NetworkX's algorithms mix weights with floats, which a Decimal does not allow.
            plain = [number if isinstance(number, int) else float(number) for number in numbers]
            graph.add_edge(u, v, **dict(zip(fields, plain, strict=False)))
        for time, u, v in self._native.contacts(self._keys):
            graph.edges[u, v].setdefault("slices", []).append(time)
        return graph

    def save(self, path: StrPath) -> None:
        """Writes it as JSON, which every command reads."""
        write_file(path, self._native.to_json())

    def __reduce__(self) -> tuple[Any, ...]:
        stored = self.problem, self._native.to_json(), self._native.parameters
        return unpickled, (*stored, self._own, self.seed)

    def __repr__(self) -> str:
        vertices, size = self._native.size
        unit = "contacts" if self.problem == "temporal" else "edges"
        return f"<Instance of {self.problem}: {vertices} vertices, {size} {unit}>"


def unpickled(
    problem: str, json: bytes, parameters: str, own: Vertices | None, seed: int
) -> Instance:
    instance = Instance(_native.Instance.from_bytes(problem, {}, None, json), own, seed)
    # The JSON has the instance alone, and not how it was read, as with which δ.
    instance.parameters = dict(parsed(parameters))
    return instance
