name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test-and-build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      # An installer must never be made from the third-party runtime.
      XYLEM_NO_FALLBACK: 1
      CSC_IDENTITY_AUTO_DISCOVERY: false
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y xvfb xauth libgtk-3-0 libnss3 libgbm1 libasound2 libxml2-utils unicode-data bzip2 unzip acl attr wine wine64
      - if: runner.os == 'Linux'
        uses: mamba-org/setup-micromamba@v2 # It fetches Node for Windows.
      - if: runner.os == 'Windows'
        run: choco install xsltproc --no-progress # It brings xmllint.
      - run: bash .ci/run
      - run: npm run package -- --release
      - uses: actions/upload-artifact@v4
        with:
          name: xylem-${{ runner.os }}
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.dmg
            dist/*.exe
