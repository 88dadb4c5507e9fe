# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Infers protein groups with scores and q-values."
doc: "Decides which proteins explain the identified peptides. Proteins that the peptides cannot tell apart form one group. The q-values and PEPs of ProteaFDR are used if the input has them and no score is chosen here; otherwise they are estimated first. All PSMs and groups are kept, decoys too."
baseCommand: ProteaInfer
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
  method:
    type: string?
    doc: "The inference method. adaptive: probabilities learned from the data; best with the FASTA. occam: the fewest groups that explain all peptides. spectrum_extractor: groups by score; each spectrum counts once. report_all: every group with a peptide. proinfer: single proteins; needs their lengths. multiple_counting: by abundance; shared peptides count in full. equal_division: by abundance; shared peptides are divided equally. linear_program: by abundance; needless groups get nothing. bayesian: the model of Fido and Epifany. gnn: a graph neural network after GraphPI."
    inputBinding: {prefix: "-method"}
  psm_fdr:
    type: ["null", double, string]
    doc: "Use only PSMs within this false discovery rate. 1 uses all PSMs, lower ranks too. auto is 0.5 for adaptive, 0.01 for occam, spectrum_extractor and report_all, and else 1."
    inputBinding: {prefix: "-psm_fdr"}
  psm_pep:
    type: ["null", double, string]
    doc: "Use only PSMs with at most this PEP. auto is 0.5 for adaptive, 0.999 for proinfer, bayesian and gnn, and else 1."
    inputBinding: {prefix: "-psm_pep"}
  scoring:
    type: string?
    doc: "How occam, spectrum_extractor and report_all score a group. auto: the sum of -log10 PEP. The others combine the values of -score."
    inputBinding: {prefix: "-scoring"}
  scoring_psms:
    type: string?
    doc: "Which of a peptide's PSMs enter that score."
    inputBinding: {prefix: "-scoring_psms"}
  abundance:
    type: string?
    doc: "What a PSM adds to an abundance. Its probability, or 1. For multiple_counting, equal_division and linear_program."
    inputBinding: {prefix: "-abundance"}
  group_by:
    type: string?
    doc: "What is inferred. gene takes all proteins of a gene together, by the GN= in their descriptions."
    inputBinding: {prefix: "-group_by"}
  inference_filter:
    type: ["null", string, {type: array, items: string}]
    doc: "Conditions that PSMs, peptides and groups must meet to take part in inference. In PIA's syntax."
    inputBinding: {prefix: "-inference_filter"}
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
  bayesian_alpha:
    type: ["null", double, string]
    doc: "The chance that a present protein emits one of its peptides. auto lets the decoys choose."
    inputBinding: {prefix: "-bayesian:alpha"}
  bayesian_beta:
    type: ["null", double, string]
    doc: "The chance that a peptide appears without a protein. auto lets the decoys choose."
    inputBinding: {prefix: "-bayesian:beta"}
  bayesian_gamma:
    type: ["null", double, string]
    doc: "The prior chance that a protein is present. auto lets the decoys choose."
    inputBinding: {prefix: "-bayesian:gamma"}
  model:
    type: File?
    doc: "A model from ProteaTrain for the method gnn. By default the built-in one."
    inputBinding: {prefix: "-model"}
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
