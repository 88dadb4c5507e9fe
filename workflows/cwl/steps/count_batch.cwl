cwlVersion: v1.2
class: Workflow
label: Counts the spectra of runs side by side and joins the columns.

requirements:
  ScatterFeatureRequirement: {}
  StepInputExpressionRequirement: {}
  SchemaDefRequirement:
    types: [$import: run.yml]

inputs:
  runs: run.yml#run[]
  groups: File?
  decoy_pattern: string?
  score: string?
  protein_fdr: double?

outputs:
  counts: {type: File, outputSource: join/out_file}

steps:
  each_run:
    run: ../tools/ProteaCount.cwl
    scatter: run
    in:
      run: runs
      in: {valueFrom: $(inputs.run.results)}
      runs: {valueFrom: $(inputs.run.spectra)}
      groups: groups
      decoy_pattern: decoy_pattern
      score: score
      protein_fdr: protein_fdr
      fdr_scope: {default: run}
    out: [out_file]
  join:
    run: ../tools/ProteaCount.cwl
    in: {in: each_run/out_file}
    out: [out_file]
