# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Infers protein groups and their error rates from search results."
doc: "Does the work of ProteaCompile, ProteaScore, ProteaFDR, ProteaInfer, ProteaRescore and ProteaExport in one go. Give it all runs of a study, with their decoys, and ask for at least one output. It learns a PSM score from pin files, and rescores the groups if it is given protein complexes or a prior."
baseCommand: Protea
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
  out_report:
    type: string?
    doc: "A page that shows why each protein was or was not reported. It needs no network."
    inputBinding: {prefix: "-out_report"}
  explain:
    type: ["null", string, {type: array, items: string}]
    doc: "Proteins whose fate is to be printed, by accession, gene or a part of their description."
    inputBinding: {prefix: "-explain"}
  spectra:
    type: ["null", File, {type: array, items: File}]
    doc: "The runs' spectra files. Exported PSMs get the ids that their spectra have there, as PRIDE needs them, and any missing m/z, charge and time. The report shows the spectra."
    inputBinding: {prefix: "-spectra"}
  fragment_tolerance:
    type: ["null", double, string]
    doc: "The m/z distance up to which a peak is annotated. auto is the search's, or else 0.5. The page lets you change it."
    inputBinding: {prefix: "-fragment_tolerance"}
  spectra_per_peptide:
    type: int?
    doc: "How many of each peptide's best spectra the report holds. Further ones fill what is left of the budget."
    inputBinding: {prefix: "-spectra_per_peptide"}
  spectra_budget:
    type: double?
    doc: "The megabytes of the report that spectra may take."
    inputBinding: {prefix: "-spectra_budget"}
  report_psms:
    type: int?
    doc: "The most PSMs that the report lists. Each peptide's best goes first."
    inputBinding: {prefix: "-report_psms"}
  pia_json:
    type: File?
    doc: "A PIA analysis file. Its settings and PIA's conventions then replace those of the other parameters. Its export files are written if no output is given here."
    inputBinding: {prefix: "-pia_json"}
  contaminants:
    type: ["null", File, {type: array, items: File}]
    doc: "Databases or lists of contaminants. Their proteins are marked, as are those with a usual tag such as CON__ or contam_."
    inputBinding: {prefix: "-contaminants"}
  contaminant_pattern:
    type: string?
    doc: "A regular expression that is found in the accessions of further contaminants."
    inputBinding: {prefix: "-contaminant_pattern"}
  psm_rescoring:
    type: string?
    doc: "Whether to learn a PSM score from the engine's features, as ProteaScore does. auto does so if the input lists features, as a pin file does, has decoys and no PEPs, and no score is chosen."
    inputBinding: {prefix: "-psm_rescoring"}
  prior:
    type: File?
    doc: "Proteins or genes that are expected in the sample, as a list or a table of abundances, such as a deep run of the same tissue or a PaxDb file. It must not come from the runs under study."
    inputBinding: {prefix: "-prior"}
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
  out_report_file:
    type: File?
    outputBinding: {glob: $(inputs.out_report)}
  out_proteins_file:
    type: File?
    outputBinding: {glob: $(inputs.out_proteins)}
