cwlVersion: v1.2
class: Workflow
label: Rates one run's PSMs and keeps the best of each peptide.

inputs:
  results: File[]
  spectra: string?
  decoy_pattern: string?
  score: string?

outputs:
  reduced: {type: File, outputSource: rate/out_file}

steps:
  compile:
    run: ../tools/ProteaCompile.cwl
    in: {in: results, runs: spectra, decoy_pattern: decoy_pattern}
    out: [out_file]
  rate:
    run: ../tools/ProteaFDR.cwl
    in:
      in: compile/out_file
      score: score
      fdr_scope: {default: run}
      reduce: {default: true}
    out: [out_file]
