"""Saves tables as pandas and spreadsheets do: save_again.py FILE FOLDER [FILE FOLDER ...]"""

import csv
import gzip
import io
import re
import sys
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

NUMBER = re.compile(r"-?\d+\.\d+([eE][+-]?\d+)?")


def target(folder, way):
    (folder / way).mkdir(parents=True)
    return folder / way / "results.txt"


def as_spreadsheet(rows, path, separator, encoding, is_german=False):
    def shown(cell):
        if cell.lower() in ("true", "false"):
            return {"true": "WAHR", "false": "FALSCH"}[cell.lower()] if is_german else cell.upper()
        if NUMBER.fullmatch(cell):
            cell = f"{float(cell):.15G}"
            return cell.replace(".", ",") if is_german else cell
        return cell

    width = max(map(len, rows))
    with open(path, "w", newline="", encoding=encoding, errors="replace") as file:
        padded = ([shown(cell) for cell in row] + [""] * (width - len(row)) for row in rows)
        csv.writer(file, delimiter=separator).writerows(padded)


def save_text(data, folder):
    text = data.decode("utf-8-sig")
    title = int(text.startswith("#version"))
    separator = "\t" if "\t" in text.splitlines()[title] else ","
    rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))
    as_spreadsheet(rows, target(folder, "csv"), ",", "utf-8-sig")
    as_spreadsheet(rows, target(folder, "german"), ";", "cp1252", is_german=True)
    as_spreadsheet(rows, target(folder, "unicode"), "\t", "utf-16")
    frame = pd.read_csv(
        io.StringIO(text),
        sep=separator,
        skiprows=title,
        usecols=range(len(rows[title])),
        index_col=False,
        low_memory=False,
    )
    frame.to_csv(target(folder, "pandas"))
    frame.to_parquet(target(folder, "pandas_parquet"), index=True)


def save_parquet(path, folder):
    table = pq.read_table(path)
    for packing in ("zstd", "snappy", "gzip"):
        for has_dictionary in (True, False):
            copy = target(folder, f"{packing}_{has_dictionary}")
            pq.write_table(
                table, copy, compression=packing, use_dictionary=has_dictionary, row_group_size=700
            )
    table.to_pandas().to_parquet(target(folder, "pandas"), index=True)


for name, folder in zip(sys.argv[1::2], map(Path, sys.argv[2::2]), strict=True):
    data = Path(name).read_bytes()
    data = gzip.decompress(data) if name.endswith(".gz") else data
    target(folder, "original").write_bytes(data)
    if name.endswith(".parquet"):
        save_parquet(name, folder)
    else:
        save_text(data, folder)
