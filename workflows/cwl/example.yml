# The bundled simulated run, as a job for reanalysis.cwl.
batches:
  - - results:
        - {class: File, path: ../example/simulated.target.tsv}
        - {class: File, path: ../example/simulated.decoy.tsv}
      spectra: simulated_1.mzML
fasta:
  - {class: File, path: ../example/simulated.fasta}
