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
      - run: cmake --build build --target amalgamation
      - name: Compile the two files as a new Visual Studio project would
        shell: cmd
        run: |
          for /f "usebackq delims=" %%i in (`vswhere -latest -property installationPath`) do call "%%i\VC\Auxiliary\Build\vcvars64.bat"
          cl /c /W3 /sdl /DUNICODE /D_UNICODE build\amalgamation\eglctx.c

  macos:
    runs-on: macos-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - run: cmake -B build -DEGLCTX_BUILD_TESTS=OFF -DEGLCTX_WERROR=ON
      - run: cmake --build build
      - run: build/eglctx-info --version

  # The runner has an NDK, but no device, so this only builds.
  android:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      matrix:
        abi: [arm64-v8a, armeabi-v7a, x86_64]
    steps:
      - uses: actions/checkout@v4
      - run: >-
          cmake -B build --toolchain "$ANDROID_NDK_HOME/build/cmake/android.toolchain.cmake"
          -DANDROID_ABI=${{ matrix.abi }} -DANDROID_PLATFORM=android-21 -DBUILD_SHARED_LIBS=ON
          -DEGLCTX_BUILD_TESTS=OFF -DEGLCTX_WERROR=ON
      - run: cmake --build build
