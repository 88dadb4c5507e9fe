# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Counts the spectra of each protein group in each run."
doc: "Writes a table of groups by runs, for edgeR and similar programs. Give it one inference over all runs. In a large study, count each run alone against the study's groups, and then give this tool those tables to join them."
baseCommand: ProteaCount
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The results of all runs, best after ProteaInfer. Or tables of counts from this tool, which are then joined."
    inputBinding: {prefix: "-in"}
  groups:
    type: ["null", File, Directory]
    doc: "The study's protein groups, for counting one run at a time. By default those of the input, which are inferred if it has none."
    inputBinding: {prefix: "-groups"}
  counts:
    type: string?
    doc: "What becomes of a spectrum that several groups share. razor: it counts for the group with the most peptides. unique: it is left out. distributed: it is divided by the groups' unique spectra."
    inputBinding: {prefix: "-counts"}
  psm_fdr:
    type: double?
    doc: "Count only PSMs within this false discovery rate."
    inputBinding: {prefix: "-psm_fdr"}
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
  out:
    type: string
    default: result.tsv
    doc: "The spectral counts, with a row per group and a column per run."
    inputBinding: {prefix: "-out"}
  out_nsaf:
    type: string?
    doc: "The same as normalised spectral abundance factors. Without protein lengths its cells are empty."
    inputBinding: {prefix: "-out_nsaf"}
  fasta:
    type: ["null", File, {type: array, items: File}]
    doc: "The protein databases that were searched. A decoy that is missing from them takes its target's length."
    inputBinding: {prefix: "-fasta"}
  decoy_pattern:
    type: string?
    doc: "A regular expression that is found in the accessions of decoys, such as ^DECOY_. By default the input's flags decide, or else a common tag among the accessions."
    inputBinding: {prefix: "-decoy_pattern"}
  runs:
    type: ["null", string, {type: array, items: string}]
    doc: "The runs' spectra files. A name, path or URL for each run, in the order of the input, or one for all of it. Inputs with the same name are one run. By default the names that the results record."
    inputBinding: {prefix: "-runs"}
  design:
    type: File?
    doc: "An SDRF or OpenMS design table that lists the spectra files. Runs are found in it by name, or else taken in order."
    inputBinding: {prefix: "-design"}
  remap:
    type: boolean?
    doc: "Find each peptide's proteins anew in the FASTA files. The input's own are dropped."
    inputBinding: {prefix: "-remap"}
  enzyme:
    type: string?
    doc: "The protease for remapping. With /p it also cuts before proline."
    inputBinding: {prefix: "-enzyme"}
  specificity:
    type: string?
    doc: "How many ends of a remapped peptide the protease must have made. Both, one or none."
    inputBinding: {prefix: "-specificity"}
  distinguish_il:
    type: boolean?
    doc: "Take I and L as different when remapping."
    inputBinding: {prefix: "-distinguish_il"}
  peptide_modifications:
    type: ["null", string, {type: array, items: string}]
    doc: "The modifications that make a peptide a different one. Unimod names such as Phospho, masses, or all. By default a peptide is its plain sequence."
    inputBinding: {prefix: "-peptide_modifications"}
  columns_peptide:
    type: string?
    doc: "The name of a table's column of peptides, if it is an unusual one."
    inputBinding: {prefix: "-columns:peptide"}
  columns_proteins:
    type: string?
    doc: "The name of a table's column of accessions."
    inputBinding: {prefix: "-columns:proteins"}
  columns_spectrum:
    type: string?
    doc: "The name of a table's column of spectrum ids."
    inputBinding: {prefix: "-columns:spectrum"}
  columns_run:
    type: string?
    doc: "The name of a table's column of spectra files."
    inputBinding: {prefix: "-columns:run"}
  score:
    type: string?
    doc: "The name or PSI-MS accession of the score that ranks the PSMs. By default that of ProteaScore, else a posterior error probability (PEP), and else the engine's main score."
    inputBinding: {prefix: "-score"}
  score_direction:
    type: string?
    doc: "Which values of the score are better. By default the score's name, the file or the decoys tell."
    inputBinding: {prefix: "-score_direction"}
  fdr_scope:
    type: string?
    doc: "Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run alone. Peptides and proteins are always rated over the whole study."
    inputBinding: {prefix: "-fdr_scope"}
  force:
    type: boolean?
    doc: "Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs."
    inputBinding: {prefix: "-force"}

outputs:
  out_file:
    type: File
    outputBinding: {glob: $(inputs.out)}
  out_nsaf_file:
    type: File?
    outputBinding: {glob: $(inputs.out_nsaf)}
