"""Runs another tool on Percolator's or mokapot's tables, and writes its groups like Protea."""

import argparse
import csv
import gzip
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

DECOY = "DECOY_"


class Psm(NamedTuple):
    peptide: str
    pep: float
    proteins: list[str]


class Group(NamedTuple):
    accessions: list[str]
    score: float
    q_value: float | None = None

    @property
    def is_decoy(self) -> bool:
        return all(name.startswith(DECOY) for name in self.accessions)


def read_psms(paths: list[Path]) -> Iterator[Psm]:
    for path in paths:
        with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
            rows = csv.reader(file, delimiter="\t")
            header = [name.lower() for name in next(rows)]
            pep = header.index("mokapot pep" if "mokapot pep" in header else "posterior_error_prob")
            peptide = header.index("peptide")
            proteins = header.index("proteins" if "proteins" in header else "proteinids")
            for row in rows:
                plain = re.sub(r"\[.*?\]", "", row[peptide])[2:-2]
                names = "\t".join(row[proteins:]).replace("decoy_", DECOY).split("\t")
                yield Psm(plain, float(row[pep]), names)


def write_table(psms: Iterator[Psm], table: Path) -> None:
    """picked-group-fdr knows decoys only by its own prefix, and flanks only if they are dashes."""
    with table.open("w") as file:
        file.write("PSMId\tscore\tq-value\tposterior_error_prob\tpeptide\tproteinIds\n")
        for number, (peptide, pep, proteins) in enumerate(psms):
            names = "\t".join(proteins).replace(DECOY, "REV__")
            file.write(f"{number}\t{-pep}\t0\t{pep}\t-.{peptide}.-\t{names}\n")


def picked_group_fdr(psms: Iterator[Psm]) -> list[Group]:
    with tempfile.TemporaryDirectory() as folder:
        table, result = Path(folder, "psms.tsv"), Path(folder, "groups.tsv")
        write_table(psms, table)
        options = ["--perc_evidence", str(table), "--protein_groups_out", str(result)]
        options += ["--methods", "picked_protein_group_no_remap"]
        command = [sys.executable, "-m", "picked_group_fdr", *options]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        with result.open(newline="") as file:
            return [
                Group(
                    row["Protein IDs"].replace("REV__", DECOY).split(";"),
                    float(row["Score"]),
                    float(row["Q-value"]),
                )
                for row in csv.DictReader(file, delimiter="\t")
            ]


def openms(psms: Iterator[Psm], is_epifany: bool) -> list[Group]:
    """ProteinInference or Epifany, each with greedy resolution, as their tools run them."""
    import pyopenms as oms

    matches, accessions = oms.PeptideIdentificationList(), set[str]()
    for psm in psms:
        hit = oms.PeptideHit()
        hit.setSequence(oms.AASequence.fromString(psm.peptide))
        hit.setScore(1 - psm.pep)
        evidences = [oms.PeptideEvidence() for _ in psm.proteins]
        for evidence, name in zip(evidences, psm.proteins, strict=True):
            evidence.setProteinAccession(name)
        hit.setPeptideEvidences(evidences)
        hit.setMetaValue("target_decoy", "decoy" if Group(psm.proteins, 0).is_decoy else "target")
        match = oms.PeptideIdentification()
        match.setScoreType("Posterior Probability")
        match.setHigherScoreBetter(True)
        match.setIdentifier("run")
        match.setHits([hit])
        matches.push_back(match)
        accessions.update(psm.proteins)
    run = oms.ProteinIdentification()
    run.setIdentifier("run")
    for name in sorted(accessions):
        protein = oms.ProteinHit()
        protein.setAccession(name)
        protein.setMetaValue("target_decoy", "decoy" if name.startswith(DECOY) else "target")
        run.insertHit(protein)

    start = time.process_time()
    if is_epifany:
        [run] = oms.BayesianProteinInferenceAlgorithm().inferPosteriorProbabilities(
            [run], matches, True
        )
        [run] = oms.IDFilter.removeUnreferencedProteins([run], matches)
    else:
        algorithm = oms.BasicProteinInferenceAlgorithm()
        parameters = algorithm.getParameters()
        parameters.setValue("greedy_group_resolution", "true")
        algorithm.setParameters(parameters)
        [run] = algorithm.run(matches, [run])
    print(f"CPU seconds of inference: {time.process_time() - start:.2f}")

    scores = {hit.getAccession(): hit.getScore() for hit in run.getHits()}
    groups = []
    for group in run.getIndistinguishableProteins():
        members = [name for name in group.accessions if scores.pop(name, None) is not None]
        groups += [Group(members, group.probability)] if members else []
    return with_q_values(groups + [Group([name], score) for name, score in scores.items()])


def with_q_values(groups: list[Group]) -> list[Group]:
    """(D + 1) / T, with equal scores taken together."""
    groups = sorted(groups, key=lambda group: -group.score)
    rates, decoys = {}, 0
    for count, group in enumerate(groups, 1):
        decoys += group.is_decoy
        rates[group.score] = (decoys + 1) / max(count - decoys, 1)
    lowest = 1.0
    for score in reversed(rates):
        lowest = rates[score] = min(lowest, rates[score])
    return [group._replace(q_value=rates[group.score]) for group in groups]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "tool", choices=["picked-group-fdr", "ProteinInference", "Epifany", "table"]
    )
    parser.add_argument("psm_pep", type=float, help="the highest PEP that a PSM may have")
    parser.add_argument("out", type=Path)
    parser.add_argument("tables", type=Path, nargs="+")
    arguments = parser.parse_args()
    psms = (psm for psm in read_psms(arguments.tables) if psm.pep <= arguments.psm_pep)
    if arguments.tool == "table":
        return write_table(psms, arguments.out)
    if arguments.tool == "picked-group-fdr":
        groups = picked_group_fdr(psms)
    else:
        groups = openms(psms, arguments.tool == "Epifany")
    with arguments.out.open("w") as file:
        file.write("accessions\tscore\tq_value\tdecoy\n")
        for group in groups:
            cells = [";".join(group.accessions), group.score, group.q_value, int(group.is_decoy)]
            print(*cells, sep="\t", file=file)


if __name__ == "__main__":
    main()
