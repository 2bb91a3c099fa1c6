name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    container:
      image: debian:12
      # The Debian roots need mounts, and the sanitizers turn address randomisation off.
      options: --init --privileged
    steps:
      - name: Install what the next steps need
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends git ca-certificates bzip2
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  # These two have no EGL, so they build, and start the tool.
  msvc:
    runs-on: windows-latest
    timeout-minutes: 15
    strategy:
      matrix:
        windows: ["ON", "OFF"]
    steps:
      - uses: actions/checkout@v4
      - run: cmake -B build -DEGLCTX_BUILD_TESTS=OFF -DEGLCTX_OWN_WINDOWS=${{ matrix.windows }}
      - run: cmake --build build --config Release
      - run: build/Release/eglctx-info.exe --version

  macos:
    runs-on: macos-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - run: cmake -B build -DEGLCTX_BUILD_TESTS=OFF -DEGLCTX_WERROR=ON
      - run: cmake --build build
      - run: build/eglctx-info --version
