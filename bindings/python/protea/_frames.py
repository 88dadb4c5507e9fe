"""Hands a data frame's columns to Rust, each as blocks of bytes.

src/formats/table/sources/frame.rs describes the kinds of block.
"""

from __future__ import annotations

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

# A column's kind, its values, and where each of its texts ends.
Block = tuple[str, bytes, bytes]


def columns_of(frame: Any) -> tuple[int, list[tuple[str, str, bytes, bytes]]]:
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
        return "integers", series.to_numpy(np.int64).tobytes(), b""
    if kind in "fb":
        return of_floats(series.to_numpy(np.float64, na_value=np.nan))
    if getattr(series.dtype, "storage", "").startswith("pyarrow") and series.dtype.type is str:
        return of_arrow_texts(series)
    return of_values(series.tolist())


def of_arrow_texts(series: pd.Series[Any]) -> Block:
    """Makes no Python object for each cell."""
    import pyarrow as pa

    texts: Any = pa.table({"texts": pa.array(series)})["texts"].cast(pa.large_string())
    pieces, ends, size = [], [], 0
    for chunk in texts.fill_null("").chunks:
        _, offsets, data = chunk.buffers()
        if len(chunk) > 0:
            bounds = np.frombuffer(offsets, np.int64, len(chunk) + 1, 8 * chunk.offset)
            pieces.append(memoryview(data or b"")[bounds[0] : bounds[-1]])
            ends.append((bounds[1:] + (size - bounds[0])).data)
            size += len(pieces[-1])
    return "texts", b"".join(pieces), b"".join(ends)


def of_polars(series: Any) -> Block:
    import polars as pl

    if series.dtype == pl.Boolean:
        series = series.cast(pl.Int8)
    if series.dtype.is_signed_integer() and series.null_count() == 0 and series.dtype != pl.Int128:
        return "integers", series.cast(pl.Int64).to_numpy().tobytes(), b""
    if series.dtype.is_float() or series.dtype == pl.Int8:
        return of_floats(series.to_numpy())
    if series.dtype.is_integer() or series.dtype in (pl.String, pl.Categorical, pl.Enum):
        texts = series.cast(pl.String).fill_null("")
        ends = texts.str.len_bytes().to_numpy().cumsum(dtype=np.int64)
        return "texts", texts.str.join("").cast(pl.Binary).item(), ends.tobytes()
    return of_values(series.to_list())


def of_floats(values: np.ndarray[Any, Any]) -> Block:
    return "floats", values.astype(np.float64, copy=False).tobytes(), b""


def of_texts(texts: list[str]) -> Block:
    """Line ends show where the texts end, and Rust trims them like any other white space."""
    joined = encoded("\n".join(texts) + "\n")
    ends = np.flatnonzero(np.frombuffer(joined, np.uint8) == ord("\n")) + 1
    if len(ends) != len(texts):
        ends = np.cumsum([len(encoded(text)) + 1 for text in texts])
    return "texts", joined, ends.astype(np.int64, copy=False).tobytes()


def encoded(text: str) -> bytes:
    # Rust names the column whose text is no valid Unicode.
    return text.encode(errors="surrogatepass")


def of_values(values: list[Any]) -> Block:
    try:
        return of_texts(values)
    except TypeError:
        pass
    try:
        texts = [text_of(value) for value in values]
    except TypeError as unusable:
        return str(unusable), b"", b""
    present = [value for value, text in zip(values, texts, strict=True) if text]
    if present and all(isinstance(value, bool | np.bool_) for value in present):
        return of_floats(
            np.array(
                [value if text else np.nan for value, text in zip(values, texts, strict=True)],
                np.float64,
            )
        )
    return of_texts(texts)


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
