# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Writes results in OpenMS's formats, as mzIdentML, mzTab and tables."
doc: "The last step. By default it keeps the target groups within the protein FDR and the PSMs that they rest on. Use idXML for OpenMS's tools, such as ProteinQuantifier, mzIdentML or mzTab for PRIDE, and the tables for R, Python or a spreadsheet."
baseCommand: ProteaExport
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The search results. idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content."
    inputBinding: {prefix: "-in"}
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
  out_groups:
    type: string?
    doc: "A table of the protein groups with all their values, for programs."
    inputBinding: {prefix: "-out_groups"}
  out_peptides:
    type: string?
    doc: "A table of the peptides."
    inputBinding: {prefix: "-out_peptides"}
  out_psms:
    type: string?
    doc: "A table of the PSMs."
    inputBinding: {prefix: "-out_psms"}
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
  keep:
    type: string?
    doc: "What to write. passing: the target groups within the protein FDR, and the PSMs that they rest on. all: every group and PSM, decoys too."
    inputBinding: {prefix: "-keep"}
  protein_filter:
    type: ["null", string, {type: array, items: string}]
    doc: "Conditions that the written groups must meet. In PIA's syntax, such as \"nr_peptides_per_protein_filter >= 2\". They apply after the protein FDR."
    inputBinding: {prefix: "-protein_filter"}
  two_peptide_rule:
    type: boolean?
    doc: "Write only groups with two long peptides of their own, neither part of the other. The peptides must be within the protein FDR too."
    inputBinding: {prefix: "-two_peptide_rule"}
  two_peptide_length:
    type: int?
    doc: "The fewest residues of a peptide that counts for the two-peptide rule."
    inputBinding: {prefix: "-two_peptide_length"}
  exclude_contaminants:
    type: boolean?
    doc: "Leave contaminants out of the outputs. They still take part in the inference, and count for the q-values."
    inputBinding: {prefix: "-exclude_contaminants"}
  spectra:
    type: ["null", File, {type: array, items: File}]
    doc: "The runs' spectra files. Exported PSMs get the ids that their spectra have there, as PRIDE needs them, and any missing m/z, charge and time. The report shows the spectra."
    inputBinding: {prefix: "-spectra"}
  out_proteins:
    type: string?
    doc: "A table of the proteins for people to read. It has their genes, q-values, evidence and spectra in each run."
    inputBinding: {prefix: "-out_proteins"}
  table_fdr:
    type: ["null", double, string]
    doc: "The false discovery rate at which the tables of peptides and PSMs are cut, each by its own q-values. auto: they hold what -keep leaves."
    inputBinding: {prefix: "-table_fdr"}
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
  out_groups_file:
    type: File?
    outputBinding: {glob: $(inputs.out_groups)}
  out_peptides_file:
    type: File?
    outputBinding: {glob: $(inputs.out_peptides)}
  out_psms_file:
    type: File?
    outputBinding: {glob: $(inputs.out_psms)}
  out_proteins_file:
    type: File?
    outputBinding: {glob: $(inputs.out_proteins)}
