- doc: The simulated example gives over a hundred groups.
  job:
    results:
      class: Collection
      collection_type: list
      elements:
        - {class: File, identifier: targets, path: ../example/simulated.target.tsv, filetype: tabular}
        - {class: File, identifier: decoys, path: ../example/simulated.decoy.tsv, filetype: tabular}
    database: {class: File, path: ../example/simulated.fasta, filetype: fasta}
    protein_fdr: 0.01
  outputs:
    groups:
      asserts:
        has_text: {text: SIM00033}
        has_n_lines: {min: 100}
    mztab:
      asserts:
        has_text: {text: PRT}
