#!/usr/bin/env bash
# Installs what is missing where there is apt, builds, and draws picture.png with no display or GPU.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

install_packages gcc libc6-dev make cmake libegl1 libegl-mesa0 libgl1-mesa-dri
require_compiler
cmake -S "$root" -B "$root/build-example" -DEGLCTX_BUILD_TESTS=OFF
cmake --build "$root/build-example" --parallel "$(nproc)"
"$root/build-example/examples/picture" picture.png
