"""Times protea.infer on frames beside the executable on their file: frame.py PROTEA TABLE..."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
import polars as pl
import protea

ROUNDS = 11


def read_percolator(paths: list[str]) -> pd.DataFrame:
    header = Path(paths[0]).read_text().partition("\n")[0].split("\t")
    lines = [line for path in paths for line in Path(path).read_text().splitlines()[1:]]
    frame = pd.DataFrame([line.split("\t", len(header) - 1) for line in lines], columns=header)
    frame["proteinIds"] = frame["proteinIds"].str.replace("\t", ";")
    return frame.astype(dict.fromkeys(["score", "q-value", "posterior_error_prob"], float))


def groups_of(frame: object) -> object:
    return protea.infer(frame, threads=2).groups


def main(executable: str, paths: list[str]) -> None:
    frame = read_percolator(paths)
    frame.to_csv("psms.tsv", sep="\t", index=False)
    command = [executable, "-in", "psms.tsv", "-out_groups", "out.tsv", "-threads", "2"]
    objects = frame.astype(dict.fromkeys(frame.select_dtypes(exclude="number"), object))
    jobs: dict[str, Callable[[], object]] = {
        "the executable": partial(subprocess.run, command, check=True, capture_output=True),
        "pandas, without the table of groups": partial(protea.infer, frame, threads=2),
        "pandas": partial(groups_of, frame),
        "pandas with Python's strings": partial(groups_of, objects),
        "polars": partial(groups_of, pl.from_pandas(frame)),
    }
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            seconds[name].append(time.perf_counter() - start)
    for name, own in seconds.items():
        print(f"{statistics.median(own):.2f} s ({min(own):.2f} to {max(own):.2f})  {name}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
