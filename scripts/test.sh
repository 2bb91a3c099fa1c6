#!/usr/bin/env bash
# Installs what is missing on Debian 12, then builds, lints and runs every test.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

install_test_packages
scripts/fetch-angle.sh
scripts/make-guest.sh
scripts/make-clean-root.sh
export EGLCTX_REQUIRE_BEDS=1

# build NAME TARGET [CMAKE_OPTION]...
build() {
    echo "== building build-test/$1"
    cmake -S . -B "build-test/$1" -G Ninja -DEGLCTX_WERROR=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${@:3}" >/dev/null
    cmake --build "build-test/$1" --target "$2" | { grep -v '^\[' || true; }
}

# run NAME [CTEST_OPTION]...
run() {
    echo "== testing build-test/$1"
    setarch -R ctest --test-dir "build-test/$1" --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}"
}

build release all -DEGLCTX_BUILD_BENCH=ON
build windows all -DCMAKE_TOOLCHAIN_FILE=cmake/mingw-w64.cmake -DBUILD_SHARED_LIBS=ON
build address all -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS='-fsanitize=address,undefined -fno-sanitize-recover=all' \
    -DCMAKE_CXX_FLAGS=-fsanitize=address,undefined
build thread test_threads -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=-fsanitize=thread

echo "== linting"
scripts/lint.sh build-test/release build-test/windows
run release
# Under load, Wine can die with SIGSEGV as a program exits. It is rare and its cause is not known, so
# a failed test here gets a second try; ctest still prints the first.
run windows --repeat until-pass:2
# softpipe is left out only because it is twelve times slower under the sanitizer.
run address --label-exclude unsanitized --exclude-regex softpipe
run thread --tests-regex '^threads/'
