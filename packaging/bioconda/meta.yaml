# This recipe has not been built. To submit it, replace `path` by a release's `url` and `sha256`,
# and add the project's `home`.
{% set version = "0.1.0" %}

package:
  name: protea
  version: {{ version }}

source:
  path: ../..

build:
  number: 0
  run_exports:
    - {{ pin_subpackage("protea", max_pin="x") }}
  script:
    - cargo-bundle-licenses --format yaml --output THIRDPARTY.yml
    - cargo install --locked --no-track --root "$PREFIX" --path .

requirements:
  build:
    - {{ compiler("c") }}
    - {{ stdlib("c") }}
    - {{ compiler("rust") }}
    - cargo-bundle-licenses

test:
  commands:
    - Protea --version
    - ProteaInfer -write_ini -

about:
  summary: Protein inference from peptide-spectrum matches, with error rates that can be trusted
  license: BSD-3-Clause
  license_family: BSD
  license_file:
    - LICENSE
    - THIRDPARTY.yml
