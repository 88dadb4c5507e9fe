# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Learns one PSM score from the search engine's features."
doc: "Does what Percolator does, and also learns each run's retention order and mass errors. Give it pin files, or any unfiltered search with its decoys. ProteaFDR and ProteaInfer then rank by the new score. If too few PSMs are confident, the best single feature is kept. Earlier q-values and groups are dropped."
baseCommand: ProteaScore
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
