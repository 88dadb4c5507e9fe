"""Looks for the mass of each of our peptidoforms, by pyopenms, among those of its file."""

import functools
import re
import subprocess

import pandas as pd
import pyopenms as oms

PROTON = 1.007276467
M, MH = 0, 1

# The columns of sequences and masses, and the protons in those or, for an m/z, its charge.
FILES = {
    "pd/galaxy_tmt_PSMs.txt.gz": ("Annotated Sequence", "Theo. MH+ [Da]", MH),
    "pd/TMT_PSMs.txt.gz": ("Sequence", "Theo MHplus in Da", MH),
    "pd/PeptideGroups.txt.gz": ("Sequence", "Theo. MH+ [Da]", MH),
    "msgf/galaxy_semitryptic.tsv": ("Peptide", "Precursor", "Charge"),
    "psm_utils/msms-psms.tsv": ("meta:Sequence", "meta:Mass", M),
    "peaks/inspire_DB_search_psm.csv": ("Peptide", "Mass", M),
    "peaks/lfq_dia_features.csv.gz": ("Peptide", "m/z", "z"),
    "ionbot/ionbot.first.csv": ("database_peptide", "peptide_mass", M),
    "chimerys/MSAID_sample.tsv.gz": ("SEQUENCE", "MASS", M),
    "msfragger/msfragger_4.2.tsv": ("peptide", "calc_neutral_pep_mass", M),
    "msfragger/BSA1_msfragger_3.tsv.gz": ("peptide", "calc_neutral_pep_mass", M),
    "msfragger/fragpipe_sample.pin": ("Peptide", "ExpMass", M),
    "msamanda/Creinhardtii_msamanda_2.csv": ("Sequence", "m/z", "Charge"),
    "alphadia/alphadia_1.8.1_precursors.tsv": ("sequence", "mz_library", "charge"),
    "alphadia/alphadia_2.0_precursors.tsv": (
        "precursor.sequence",
        "precursor.mz.library",
        "precursor.charge",
    ),
    "openswath/msstats_openswath.csv": ("Sequence", "m.z", "Charge"),
    "spectronaut/alphabase_report.tsv.gz": ("PEP.StrippedSequence", "FG.PrecMz", "FG.Charge"),
    "diann/QC_Hela_report.parquet": ("Stripped.Sequence", "Precursor.Mz", "Precursor.Charge"),
    "sage/results.sage.parquet": ("stripped_peptide", "calcmass", M),
    "qpx/psm.parquet": ("sequence", "calculated_mz", "precursor_charge"),
    "qpx/openms36_comet.psm.parquet": ("sequence", "calculated_mz", "charge"),
    "metamorpheus/AllPSMsWNewFormat.psmtsv": ("Base Sequence", "Monoisotopic Mass", M),
    "metamorpheus/PSMsForMbrTest.psmtsv.gz": ("Base Sequence", "Peptide Monoisotopic Mass", M),
    "byonic/byologic.csv": ("Sequence", "Calc.M", M),
    "byonic/pglycoquant.list": ("Peptide", "Mass (M+H)", MH),
    "pfind/Ecoli_pFind.spectra": ("Sequence", "Calc.MH+", MH),
    "maxquant/galaxy_msms.txt": ("Sequence", "Mass", M),
    "maxquant/evidence_2.5.1.txt.gz": ("Sequence", "Mass", M),
    "fragpipe/iprg_A1_psm.tsv.gz": ("Peptide", "Calculated Peptide Mass", M),
}
# These state a measured mass, within 50 ppm, which can be that of another isotope.
MEASURED = ("msgf/", "ionbot/", "msamanda/", "msfragger/fragpipe", "peaks/lfq")
# Where a search nearly always puts a modification. ionbot tries them anywhere.
SITES = {
    "Carbamidomethyl": "C",
    "Oxidation": "M",
    "TMT6plex": "K",
    "Dimethyl": "K",
    "Deamidated": "NQ",
}


def read(path):
    if path.endswith(".parquet"):
        return pd.read_parquet(path)
    is_amanda = "msamanda" in path
    separator = "," if ".csv" in path and not is_amanda else "\t"
    return pd.read_csv(
        path,
        sep=separator,
        skiprows=int(is_amanda),
        index_col=False,
        usecols=lambda _: True,
        low_memory=False,
    )


def plain(text):
    bare = re.sub(r"\[[^]]*]|\([^)]*\)", "", text)
    return re.sub("[^A-Z]", "", (bare.split(".")[1] if bare.count(".") == 2 else bare).upper())


@functools.cache
def shift(label):
    if re.search(r"(^|\|)[+-][\d.]+$", label):
        return float(label.split("|")[-1])
    return oms.ModificationsDB().getModification(label).getDiffMonoMass()


def check(name, sequences, masses, kind):
    path = f"data/engines/{name}"
    subprocess.run(
        ["ProteaExport", "-in", path, "-keep", "all", "-out_psms", "psms.tsv"],
        check=True,
        capture_output=True,
    )
    table = read(path).dropna(subset=[sequences, masses])
    if name.startswith("ionbot"):
        # Its peptide_mass is wrong for some substitutions, and the precursor is right.
        table = pd.concat(
            [
                table,
                table[table["modifications"].str.contains("->", na=False)].assign(
                    peptide_mass=table["precursor_mass"]
                ),
            ],
            ignore_index=True,
        )
    stated = (
        table[masses] - kind * PROTON if kind in (M, MH) else (table[masses] - PROTON) * table[kind]
    )
    stated = stated.groupby(table[sequences].map(plain)).agg(list)
    isotopes, tolerance = ((-1, 0, 1, 2, 3), 0.1) if name.startswith(MEASURED) else ((0,), 0.01)
    for psm in pd.read_csv("psms.tsv", sep="\t").drop_duplicates("peptidoform").itertuples():
        sites = re.findall(r"([A-Z]?)\[((?:[^][]|\[[^]]*])*)]", psm.peptidoform)
        # OpenSWATH shifts the m/z of a decoy.
        if "X" in psm.peptide or (psm.decoy and name.startswith("openswath")):
            continue
        mass = oms.AASequence.fromString(psm.peptide).getMonoWeight() + sum(
            shift(label) for _, label in sites
        )
        gap = min(
            abs(other - mass - 1.00335 * step) for other in stated[psm.peptide] for step in isotopes
        )
        if gap > tolerance:
            yield f"{name}: {psm.peptidoform} is {gap:.3f} off"
        if not name.startswith("ionbot") and any(
            at not in SITES.get(label, at) for at, label in sites
        ):
            yield f"{name}: {psm.peptidoform} has a modification on an unlikely residue"


faults = [fault for name, columns in FILES.items() for fault in check(name, *columns)]
assert not faults, "\n".join(faults)
