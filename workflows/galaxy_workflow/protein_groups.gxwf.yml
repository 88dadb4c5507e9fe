class: GalaxyWorkflow
label: Protein groups with Protea
doc: From the search results of a study to its protein groups, as mzTab and a table.
license: BSD-3-Clause

inputs:
  results:
    type: collection
    collection_type: list
    doc: The search results of all runs, decoys included.
  database:
    type: data
    format: fasta
    doc: The protein database that was searched.
  protein_fdr:
    type: float
    default: 0.01

outputs:
  groups: {outputSource: export/out_groups}
  mztab: {outputSource: export/out}

steps:
  compile:
    tool_id: proteacompile
    in: {input: results, fasta: database}
  rate:
    tool_id: proteafdr
    in: {input: compile/out}
  infer:
    tool_id: proteainfer
    in: {input: rate/out, protein_fdr: protein_fdr}
  export:
    tool_id: proteaexport
    in: {input: infer/out, protein_fdr: protein_fdr}
    state:
      out_type: mzTab
      wanted: [out, out_groups]
