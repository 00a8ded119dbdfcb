name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    name: Every check, on Debian
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # Consoles that are killed leave children, which need a parent that reaps them.
      options: --init
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # The upgrade tests build the last release.
          fetch-depth: 0
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
          micromamba-binary-path: /usr/local/bin/micromamba
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
      - run: BACKTRAIL_OLDEST_VSCODE=1 npm test -- test/workbench/{clips-paste,console,output,search,translate}.test.ts
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: screenshots
          path: .cache/screenshots
          include-hidden-files: true

  desktop:
    name: Desktop VS Code, on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      # The job above runs what needs Debian's tools. Here a suite that lacks one is skipped.
      CI: 'false'
      BACKTRAIL_DESKTOP_VSCODE: stable
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - if: runner.os == 'Linux'
        run: xvfb-run --auto-servernum npm test -- test/host
      - if: runner.os == 'macOS'
        run: |
          brew install fish
          npm test -- test/{agents,base,clips,console,host,iff,readargs,trail,translate}
      - if: runner.os == 'Windows'
        shell: bash
        run: |
          npm run test:windows
          npm test -- test/host test/iff test/readargs

  vsix:
    name: A VSIX for each platform
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm run package -- all
      - uses: actions/upload-artifact@v4
        with:
          name: vsix
          path: '*.vsix'
