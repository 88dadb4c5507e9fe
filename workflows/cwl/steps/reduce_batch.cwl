cwlVersion: v1.2
class: Workflow
label: Reduces runs side by side and merges them.

requirements:
  ScatterFeatureRequirement: {}
  StepInputExpressionRequirement: {}
  SubworkflowFeatureRequirement: {}
  SchemaDefRequirement:
    types: [$import: run.yml]

inputs:
  runs: run.yml#run[]
  decoy_pattern: string?
  score: string?

outputs:
  reduced: {type: File, outputSource: merge/out_file}

steps:
  each_run:
    run: reduce_run.cwl
    scatter: run
    in:
      run: runs
      results: {valueFrom: $(inputs.run.results)}
      spectra: {valueFrom: $(inputs.run.spectra)}
      decoy_pattern: decoy_pattern
      score: score
    out: [reduced]
  merge:
    run: ../tools/ProteaCompile.cwl
    hints:
      ResourceRequirement: {ramMin: 2048}
    in:
      in: each_run/reduced
      reduce: {default: true}
    out: [out_file]
