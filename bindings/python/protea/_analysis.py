"""Turns the arguments of infer into the texts that the tool's parameters take."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from ._messages import listen
from ._protea import Analysis
from ._result import Result

if TYPE_CHECKING:
    import pandas

    class PolarsFrame(Protocol):
        """So that type checkers need no polars."""

        def get_columns(self) -> list[Any]: ...

    Path: TypeAlias = str | os.PathLike[str]
    Paths: TypeAlias = Path | Iterable[Path]
    Psms: TypeAlias = Paths | pandas.DataFrame | PolarsFrame


def analyse(psms: Psms, **parameters: object) -> Result:
    given = [(name, texts_of(name, value)) for name, value in parameters.items()]
    if hasattr(type(psms), "columns"):
        # The executables import this package too, and start faster without numpy.
        from ._frames import columns_of

        return Result(Analysis(columns_of(psms), given, listen))
    return Result(Analysis(None, [("in", paths_of(psms)), *given], listen))


def paths_of(psms: object) -> list[str]:
    is_many = isinstance(psms, Iterable) and not isinstance(psms, str | bytes | Mapping | io.IOBase)
    items = list(psms) if is_many and isinstance(psms, Iterable) else [psms]
    paths = [os.fsdecode(item) for item in items if isinstance(item, str | os.PathLike)]
    if len(paths) < len(items):
        is_frames = any(hasattr(item, "columns") for item in items)
        hint = " Concatenate several frames, with a column 'run'." if is_frames else ""
        raise TypeError(
            f"psms must be a path, a list of paths, or one pandas or polars data frame.{hint}"
        )
    if not paths:
        raise ValueError("psms is required, and is an empty list of paths.")
    return paths


def texts_of(name: str, value: object) -> list[str]:
    if value is None:
        return []
    if isinstance(value, str | os.PathLike):
        return [os.fsdecode(value)]
    # The name also covers numpy's type.
    if type(value).__name__ in ("bool", "bool_"):
        return ["true" if value else "false"]
    if isinstance(value, Real):
        return [str(value)]
    if isinstance(value, Iterable) and not (
        isinstance(value, bytes | Mapping) or hasattr(value, "columns")
    ):
        return [text for item in value for text in texts_of(name, item)]
    raise TypeError(
        f"{name} takes no {type(value).__name__}. help(protea.infer) shows what it takes."
    )
