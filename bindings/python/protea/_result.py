"""What infer returns."""

from __future__ import annotations

import json
import os
import tempfile
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._messages import listen, listen_for_warnings
from ._protea import Analysis

if TYPE_CHECKING:
    import pandas as pd

# An accession such as 007 or a gene such as NAN must not become a number.
TEXT_COLUMNS = """accession accessions complex description end engine flags gene genes groups
    modifications other_genes other_members partners peptide peptidoform protein proteins
    q_value_source run score_name spectrum start status subgroups""".split()  # noqa: SIM905
# The apostrophe that keeps a spreadsheet from running a cell.
FORMULA_GUARD = r"^'([=+\-@\t\r])"
OUTPUTS = {
    "out": (".idxml", ".mzid", ".mztab", ".idparquet", ".consensusxml"),
    "out_proteins": (".tsv", ".csv"),
    "out_report": (".html",),
    "out_summary": (".json",),
}


def exact_numbers(pandas_version: str) -> dict[str, Any]:
    """The options that make pandas read a number to its last digit. From 3.1 it always does."""
    major, minor = map(int, pandas_version.split(".")[:2])
    return {"float_precision": "round_trip"} if (major, minor) < (3, 1) else {}


class Result:
    """The result of infer. Each table has the tool's columns, and is made when first used."""

    def __init__(self, analysis: Analysis) -> None:
        self._in_memory: Analysis | None = analysis

    @property
    def _analysis(self) -> Analysis:
        if self._in_memory is None:
            raise ValueError("A pickled result has only its tables. Write files before pickling.")
        return self._in_memory

    def __copy__(self) -> Result:
        copy = Result.__new__(Result)
        vars(copy).update(vars(self))
        return copy

    def __deepcopy__(self, memo: dict[int, Any]) -> Result:
        """The analysis never changes, so copies share it."""
        memo[id(self._in_memory)] = self._in_memory
        copy = Result.__new__(Result)
        vars(copy).update(deepcopy(vars(self), memo))
        return copy

    def __getstate__(self) -> dict[str, Any]:
        """So that another process can return a result."""
        names = ["proteins", "groups", "peptides", "psms", "summary"]
        return {"_in_memory": None} | {name: getattr(self, name) for name in names}

    @cached_property
    def proteins(self) -> pd.DataFrame:
        """The table for people, with genes and the spectra of each run."""
        return self._table("out_proteins")

    @cached_property
    def groups(self) -> pd.DataFrame:
        """The protein groups with all their values, best first."""
        return self._table("out_groups")

    @cached_property
    def peptides(self) -> pd.DataFrame:
        """The peptides, best first."""
        return self._table("out_peptides")

    @cached_property
    def psms(self) -> pd.DataFrame:
        """The PSMs, best first."""
        return self._table("out_psms")

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The counts at each level, the settings and the warnings."""
        text = self._analysis.summary()
        if text is None:
            with tempfile.TemporaryDirectory() as folder:
                text = Path(self._export("out_summary", folder)).read_text(encoding="utf-8")
        return dict(json.loads(text))

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write a file in the format of its extension, which .gz may follow.

        .idXML, .mzid, .mzTab, .idparquet and .consensusXML hold the whole result. .tsv and .csv
        give the table of proteins, .html the report, and .json the summary.
        """
        path = os.fsdecode(path)
        name = path.lower().rstrip("/\\").removesuffix(".gz")
        for parameter, extensions in OUTPUTS.items():
            if name.endswith(extensions):
                return self._analysis.write(parameter, path, listen)
        known = ", ".join(extension for group in OUTPUTS.values() for extension in group)
        raise ValueError(f"{path}: the extension names no format. Use one of {known}.")

    def _export(self, parameter: str, folder: str) -> str:
        path = os.path.join(folder, parameter)
        self._analysis.write(parameter, path, listen_for_warnings)
        return path

    def _table(self, parameter: str) -> pd.DataFrame:
        import pandas as pd

        with tempfile.TemporaryDirectory() as folder:
            table: pd.DataFrame = pd.read_csv(
                self._export(parameter, folder),
                sep="\t",
                dtype=dict.fromkeys(TEXT_COLUMNS, str),
                keep_default_na=False,
                na_values=[""],
                low_memory=False,
                **exact_numbers(pd.__version__),
            )
        if table.empty:
            return table.astype(dict.fromkeys(table.columns.difference(TEXT_COLUMNS), float))
        for name in table.columns.intersection(TEXT_COLUMNS):
            if table[name].notna().any() and table[name].str.startswith("'", na=False).any():
                table[name] = table[name].str.replace(FORMULA_GUARD, r"\1", regex=True)
        return table

    def __repr__(self) -> str:
        inference = self.summary["inference"] or {}
        return f"<protea.Result: {inference.get('reported_groups', 0):,} reported groups>"
