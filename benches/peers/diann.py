"""Makes up a DIA-NN report, or reads the columns that Protea uses: diann.py write|read FILE"""

import sys
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

RUNS = 200
ROWS_PER_RUN = 50_000
PRECURSORS = 120_000
PROTEINS = 9_000

USED = (
    "Run Channel Modified.Sequence Precursor.Charge Decoy Precursor.Mz Protein.Ids RT Q.Value PEP"
)
# Those of DIA-NN 2.0 that hold a measurement.
MEASURES = """
    iRT Predicted.RT Predicted.iRT IM iIM Predicted.IM Predicted.iIM Precursor.Quantity
    Precursor.Normalised Ms1.Area Ms1.Normalised Ms1.Apex.Area Ms1.Apex.Mz.Delta
    Normalisation.Factor Quantity.Quality Empirical.Quality Normalisation.Noise Ms1.Profile.Corr
    Evidence Mass.Evidence Channel.Evidence Ms1.Total.Signal.Before Ms1.Total.Signal.After
    RT.Start RT.Stop FWHM PG.TopN PG.MaxLFQ Genes.TopN Genes.MaxLFQ Genes.MaxLFQ.Unique
    PG.MaxLFQ.Quality Genes.MaxLFQ.Quality Genes.MaxLFQ.Unique.Quality Global.Q.Value
    Lib.Q.Value Peptidoform.Q.Value Global.Peptidoform.Q.Value Lib.Peptidoform.Q.Value
    PTM.Site.Confidence Lib.PTM.Site.Confidence Translated.Q.Value Channel.Q.Value PG.Q.Value
    PG.PEP GG.Q.Value Protein.Q.Value Global.PG.Q.Value Lib.PG.Q.Value
"""


def library(random: Any) -> Any:
    """A fifth of the peptides are shared, and 1% are decoys with a target's accession."""
    residues = np.array(list("ADEFGHILNPQSTVWYADEGLSVC"))
    rows: list[dict[str, Any]] = []
    for _ in range(PRECURSORS):
        plain = "".join(random.choice(residues, random.integers(7, 20))) + random.choice(["K", "R"])
        modified, charge = plain.replace("C", "C(UniMod:4)"), int(random.integers(2, 4))
        first = int(PROTEINS * random.random() ** 2)
        count = 1 if random.random() < 0.8 else int(random.integers(2, 5))
        rows.append(
            {
                "Precursor.Id": f"{modified}{charge}",
                "Modified.Sequence": modified,
                "Stripped.Sequence": plain,
                "Precursor.Charge": charge,
                "Precursor.Lib.Index": len(rows),
                "Decoy": int(random.random() < 0.01),
                "Proteotypic": int(count == 1),
                "Protein.Ids": ";".join(f"P{first + step:05}" for step in range(count)),
                "Protein.Group": f"P{first:05}",
                "Protein.Names": f"N{first}_HUMAN",
                "Genes": f"G{first}",
                "Site.Occupancy.Probabilities": f"{modified}{charge}",
                "Protein.Sites": "",
            }
        )
    return pa.Table.from_pylist(rows).sort_by("Precursor.Id")


def run_of(number: int, precursors: Any, random: Any) -> Any:
    table = precursors.take(np.sort(random.choice(PRECURSORS, ROWS_PER_RUN, replace=False)))
    is_decoy = table["Decoy"].to_numpy() == 1
    peps = 10 ** -np.where(
        is_decoy, random.uniform(0.5, 2, ROWS_PER_RUN), random.uniform(1, 7, ROWS_PER_RUN)
    )
    numbers = {"PEP": peps, "Q.Value": peps / 10}
    numbers["RT"] = random.uniform(2, 60, ROWS_PER_RUN)
    numbers["Precursor.Mz"] = 400 + table["Precursor.Lib.Index"].to_numpy() / 200
    numbers.update({name: random.random(ROWS_PER_RUN) for name in MEASURES.split()})
    table = table.append_column("Run.Index", pa.repeat(number, ROWS_PER_RUN))
    table = table.append_column(
        "Run", pa.repeat(f"20260105_plasma_DIA_60min_{number:03}", ROWS_PER_RUN)
    )
    table = table.append_column("Channel", pa.repeat("", ROWS_PER_RUN))
    for name, values in numbers.items():
        table = table.append_column(name, pa.array(values, pa.float32()))
    return table


def write(path: str) -> None:
    random = np.random.default_rng(1)
    precursors = library(random)
    schema = run_of(0, precursors, random).schema
    with pq.ParquetWriter(path, schema, compression="zstd", use_dictionary=False) as writer:
        for number in range(RUNS):
            writer.write_table(run_of(number, precursors, random))


def main() -> None:
    job, path = sys.argv[1:]
    if job == "write":
        write(path)
    else:
        pa.set_cpu_count(2)
        pq.read_table(path, columns=USED.split())


if __name__ == "__main__":
    main()
