# Builds a wheel and an archive of the executables for each system, and the source archive. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  binaries:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, runner: ubuntu-22.04 }
          - { name: linux-arm64, runner: ubuntu-22.04-arm }
          - { name: macos-arm64, runner: macos-latest }
          - { name: windows-x86_64, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - uses: dtolnay/rust-toolchain@stable
      # This comes first, since the wheel's container leaves files that belong to root.
      - name: Build the archive
        run: |
          cargo install --locked --no-track --path . --root protea
          cp -r LICENSE README.md docs protea/
          mkdir dist
          tar -czf "dist/protea-${{ matrix.name }}.tar.gz" protea
          rm -r protea target
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist
          manylinux: "2_28"
      - name: Run the example from the wheel
        run: |
          pip install dist/*.whl
          Protea -in workflows/example/*.tsv -out_proteins proteins.tsv
          python -c "import glob, protea; assert len(protea.infer(glob.glob('workflows/example/*.tsv')).groups) > 100"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist

  source:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist
