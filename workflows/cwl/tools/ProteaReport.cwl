# Generated from the parameter declarations; see docs/developing/development.md. Do not edit.
cwlVersion: v1.2
class: CommandLineTool
label: "Shows a result as one HTML page, with the reason why each protein was or was not reported."
doc: "Give it the result of ProteaInfer or ProteaRescore, which still has all proteins. The page has figures by run, linked tables of groups, peptides and PSMs, and with the spectra files also annotated spectra. It opens in any browser, without a network."
baseCommand: ProteaReport
arguments: [-threads, $(runtime.cores), -no_progress]

inputs:
  in:
    type: [File, Directory, {type: array, items: [File, Directory]}]
    doc: "The search results. idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content."
    inputBinding: {prefix: "-in"}
  out:
    type: string
    default: result.html
    doc: "A page that shows why each protein was or was not reported. It needs no network."
    inputBinding: {prefix: "-out"}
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
  protein_fdr:
    type: double?
    doc: "The false discovery rate up to which protein groups are reported."
    inputBinding: {prefix: "-protein_fdr"}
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
  force:
    type: boolean?
    doc: "Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs."
    inputBinding: {prefix: "-force"}

outputs:
  out_file:
    type: File
    outputBinding: {glob: $(inputs.out)}
