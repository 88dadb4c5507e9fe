# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Rescores protein groups with known protein complexes or a prior."
doc: "Raises the scores of proteins whose complex partners are present, or which another study has found, by default in a way that keeps the q-values true. The input must have protein groups, from ProteaInfer. The scores and q-values from before are kept beside the new ones."
baseCommand: ProteaRescore
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The search results. idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content."
    inputBinding: {prefix: "-in"}
  complexes:
    type: File?
    doc: "Protein complexes: a CORUM, Complex Portal or CYC2008 table, or a GMT file."
    inputBinding: {prefix: "-complexes"}
  species:
    type: string?
    doc: "Use the complexes of this species, by name or taxonomy id. By default the one that matches the most proteins."
    inputBinding: {prefix: "-species"}
  mapping:
    type: File?
    doc: "A table that pairs your proteins' names with those of the complex members or the prior. For ORF names or orthologs."
    inputBinding: {prefix: "-mapping"}
  rescoring:
    type: string?
    doc: "The rescoring method. calibrated: present partners and the prior change a protein's odds, and its decoy's alike, so the q-values stay true. proinfer: each protein takes the score of its best partner; the q-values are lower than the true error rates."
    inputBinding: {prefix: "-rescoring"}
  min_complex_size:
    type: int?
    doc: "Use only complexes with at least this many members."
    inputBinding: {prefix: "-min_complex_size"}
  complex_score:
    type: string?
    doc: "Which probability a complex takes from its members. For the proinfer rescoring."
    inputBinding: {prefix: "-complex_score"}
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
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
  prior:
    type: File?
    doc: "Proteins or genes that are expected in the sample, as a list or a table of abundances, such as a deep run of the same tissue or a PaxDb file. It must not come from the runs under study."
    inputBinding: {prefix: "-prior"}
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
