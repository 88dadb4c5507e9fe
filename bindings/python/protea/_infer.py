# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from ._analysis import analyse

if TYPE_CHECKING:
    from ._analysis import Path, Paths, Psms
    from ._result import Result


# fmt: off
def infer(
    psms: Psms,
    *,
    fasta: Paths | None = None,
    decoy_pattern: str | None = None,
    runs: str | Sequence[str] = (),
    design: Path | None = None,
    remap: bool = False,
    enzyme: Literal["trypsin/p", "trypsin", "lys-c", "lys-c/p", "lys-n", "arg-c", "asp-n",
        "glu-c", "chymotrypsin", "chymotrypsin/p"] = "trypsin/p",
    specificity: Literal["full", "semi", "none"] = "full",
    distinguish_il: bool = False,
    peptide_modifications: str | Sequence[str] = (),
    columns_peptide: str | None = None,
    columns_proteins: str | None = None,
    columns_spectrum: str | None = None,
    columns_run: str | None = None,
    score: str | None = None,
    score_direction: Literal["auto", "higher", "lower"] = "auto",
    fdr_scope: Literal["study", "run"] = "study",
    fdr_scores: bool = False,
    fdr_score_bases: str | Sequence[str] = (),
    group_fdr: Literal["auto", "picked", "classic", "proinfer", "pia", "posterior"] = "auto",
    psm_filter: str | Sequence[str] = (),
    method: Literal["adaptive", "occam", "spectrum_extractor", "report_all", "proinfer",
        "multiple_counting", "equal_division", "linear_program", "bayesian", "gnn"] = "adaptive",
    psm_fdr: float | Literal["auto"] = "auto",
    psm_pep: float | Literal["auto"] = "auto",
    scoring: Literal["auto", "additive", "multiplicative", "geometric_mean"] = "auto",
    scoring_psms: Literal["best", "all"] = "best",
    abundance: Literal["probability", "count"] = "probability",
    group_by: Literal["protein", "gene"] = "protein",
    inference_filter: str | Sequence[str] = (),
    protein_fdr: float = 0.01,
    bayesian_alpha: float | Literal["auto"] = "auto",
    bayesian_beta: float | Literal["auto"] = "auto",
    bayesian_gamma: float | Literal["auto"] = "auto",
    model: Path | None = None,
    complexes: Path | None = None,
    species: str | None = None,
    mapping: Path | None = None,
    rescoring: Literal["calibrated", "proinfer"] = "calibrated",
    min_complex_size: int = 1,
    complex_score: Literal["max", "mean"] = "max",
    out: Path | None = None,
    out_type: Literal["", "idXML", "mzid", "mzTab", "idparquet", "consensusXML"] = "",
    out_summary: Path | None = None,
    main_score: Literal["q_value", "score"] = "q_value",
    out_groups: Path | None = None,
    out_peptides: Path | None = None,
    out_psms: Path | None = None,
    keep: Literal["passing", "all"] = "passing",
    protein_filter: str | Sequence[str] = (),
    two_peptide_rule: bool = False,
    two_peptide_length: int = 10,
    exclude_contaminants: bool = False,
    out_report: Path | None = None,
    explain: str | Sequence[str] = (),
    spectra: Paths | None = None,
    fragment_tolerance: float | Literal["auto"] = "auto",
    spectra_per_peptide: int = 1,
    spectra_budget: float = 10.0,
    report_psms: int = 1000000,
    pia_json: Path | None = None,
    contaminants: Paths | None = None,
    contaminant_pattern: str | None = None,
    psm_rescoring: Literal["auto", "on", "off"] = "auto",
    prior: Path | None = None,
    out_proteins: Path | None = None,
    table_fdr: float | Literal["auto"] = "auto",
    log: Path | None = None,
    debug: int = 0,
    threads: int = 1,
    no_progress: bool = False,
    force: bool = False,
    test: bool = False,
) -> Result:
    """Infer protein groups and their error rates, as the tool Protea does.

    Raises ValueError for input or parameters that cannot be used, and OSError for files.

    Parameters
    ----------
    psms
        A path, a list of paths, or a pandas or polars data frame with a row for each PSM.
        A frame has the columns of a search engine's table, or at least peptide and proteins.
    fasta
        The protein databases that were searched. A decoy that is missing from them takes its
        target's length.
    decoy_pattern
        A regular expression that is found in the accessions of decoys, such as ^DECOY_. By
        default the input's flags decide, or else a common tag among the accessions.
    runs
        The runs' spectra files. A name, path or URL for each run, in the order of the input, or
        one for all of it. Inputs with the same name are one run. By default the names that the
        results record.
    design
        An SDRF or OpenMS design table that lists the spectra files. Runs are found in it by name,
        or else taken in order.
    remap
        Find each peptide's proteins anew in the FASTA files. The input's own are dropped.
    enzyme
        The protease for remapping. With /p it also cuts before proline.
    specificity
        How many ends of a remapped peptide the protease must have made. Both, one or none.
    distinguish_il
        Take I and L as different when remapping.
    peptide_modifications
        The modifications that make a peptide a different one. Unimod names such as Phospho,
        masses, or all. By default a peptide is its plain sequence.
    columns_peptide
        The name of a table's column of peptides, if it is an unusual one.
    columns_proteins
        The name of a table's column of accessions.
    columns_spectrum
        The name of a table's column of spectrum ids.
    columns_run
        The name of a table's column of spectra files.
    score
        The name or PSI-MS accession of the score that ranks the PSMs. By default that of
        ProteaScore, else a posterior error probability (PEP), and else the engine's main score.
    score_direction
        Which values of the score are better. By default the score's name, the file or the decoys
        tell.
    fdr_scope
        Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run
        alone. Peptides and proteins are always rated over the whole study.
    fdr_scores
        Also compute PSM sets and PIA's FDR Score, Average and Combined FDR Score. To combine
        engines by them, set the score to combined_fdr_score, which implies this.
    fdr_score_bases
        The scores that FDR Scores are made of. A search uses the first that it has, or else its
        engine's main score.
    group_fdr
        How the q-values of protein groups are estimated. picked: only the better of a protein and
        its decoy counts. classic: all groups count. proinfer: classic with that paper's formula.
        pia: with PIA's. posterior: picked, or the mean posterior error if that is larger. auto:
        posterior for adaptive and gnn, proinfer for that method, else picked.
    psm_filter
        Conditions that PSMs and peptides must meet to be kept. In PIA's syntax, such as
        "charge_filter >= 2". They apply after the q-values are estimated.
    method
        The inference method. adaptive: probabilities learned from the data; best with the FASTA.
        occam: the fewest groups that explain all peptides. spectrum_extractor: groups by score;
        each spectrum counts once. report_all: every group with a peptide. proinfer: single
        proteins; needs their lengths. multiple_counting: by abundance; shared peptides count in
        full. equal_division: by abundance; shared peptides are divided equally. linear_program:
        by abundance; needless groups get nothing. bayesian: the model of Fido and Epifany. gnn: a
        graph neural network after GraphPI.
    psm_fdr
        Use only PSMs within this false discovery rate. 1 uses all PSMs, lower ranks too. auto is
        0.5 for adaptive, 0.01 for occam, spectrum_extractor and report_all, and else 1.
    psm_pep
        Use only PSMs with at most this PEP. auto is 0.5 for adaptive, 0.999 for proinfer,
        bayesian and gnn, and else 1.
    scoring
        How occam, spectrum_extractor and report_all score a group. auto: the sum of -log10 PEP.
        The others combine the values of -score.
    scoring_psms
        Which of a peptide's PSMs enter that score.
    abundance
        What a PSM adds to an abundance. Its probability, or 1. For multiple_counting,
        equal_division and linear_program.
    group_by
        What is inferred. gene takes all proteins of a gene together, by the GN= in their
        descriptions.
    inference_filter
        Conditions that PSMs, peptides and groups must meet to take part in inference. In PIA's
        syntax.
    protein_fdr
        The false discovery rate up to which protein groups are reported.
    bayesian_alpha
        The chance that a present protein emits one of its peptides. auto lets the decoys choose.
    bayesian_beta
        The chance that a peptide appears without a protein. auto lets the decoys choose.
    bayesian_gamma
        The prior chance that a protein is present. auto lets the decoys choose.
    model
        A model from ProteaTrain for the method gnn. By default the built-in one.
    complexes
        Protein complexes: a CORUM, Complex Portal or CYC2008 table, or a GMT file.
    species
        Use the complexes of this species, by name or taxonomy id. By default the one that matches
        the most proteins.
    mapping
        A table that pairs your proteins' names with those of the complex members or the prior.
        For ORF names or orthologs.
    rescoring
        The rescoring method. calibrated: present partners and the prior change a protein's odds,
        and its decoy's alike, so the q-values stay true. proinfer: each protein takes the score
        of its best partner; the q-values are lower than the true error rates.
    min_complex_size
        Use only complexes with at least this many members.
    complex_score
        Which probability a complex takes from its members. For the proinfer rescoring.
    out
        The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
        consensusXML needs one such input, whose features it keeps.
    out_type
        The format of -out. By default its extension decides, and else it is idXML.
    out_summary
        The counts at each level, the settings and the warnings.
    main_score
        The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to.
        q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's
        name. score: the group's score.
    out_groups
        A table of the protein groups with all their values, for programs.
    out_peptides
        A table of the peptides.
    out_psms
        A table of the PSMs.
    keep
        What to write. passing: the target groups within the protein FDR, and the PSMs that they
        rest on. all: every group and PSM, decoys too.
    protein_filter
        Conditions that the written groups must meet. In PIA's syntax, such as
        "nr_peptides_per_protein_filter >= 2". They apply after the protein FDR.
    two_peptide_rule
        Write only groups with two long peptides of their own, neither part of the other. The
        peptides must be within the protein FDR too.
    two_peptide_length
        The fewest residues of a peptide that counts for the two-peptide rule.
    exclude_contaminants
        Leave contaminants out of the outputs. They still take part in the inference, and count
        for the q-values.
    out_report
        A page that shows why each protein was or was not reported. It needs no network.
    explain
        Proteins whose fate is to be printed, by accession, gene or a part of their description.
    spectra
        The runs' spectra files. Exported PSMs get the ids that their spectra have there, as PRIDE
        needs them, and any missing m/z, charge and time. The report shows the spectra.
    fragment_tolerance
        The m/z distance up to which a peak is annotated. auto is the search's, or else 0.5. The
        page lets you change it.
    spectra_per_peptide
        How many of each peptide's best spectra the report holds. Further ones fill what is left
        of the budget.
    spectra_budget
        The megabytes of the report that spectra may take.
    report_psms
        The most PSMs that the report lists. Each peptide's best goes first.
    pia_json
        A PIA analysis file. Its settings and PIA's conventions then replace those of the other
        parameters. Its export files are written if no output is given here.
    contaminants
        Databases or lists of contaminants. Their proteins are marked, as are those with a usual
        tag such as CON__ or contam_.
    contaminant_pattern
        A regular expression that is found in the accessions of further contaminants.
    psm_rescoring
        Whether to learn a PSM score from the engine's features, as ProteaScore does. auto does so
        if the input lists features, as a pin file does, has decoys and no PEPs, and no score is
        chosen.
    prior
        Proteins or genes that are expected in the sample, as a list or a table of abundances,
        such as a deep run of the same tissue or a PaxDb file. It must not come from the runs
        under study.
    out_proteins
        A table of the proteins for people to read. It has their genes, q-values, evidence and
        spectra in each run.
    table_fdr
        The false discovery rate at which the tables of peptides and PSMs are cut, each by its own
        q-values. auto: they hold what -keep leaves.
    log
        Also write the messages to this file, with time stamps.
    debug
        Above 0, also log how long each step takes, and details of the methods.
    threads
        The number of threads; 0 means one per processor. Results do not depend on it.
    no_progress
        Show no progress bars.
    force
        Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or
        a prior seems to be of the same runs.
    test
        Accepted for OpenMS's sake. Output is always reproducible.
    """
    return analyse(**locals())
