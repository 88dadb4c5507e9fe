# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Estimates q-values and posterior error probabilities."
doc: "Gives each spectrum's best PSM, and each peptide, a q-value by target-decoy competition. If the chosen score is no posterior error probability (PEP), PEPs are estimated from it. Protein groups that are already in the input get new q-values. Nothing is removed unless you ask to filter or reduce."
baseCommand: ProteaFDR
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The search results. idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content."
    inputBinding: {prefix: "-in"}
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
  fdr_scores:
    type: boolean?
    doc: "Also compute PSM sets and PIA's FDR Score, Average and Combined FDR Score. To combine engines by them, set the score to combined_fdr_score, which implies this."
    inputBinding: {prefix: "-fdr_scores"}
  fdr_score_bases:
    type: ["null", string, {type: array, items: string}]
    doc: "The scores that FDR Scores are made of. A search uses the first that it has, or else its engine's main score."
    inputBinding: {prefix: "-fdr_score_bases"}
  group_fdr:
    type: string?
    doc: "How the q-values of protein groups are estimated. picked: only the better of a protein and its decoy counts. classic: all groups count. proinfer: classic with that paper's formula. pia: with PIA's. posterior: picked, or the mean posterior error if that is larger. auto: posterior for adaptive and gnn, proinfer for that method, else picked."
    inputBinding: {prefix: "-group_fdr"}
  psm_filter:
    type: ["null", string, {type: array, items: string}]
    doc: "Conditions that PSMs and peptides must meet to be kept. In PIA's syntax, such as \"charge_filter >= 2\". They apply after the q-values are estimated."
    inputBinding: {prefix: "-psm_filter"}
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
