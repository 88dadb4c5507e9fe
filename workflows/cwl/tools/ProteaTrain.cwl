# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Trains the graph neural network on search results."
doc: "Makes a model for the method gnn of ProteaInfer, which has one built in. It needs no known proteins, only unfiltered searches with their decoys. An interrupted training goes on where it was when it is started again."
baseCommand: ProteaTrain
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The search results to learn from, unfiltered and with decoys. Each file is one search, together with a file of decoys and a pin file that are listed next to it."
    inputBinding: {prefix: "-in"}
  out:
    type: string
    default: result.safetensors
    doc: "The model. Give it to ProteaInfer with the method gnn."
    inputBinding: {prefix: "-out"}
  layers:
    type: int?
    doc: "The number of layers. The paper has 6."
    inputBinding: {prefix: "-layers"}
  width:
    type: int?
    doc: "The size of each node's state. The paper has 100."
    inputBinding: {prefix: "-width"}
  rounds:
    type: int?
    doc: "The rounds of training, whose networks the model averages. The paper has 10."
    inputBinding: {prefix: "-rounds"}
  epochs:
    type: int?
    doc: "The passes over the data in each round."
    inputBinding: {prefix: "-epochs"}
  labels:
    type: string?
    doc: "What counts as present. teacher: the targets that the adaptive method accepts, and then those of the round before. target_decoy: all targets. blind: as teacher, with the accepted decoys too. no_decoys: as teacher, without any decoy in the graph."
    inputBinding: {prefix: "-labels"}
  label_fdr:
    type: double?
    doc: "The FDR up to which a group is accepted as a label."
    inputBinding: {prefix: "-label_fdr"}
  learning_rate:
    type: double?
    doc: "Adam's step size at the start of a round."
    inputBinding: {prefix: "-learning_rate"}
  psms_per_peptide:
    type: int?
    doc: "How many of a peptide's best PSMs become nodes."
    inputBinding: {prefix: "-psms_per_peptide"}
  seed:
    type: int?
    doc: "The seed of the random numbers."
    inputBinding: {prefix: "-seed"}
  decoy_pattern:
    type: string?
    doc: "A regular expression that is found in the accessions of decoys, such as ^DECOY_. By default the input's flags decide, or else a common tag among the accessions."
    inputBinding: {prefix: "-decoy_pattern"}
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
