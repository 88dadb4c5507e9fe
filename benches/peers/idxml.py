"""Does with pyopenms what the tool ProteinInference does: idXML in, idXML with groups out."""

import sys

import pyopenms as oms


def main() -> None:
    source, target = sys.argv[1:]
    runs: list[oms.ProteinIdentification] = []
    matches = oms.PeptideIdentificationList()
    oms.IdXMLFile().load(source, runs, matches)
    runs = oms.BasicProteinInferenceAlgorithm().run(matches, runs)
    oms.IdXMLFile().store(target, runs, matches)


if __name__ == "__main__":
    main()
