"""What matchproof raises and warns of. Bad input is a plain `ValueError` or `TypeError`."""

import sys
import warnings
from collections.abc import Iterable


class Rejected(ValueError):
    """The checker has refused a result or a solution. The message says why."""


class Undecided(TimeoutError):
    """A check has ended with no verdict: its time is up, or VeriPB could not be asked."""


class InternalError(RuntimeError):
    """A fault of matchproof's own, such as its checker rejecting its solver's answer."""


class Note(UserWarning):
    """Something that you should know about your input, such as edges that were merged."""


def warn_of(notes: Iterable[str]) -> None:
    """Warns of each note at the line of the user's code that called us."""
    for note in notes:
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(note, Note, stacklevel=level)
