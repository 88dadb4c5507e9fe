# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Predicts missing proteins from protein complexes."
doc: "If a run has most members of a complex, the others are probably in the sample too. Such proteins are labelled as predicted: they have no evidence of their own, and no FDR. Give a replicate to see how many of the predictions hold."
baseCommand: ProteaRecover
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The proteins that were identified. Results with protein groups, protXML, QPX's groups, lists of accessions, or a table of proteins by runs, such as MaxQuant's proteinGroups.txt or DIA-NN's pg_matrix."
    inputBinding: {prefix: "-in"}
  complexes:
    type: File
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
  runs:
    type: ["null", string, {type: array, items: string}]
    doc: "The runs to predict for, by their column names. By default all."
    inputBinding: {prefix: "-runs"}
  method:
    type: string?
    doc: "The prediction method, by which a protein takes the value of its best complex. protrec: the probability that the complex is present. hypergeometric: the p-value of its overlap with the run. fcs: the same, from random complexes. gsea: a p-value from the intensities of three or more runs. all: each of these."
    inputBinding: {prefix: "-method"}
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
  reported:
    type: string?
    doc: "Which proteins PROTREC credits with evidence of their own. Those seen in the run, or all that the input lists."
    inputBinding: {prefix: "-reported"}
  min_score:
    type: double?
    doc: "The PROTREC score from which a missing protein is predicted."
    inputBinding: {prefix: "-min_score"}
  max_p_value:
    type: double?
    doc: "The p-value up to which the other methods predict a missing protein."
    inputBinding: {prefix: "-max_p_value"}
  min_complex_size:
    type: int?
    doc: "Smaller complexes predict nothing."
    inputBinding: {prefix: "-min_complex_size"}
  remove_redundant:
    type: boolean?
    doc: "Of two complexes that are nearly the same, use only the one with the higher PROTREC score."
    inputBinding: {prefix: "-remove_redundant"}
  max_overlap:
    type: double?
    doc: "Complexes are nearly the same if they share more than this part of the smaller one."
    inputBinding: {prefix: "-max_overlap"}
  replicate:
    type: ["null", File, Directory, {type: array, items: [File, Directory]}]
    doc: "The proteins of a replicate, to verify the predictions with. In any format of the input."
    inputBinding: {prefix: "-replicate"}
  replicate_runs:
    type: ["null", string, {type: array, items: string}]
    doc: "The run that verifies each run. A column of the replicate, or without one of the input. By default its only run, the run of the same name, or the one in the same place."
    inputBinding: {prefix: "-replicate_runs"}
  drop:
    type: int?
    doc: "Hide this many random proteins of each run, to see how many are predicted."
    inputBinding: {prefix: "-drop"}
  permutations:
    type: int?
    doc: "The number of random sets for FCS and for the recovery rate's p-value."
    inputBinding: {prefix: "-permutations"}
  seed:
    type: int?
    doc: "The seed of the random numbers."
    inputBinding: {prefix: "-seed"}
  out:
    type: string
    default: result.tsv
    doc: "A table of the proteins of each run, labelled as identified, predicted or missing."
    inputBinding: {prefix: "-out"}
  out_complexes:
    type: string?
    doc: "A table of the complexes of each run."
    inputBinding: {prefix: "-out_complexes"}
  out_recovery:
    type: string?
    doc: "A table of how many proteins were predicted and verified in each run."
    inputBinding: {prefix: "-out_recovery"}
  force:
    type: boolean?
    doc: "Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs."
    inputBinding: {prefix: "-force"}

outputs:
  out_file:
    type: File
    outputBinding: {glob: $(inputs.out)}
  out_complexes_file:
    type: File?
    outputBinding: {glob: $(inputs.out_complexes)}
  out_recovery_file:
    type: File?
    outputBinding: {glob: $(inputs.out_recovery)}
