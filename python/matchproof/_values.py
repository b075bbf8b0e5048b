"""Numbers and options, in the form in which the library takes them."""

import json
import numbers
import operator
import os
import sys
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any, TypeAlias

from . import _native

Value: TypeAlias = int | Decimal
StrPath: TypeAlias = str | os.PathLike[str]
Seconds: TypeAlias = float | timedelta | None

READING_OPTIONS = frozenset(_native.option_names())


def is_of(value: object, module: str, name: str) -> bool:
    """`isinstance` for a class of a library that we must not import. Its owner has done so."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_number(value: object) -> bool:
    # NumPy takes a duration for an integer, whatever its unit.
    return isinstance(value, numbers.Real | Decimal) and not is_of(value, "numpy", "timedelta64")


def in_seconds(time: Any) -> Any:
    """A duration or a date as a number. A date counts from 1970, in UTC unless it has a zone."""
    if is_of(time, "numpy", "datetime64") or is_of(time, "numpy", "timedelta64"):
        time = time.astype(f"{time.dtype.kind}8[us]").item()
    if isinstance(time, datetime):
        time = time - datetime(1970, 1, 1, tzinfo=time.tzinfo and UTC)
    if isinstance(time, timedelta):
        return Decimal(f"{time // timedelta(microseconds=1)}e-6")
    return time


def spelled(number: Any) -> str:
    """The exact decimal form of a number. That of a float is the shortest that prints it."""
    if isinstance(number, numbers.Rational) and is_number(number):
        top, bottom = int(number.numerator), int(number.denominator)
        places = bottom.bit_length()
        digits, rest = divmod(top * 10**places, bottom)
        if rest:
            raise ValueError(f"{number} has no exact decimal form; scale or round the numbers")
        return str(top) if bottom == 1 else f"{digits}e-{places}"
    if is_of(number, "numpy", "bool_"):
        return str(int(number))
    if is_of(number, "pandas.api.typing", "NAType"):
        return "nan"
    if not is_number(number):
        raise TypeError(f"{number!r:.60} is not a number")
    return str(number)


def option_text(name: str, value: object) -> str:
    """An option as it is written on the command line."""
    if isinstance(value, bool) or is_of(value, "numpy", "bool_"):
        return "true" if value else "false"
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    value = in_seconds(value)
    if isinstance(value, list | tuple):
        return ",".join(option_text(name, item) for item in value)
    if not is_number(value):
        raise TypeError(f"{name} cannot be {value!r:.60}")
    return spelled(value).removesuffix(".0")


def reading_options(options: Mapping[str, object]) -> dict[str, str]:
    """The options that say what to read and solve. `None` leaves one at its default."""
    if unknown := options.keys() - READING_OPTIONS:
        raise TypeError(f"there is no option {min(unknown)!r}")
    return {name: option_text(name, value) for name, value in options.items() if value is not None}


def seconds(name: str, limit: Seconds) -> float | None:
    if limit is None:
        return None
    number = in_seconds(limit)
    if not is_number(number):
        raise TypeError(f"{name} is a number of seconds, and not {limit!r:.60}")
    if not number >= 0:
        raise ValueError(f"{name} must not be {number}")
    return float(number)


def count(name: str, number: Any) -> int:
    """A whole number that is not negative."""
    try:
        whole = operator.index(number)
    except TypeError:
        raise TypeError(f"{name} is a whole number, and not {number!r:.60}") from None
    if not 0 <= whole < 2**64:
        raise ValueError(f"{name} must be from 0 to 2**64 - 1, and not {whole}")
    return whole


def optional_count(name: str, number: object) -> int | None:
    return None if number is None else count(name, number)


def limits(time_limit: Seconds, seed: int, threads: int | None) -> _native.Limits:
    limit = seconds("time_limit", time_limit)
    return _native.Limits(limit, count("seed", seed), optional_count("threads", threads))


# Making a decoder takes longer than decoding a short text.
DECODER = json.JSONDecoder(parse_float=Decimal)


def parsed(text: str) -> Any:
    """JSON from the library, with every digit of its numbers."""
    return DECODER.decode(text)


def column(array: Any) -> Any:
    """A NumPy array as a flat buffer of a type that the library reads, or else as a list."""
    import numpy

    kind, size = array.dtype.kind, array.dtype.itemsize
    if numpy.ma.is_masked(array):
        return array.ravel().tolist()
    if kind in "bi" or (kind == "u" and array.max(initial=0) < 2**63):
        return numpy.require(array, numpy.int64, ["C", "A", "E"]).ravel()
    if kind == "f" and size in (4, 8):
        return numpy.require(array, f"=f{size}", ["C", "A", "E"]).ravel()
    if kind not in "fuO":
        raise TypeError(f"an array of {array.dtype} holds no real numbers")
    return list(numpy.asarray(array).flat)
