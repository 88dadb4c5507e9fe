"""Hands a data frame's columns to Rust, each as one block of bytes.

src/formats/table/sources/frame.rs describes the kinds of block.
"""

from __future__ import annotations

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

END = "\0"
# A block's kind and its bytes.
Block = tuple[str, bytes]


def columns_of(frame: Any) -> tuple[int, list[tuple[str, str, bytes]]]:
    if isinstance(frame, pd.DataFrame):
        # pyteomics and pandas's own readers may have put a column into the index.
        index = frame.index
        named = [
            (name, index.get_level_values(level).to_series())
            for level, name in enumerate(index.names)
            if name is not None and name not in frame.columns
        ]
        columns = [(str(name), *of_pandas(series)) for name, series in [*frame.items(), *named]]
    elif hasattr(frame, "get_columns"):
        columns = [(series.name, *of_polars(series)) for series in frame.get_columns()]
    else:
        kind = type(frame).__name__
        hint = ". Call collect() first." if hasattr(frame, "collect") else ""
        raise TypeError(f"psms must be a pandas or polars DataFrame, and is a {kind}{hint}")
    return len(frame), columns


def of_pandas(series: pd.Series[Any]) -> Block:
    kind = series.dtype.kind
    if kind in "iub" and not series.hasnans and (kind != "u" or series.max() < 2**63):
        return "integers", series.to_numpy(np.int64).tobytes()
    if kind in "fb":
        return of_floats(series.to_numpy(np.float64, na_value=np.nan))
    if getattr(series.dtype, "storage", "").startswith("pyarrow") and series.dtype.type is str:
        return of_arrow_texts(series)
    return of_values(series.tolist())


def of_arrow_texts(series: pd.Series[Any]) -> Block:
    """Makes no Python object for each cell."""
    import pyarrow as pa
    import pyarrow.compute as pc

    texts = pa.table({"texts": pa.array(series)})["texts"].cast(pa.large_string())
    nothing, end = (pa.scalar(text, pa.large_string()) for text in ("", END))
    operands: list[Any] = [texts, nothing, end]
    ended = pc.binary_join_element_wise(*operands, null_handling="replace")
    pieces = []
    for chunk in filter(len, ended.chunks):
        _, offsets, data = chunk.buffers()
        bounds = np.frombuffer(offsets, np.int64)[[chunk.offset, chunk.offset + len(chunk)]]
        pieces.append(memoryview(data)[bounds[0] : bounds[1]])
    return "texts", b"".join(pieces)


def of_polars(series: Any) -> Block:
    import polars as pl

    if series.dtype == pl.Boolean:
        series = series.cast(pl.Int8)
    if series.dtype.is_signed_integer() and series.null_count() == 0 and series.dtype != pl.Int128:
        return "integers", series.cast(pl.Int64).to_numpy().tobytes()
    if series.dtype.is_float() or series.dtype == pl.Int8:
        return of_floats(series.to_numpy())
    if series.dtype.is_integer() or series.dtype in (pl.String, pl.Categorical, pl.Enum):
        joined = series.cast(pl.String).fill_null("").str.join(END).item()
        return "texts", encoded(joined, len(series))
    return of_values(series.to_list())


def of_floats(values: np.ndarray[Any, Any]) -> Block:
    return "floats", values.astype(np.float64, copy=False).tobytes()


def encoded(joined: str, rows: int) -> bytes:
    # Rust names the column whose text is no valid Unicode.
    return (joined + END if rows else "").encode(errors="surrogatepass")


def of_values(values: list[Any]) -> Block:
    try:
        return "texts", encoded(END.join(values), len(values))
    except TypeError:
        pass
    try:
        texts = [text_of(value) for value in values]
    except TypeError as unusable:
        return str(unusable), b""
    present = [value for value, text in zip(values, texts, strict=True) if text]
    if present and all(isinstance(value, bool | np.bool_) for value in present):
        return of_floats(
            np.array(
                [value if text else np.nan for value, text in zip(values, texts, strict=True)],
                np.float64,
            )
        )
    return "texts", encoded(END.join(texts), len(texts))


def text_of(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None or value is pd.NA or (isinstance(value, Real) and value != value):
        return ""
    if isinstance(value, Real | np.bool_):
        return str(value)
    if isinstance(value, list | tuple | set | frozenset | np.ndarray):
        items = [text_of(item) for item in value]
        return "\t".join(sorted(items) if isinstance(value, set | frozenset) else items)
    raise TypeError(type(value).__name__)
