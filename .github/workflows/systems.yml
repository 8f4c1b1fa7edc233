# The README's two commands on each system, and a wheel for each.
name: Systems

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, platform: linux-x64 }
          - { system: ubuntu-24.04-arm, platform: linux-arm64 }
          - { system: macos-latest, platform: osx-arm64 }
          - { system: windows-latest, platform: win-x64 }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Clean the example study
        run: >-
          dotnet run -c Release --project src/CorrAdjust.Cli -- run --data data/counts.tsv --features data/features.tsv
          --samples data/samples.tsv --gmt data/pathways.gmt --out out
      - name: Run the tests
        run: dotnet test -c Release
      - name: Build the wheel
        run: python -m pip wheel --no-deps --wheel-dir wheels ./integrations/python
        env:
          CORRADJUST_PLATFORM: ${{ matrix.platform }}
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.platform }}
          path: wheels/*.whl
