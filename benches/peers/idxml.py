"""Does with pyopenms what the tool ProteinInference does: idXML in, idXML with groups out."""

import sys
from typing import Any

import pyopenms as oms


def main() -> None:
    source, target = sys.argv[1:]
    runs: list[oms.ProteinIdentification] = []
    matches = oms.PeptideIdentificationList()
    file: Any = oms.IdXMLFile()  # Its type stub lacks load and store.
    file.load(source, runs, matches)
    runs = oms.BasicProteinInferenceAlgorithm().run(matches, runs)
    file.store(target, runs, matches)


if __name__ == "__main__":
    main()
