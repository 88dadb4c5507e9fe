"""Rescores gzipped pin files with the Percolator in pyopenms: percolator.py OUT PIN..."""

import gzip
import sys
import time
from pathlib import Path

import numpy as np
import pyopenms as oms

FIRST_FEATURE = 5


def read(paths: list[Path]) -> tuple[list[str], list[tuple[str, list[str]]]]:
    """The header, and each row with its run."""
    rows: list[tuple[str, list[str]]] = []
    for path in paths:
        with gzip.open(path, "rt") as file:
            header = next(file).rstrip("\n").split("\t")
            rows += [(path.name.split(".")[0], line.rstrip("\n").split("\t")) for line in file]
    return header, rows


def main() -> None:
    out, *pins = map(Path, sys.argv[1:])
    header, rows = read(pins)
    peptide = header.index("Peptide")
    spectra: dict[tuple[str, str], int] = {}
    task = oms.RescoreInput()
    task.feature_names = header[FIRST_FEATURE:peptide]
    task.set_features_np(np.array([row[FIRST_FEATURE:peptide] for _, row in rows], dtype=float))
    task.is_decoy = [row[1] == "-1" for _, row in rows]
    task.cv_group_keys = [spectra.setdefault((run, row[2]), len(spectra)) for run, row in rows]

    # Protea lets the PSMs compete afterwards, in the same way for both scores.
    percolator = oms.Percolator()
    parameters = percolator.getParameters()
    parameters.setValue("post_processing_tdc", "false")
    parameters.setValue("train_best_positive", "false")
    parameters.setValue("num_threads", 2)
    percolator.setParameters(parameters)
    start = time.perf_counter()
    scores = percolator.rescore(task).scores
    print(f"Seconds of learning: {time.perf_counter() - start:.2f}")

    with out.open("w") as file:
        file.write("run\tscan\tpercolator:score\tpeptide\tproteins\n")
        for (run, row), score in zip(rows, scores, strict=True):
            print(
                run, row[2], score, row[peptide], ";".join(row[peptide + 1 :]), sep="\t", file=file
            )


if __name__ == "__main__":
    main()
