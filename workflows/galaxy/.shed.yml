name: protea
owner: protea
description: Protein inference with error rates that can be trusted
long_description: |
  Protea reads any search engine's peptide-spectrum matches and reports the protein groups in the
  sample, with q-values. It writes idXML, mzIdentML, mzTab and tables.
categories:
  - Proteomics
type: unrestricted
