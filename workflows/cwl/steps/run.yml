name: run
type: record
fields:
  results:
    type: File[]
    doc: The search results of one spectra file, decoys included.
  spectra:
    type: string?
    doc: The name or URL of that spectra file, if the results lack it.
