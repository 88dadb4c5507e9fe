"""These tests are of the installed wheel. Its executables have to be first on the PATH."""

import subprocess
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "workflows" / "example"
FILES = sorted(EXAMPLE.glob("*.tsv"))
FASTA = EXAMPLE / "simulated.fasta"


@pytest.fixture
def frame():
    """The example as one table. Percolator gives each further protein a cell of its own."""
    rows = [line.split("\t") for file in FILES for line in file.read_text().splitlines()[1:]]
    return pd.DataFrame(
        {
            "spectrum": [row[0] for row in rows],
            "peptide": [row[5] for row in rows],
            "proteins": [";".join(row[6:]) for row in rows],
            "pep": [float(row[4]) for row in rows],
        }
    )


@pytest.fixture
def tool(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        return subprocess.run(words, check=True, capture_output=True, text=True).stdout

    return run


def read_table(path):
    return pd.read_csv(path, sep="\t")
