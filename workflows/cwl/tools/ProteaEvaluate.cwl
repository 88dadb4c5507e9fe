# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Compares results with each other, and with the known contents of the sample."
doc: "Shows how many groups each result reports, and what the results have in common. They may come from any program. For a sample whose proteins are known, or a database with entrapment proteins, it also shows how many groups are true, and whether the q-values keep their promise."
baseCommand: ProteaEvaluate
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The results, each with protein groups. A table needs the columns accessions and score, and may have q_value and decoy. Export them with all groups kept, or the curves end at their cut."
    inputBinding: {prefix: "-in"}
  names:
    type: ["null", string, {type: array, items: string}]
    doc: "A name for each result, in the order of the input. By default the files' names."
    inputBinding: {prefix: "-names"}
  present:
    type: ["null", File, {type: array, items: File}]
    doc: "The proteins that are in the sample. FASTA files, or lists of accessions. Without them or an entrapment pattern, the results are only compared with each other."
    inputBinding: {prefix: "-present"}
  entrapment_pattern:
    type: string?
    doc: "A regular expression that is found in the accessions of entrapment proteins. It takes the place of the list of present proteins."
    inputBinding: {prefix: "-entrapment_pattern"}
  entrapment_ratio:
    type: double?
    doc: "The size of the entrapment part of the database, divided by that of the other targets."
    inputBinding: {prefix: "-entrapment_ratio"}
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
  out:
    type: string
    default: result.tsv
    doc: "A table of the reported groups at several FDRs, with precision, recall and F1."
    inputBinding: {prefix: "-out"}
  out_plot:
    type: string?
    doc: "Plots of true groups, observed FDR, F1 and overlaps."
    inputBinding: {prefix: "-out_plot"}
  out_curves:
    type: string?
    doc: "A table of the true groups and the FDRs along each list."
    inputBinding: {prefix: "-out_curves"}
  out_overlaps:
    type: string?
    doc: "A table of the groups that each pair of results shares."
    inputBinding: {prefix: "-out_overlaps"}
  force:
    type: boolean?
    doc: "Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs."
    inputBinding: {prefix: "-force"}

outputs:
  out_file:
    type: File
    outputBinding: {glob: $(inputs.out)}
  out_plot_file:
    type: File?
    outputBinding: {glob: $(inputs.out_plot)}
  out_curves_file:
    type: File?
    outputBinding: {glob: $(inputs.out_curves)}
  out_overlaps_file:
    type: File?
    outputBinding: {glob: $(inputs.out_overlaps)}
