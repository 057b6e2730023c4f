name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # Debian 12 sets the oldest C library that the Linux download works with, and has the MinGW that was tried.
  debian:
    strategy:
      matrix:
        system: [linux, windows]
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Check that the tag is the crate's version
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: rustup target add x86_64-pc-windows-gnu
        if: matrix.system == 'windows'
      - run: scripts/package ${{ matrix.system }}
      - run: target/downloads/texelscope-*/texelscope list
        if: matrix.system == 'linux'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          if-no-files-found: error
          path: |
            target/downloads/*.tar.gz
            target/downloads/*.zip

  try-on-windows:
    needs: debian
    runs-on: windows-latest
    timeout-minutes: 15
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: windows
      - name: Draw a lesson with nothing but Windows on the path
        run: |
          Expand-Archive (Get-Item *.zip) .
          $env:PATH = "$env:SystemRoot\System32"
          & (Get-Item texelscope-*\texelscope.exe) render wrap --size 320x180 --output wrap.png
          if (-not (Test-Path wrap.png)) { exit 1 }

  macos:
    runs-on: macos-latest
    timeout-minutes: 90
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --target aarch64-apple-darwin,x86_64-apple-darwin
      - run: scripts/package macos
      - run: target/downloads/texelscope-*/texelscope.app/Contents/MacOS/texelscope list
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          if-no-files-found: error
          path: target/downloads/*.zip

  publish:
    needs: [debian, try-on-windows, macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload "$GITHUB_REF_NAME" --clobber texelscope-*
