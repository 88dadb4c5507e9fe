# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Merges search results, marks their decoys and attaches protein data."
doc: "The first step. Reads the results of any number of runs and engines, in any mix of formats, and writes them as one file. List the target and decoy files of a search together. With the FASTA database, proteins get their lengths, descriptions and sequences, and peptides their positions."
baseCommand: ProteaCompile
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The search results. idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content."
    inputBinding: {prefix: "-in"}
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
  reduce:
    type: boolean?
    doc: "Keep only the best PSMs of each peptide, for studies too large to hold whole. Use it in ProteaFDR on each run, and in ProteaCompile to merge those results."
    inputBinding: {prefix: "-reduce"}
  out:
    type: string
    default: result.idXML
    doc: "The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps."
    inputBinding: {prefix: "-out"}
  out_type:
    type: string?
    doc: "The format of -out. By default its extension decides, and else it is idXML."
    inputBinding: {prefix: "-out_type"}
  out_summary:
    type: string?
    doc: "The counts at each level, the settings and the warnings."
    inputBinding: {prefix: "-out_summary"}
  main_score:
    type: string?
    doc: "The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to. q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score."
    inputBinding: {prefix: "-main_score"}
  contaminants:
    type: ["null", File, {type: array, items: File}]
    doc: "Databases or lists of contaminants. Their proteins are marked, as are those with a usual tag such as CON__ or contam_."
    inputBinding: {prefix: "-contaminants"}
  contaminant_pattern:
    type: string?
    doc: "A regular expression that is found in the accessions of further contaminants."
    inputBinding: {prefix: "-contaminant_pattern"}
  force:
    type: boolean?
    doc: "Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs."
    inputBinding: {prefix: "-force"}

outputs:
  out_file:
    type: File
    outputBinding: {glob: $(inputs.out)}
  out_summary_file:
    type: File?
    outputBinding: {glob: $(inputs.out_summary)}
