"""Converts with pyopenms, or infers proteins on the way: idparquet.py convert|infer IN OUT"""

import sys

import pyopenms as oms


def main() -> None:
    job, source, target = sys.argv[1:]
    runs, matches = oms.FileHandler().loadIdentifications(source)
    if job == "infer":
        runs = oms.BasicProteinInferenceAlgorithm().run(matches, runs)
    oms.FileHandler().storeIdentifications(target, runs, matches)


if __name__ == "__main__":
    main()
