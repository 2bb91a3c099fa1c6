#!/usr/bin/env bash
# Installs what is missing on Debian 12, then builds, lints and runs every test.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

mapfile -t packages < <(sed 's/#.*//' scripts/test-packages.txt | xargs -n 1)
install_packages "${packages[@]}"
scripts/fetch-angle.sh
scripts/make-guest.sh
export EGLCTX_REQUIRE_BEDS=1

cmake -S . -B build-test -G Ninja -DEGLCTX_WERROR=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
cmake --build build-test
scripts/lint.sh build-test
ctest --test-dir build-test --parallel "$(nproc)" --output-on-failure
