"""Running a suite, and the folder that holds its runs."""

import gzip
import io
import json
import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import Rejected, warn_of
from ._heuristics import Heuristic, adapted
from ._values import Seconds, StrPath, count, limits, option_text, seconds
from ._versions import running, version_of

if TYPE_CHECKING:
    import pandas


def own_command() -> list[str]:
    """What starts the command of this package, for the processes of a campaign's runs."""
    return [sys.executable, "-P", "-m", "matchproof"] if sys.executable else []


class Campaign:
    """The folder of a campaign. `bench` returns one, and `Campaign(path)` opens one."""

    def __init__(self, folder: StrPath) -> None:
        self.folder = Path(folder).absolute()
        self.runs = self.done_before = self.done_now = 0
        self.statuses: dict[str, int] = {}
        """How many of the runs that `bench` has just done have each status."""

    def to_pandas(self, *, details: bool = False) -> "pandas.DataFrame":
        """A row for each run, with the columns of `matchproof report --to csv`."""
        import pandas

        table = io.BytesIO(self._report({"to": "csv", "details": details}))
        return pandas.read_csv(table, dtype={"input": str, "method": str})

    def report(self, path: StrPath | None = None, **options: Any) -> str:
        """Returns a table or a plot, and writes it to `path`. The options are flags of `report`.

        `where` is a mapping from columns to the values to keep.
        """
        document = self._report(options, path)
        return (gzip.decompress(document) if document[:2] == b"\x1f\x8b" else document).decode()

    def _report(self, options: dict[str, Any], path: StrPath | None = None) -> bytes:
        """Runs the command, so that every flag of it is an option here."""
        filters = options.pop("where", None) or {}
        flags = [f"--where={name}={option_text(name, kept)}" for name, kept in filters.items()]
        for name, value in (options | {"output": path}).items():
            flag = "--" + name.replace("_", "-")
            if value is not None and value is not False:
                flags.append(flag if value is True else f"{flag}={option_text(name, value)}")
        ran = subprocess.run([*own_command(), "report", self.folder, *flags], capture_output=True)
        messages = ran.stderr.decode(errors="replace").splitlines()
        if ran.returncode != 0:
            raise ValueError(messages[0].removeprefix("error: ") if messages else "it was stopped")
        warn_of(message.removeprefix("note: ") for message in messages)
        return ran.stdout if path is None else Path(path).read_bytes()

    def verify(self, *, time_limit: Seconds = None, with_veripb: bool = False) -> dict[str, Any]:
        """Checks every result, and returns the counts. Raises `Rejected` if one fails."""
        limit = seconds("time_limit", time_limit)
        audit = dict(json.loads(_native.verify_campaign(self.folder, limit, with_veripb)))
        if not audit["verified"]:
            raise Rejected("\n".join(audit["rejections"]))
        return audit

    def __repr__(self) -> str:
        return f"<Campaign in {str(self.folder)!r}>"


def as_toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(toml_pairs(value)) + "}"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    text = option_text("a value of a suite", value)
    is_bare = not isinstance(value, str | os.PathLike)
    return text if is_bare else json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml_pairs(table: Mapping[str, Any]) -> list[str]:
    return [
        f"{as_toml(key)} = {as_toml(value)}" for key, value in table.items() if value is not None
    ]


def bench(
    suite: StrPath | Mapping[str, Any],
    *,
    out: StrPath = "campaign",
    methods: Mapping[str, Heuristic] | None = None,
    jobs: int = 1,
    shard: str | None = None,
    retry_failed: bool = False,
    dry_run: bool = False,
    time_limit: Seconds = None,
    memory_limit: str | int | None = None,
    threads: int | None = None,
) -> Campaign:
    """Does the runs of a suite that the folder `out` lacks.

    `suite` is a TOML file, or a dict with the same keys. `methods` gives functions the names by
    which the suite lists them. One that the suite does not list is added to all of its runs.
    """
    source = "\n".join(toml_pairs(suite)).encode() if isinstance(suite, Mapping) else suite
    functions = [
        (name, version_of(function), adapted(function))
        for name, function in (methods or {}).items()
    ]
    schedule = _native.Schedule(
        count("jobs", jobs),
        shard,
        retry_failed,
        dry_run,
        None if memory_limit is None else option_text("memory_limit", memory_limit),
        own_command(),
    )
    run = limits(time_limit, 0, threads)
    with running((methods or {}).values()):
        tally, notes = _native.bench(source, out, functions, schedule, run)
    warn_of(notes)
    campaign = Campaign(out)
    vars(campaign).update(json.loads(tally))
    return campaign
