cwlVersion: v1.2
class: Workflow
label: Protein groups of a study of any size, as mzTab, mzIdentML and a table, and their spectral counts.
doc: >-
  Each run is rated and reduced to the best PSMs of each peptide on its own. The runs of a batch are
  merged, then the batches, and proteins are inferred once for the whole study. Each run is then
  counted against those groups.

requirements:
  ScatterFeatureRequirement: {}
  SubworkflowFeatureRequirement: {}
  SchemaDefRequirement:
    types: [$import: steps/run.yml]

inputs:
  batches:
    type: {type: array, items: {type: array, items: steps/run.yml#run}}
    doc: The runs, in lists of up to about a hundred. The split does not change the result.
  fasta: File[]?
  design: File?
  decoy_pattern: string?
  score: string?
  method: string?
  protein_fdr: double?

outputs:
  mztab: {type: File, outputSource: export_mztab/out_file}
  mzid: {type: File, outputSource: export_mzid/out_file}
  groups: {type: File?, outputSource: export_mztab/out_groups_file}
  counts: {type: File, outputSource: join_counts/out_file}
  summary: {type: File?, outputSource: export_mztab/out_summary_file}

steps:
  each_batch:
    run: steps/reduce_batch.cwl
    scatter: runs
    in: {runs: batches, decoy_pattern: decoy_pattern, score: score}
    out: [reduced]
  gather:
    run: tools/ProteaCompile.cwl
    hints:
      ResourceRequirement: {ramMin: 2048}
    in:
      in: each_batch/reduced
      fasta: fasta
      design: design
      reduce: {default: true}
    out: [out_file]
  infer:
    run: tools/ProteaInfer.cwl
    hints:
      ResourceRequirement: {ramMin: 2048}
    in: {in: gather/out_file, method: method, protein_fdr: protein_fdr}
    out: [out_file]
  export_mztab:
    run: tools/ProteaExport.cwl
    hints:
      ResourceRequirement: {ramMin: 2048}
    in:
      in: infer/out_file
      protein_fdr: protein_fdr
      out: {default: study.mzTab}
      out_groups: {default: groups.tsv}
      out_summary: {default: summary.json}
    out: [out_file, out_groups_file, out_summary_file]
  export_mzid:
    run: tools/ProteaExport.cwl
    hints:
      ResourceRequirement: {ramMin: 2048}
    in:
      in: infer/out_file
      protein_fdr: protein_fdr
      out: {default: study.mzid}
    out: [out_file]
  count_each_batch:
    run: steps/count_batch.cwl
    scatter: runs
    in:
      runs: batches
      groups: export_mztab/out_groups_file
      decoy_pattern: decoy_pattern
      score: score
      protein_fdr: protein_fdr
    out: [counts]
  join_counts:
    run: tools/ProteaCount.cwl
    hints:
      ResourceRequirement: {ramMin: 2048}
    in:
      in: count_each_batch/counts
      out: {default: counts.tsv}
    out: [out_file]
