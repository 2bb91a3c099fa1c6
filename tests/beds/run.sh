#!/usr/bin/env bash
# Usage: run.sh BED[+BED]... COMMAND...
# Runs a command on real drivers and servers, and stops the servers that it started. A missing bed
# exits 77, which ctest shows as a skip, or 1 if EGLCTX_REQUIRE_BEDS is set.
set -euo pipefail
beds=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=scripts/common.sh
. "$beds/../../scripts/common.sh"

scratch=$(mktemp -d)
servers=() stop_signals=()
finish() {
    local status=$? at
    for ((at = ${#servers[@]} - 1; at >= 0; at--)); do
        kill -s "${stop_signals[servers[at]]:-TERM}" "${servers[at]}" 2>/dev/null || true
        wait "${servers[at]}" 2>/dev/null || true
    done
    if [ $status != 0 ] && [ $status != 77 ]; then tail -n 15 "$scratch"/*.log 2>/dev/null || true; fi
    rm -rf "$scratch"
}
trap finish EXIT

export TEST_MISSING=77
if [ -n "${EGLCTX_REQUIRE_BEDS:-}" ]; then TEST_MISSING=1; fi

missing() {
    echo "missing test bed: $1; on Debian, scripts/test.sh --all installs it"
    exit $TEST_MISSING
}

need() {
    local program
    for program in "$@"; do has "$program" || missing "$program"; done
}

bed_names=$1 command=("${@:2}")
bed_none() { :; }
bed_kms() { :; } # tells a test in the guest to use the bare console
bed_absent() { missing "${command[0]}"; }
bed_compilers() { need clang musl-gcc aarch64-linux-gnu-gcc qemu-aarch64 x86_64-w64-mingw32-gcc; }
bed_abigail() { need abidiff; }
bed_cleanroot() { [ -d "$cache/clean-root" ] || missing "a clean Debian root"; }
bed_zig() { [ -e "$cache/conda-zig/complete" ] || missing zig; }
bed_mingw() { need x86_64-w64-mingw32-gcc; }
bed_clang() { need clang; }
bed_cxx() { need c++; }
bed_pyopengl() { /usr/bin/python3 -c "import OpenGL" 2>/dev/null || missing python3-opengl; }
bed_git() { need git; }
bed_tools() { need jq convert cc; }

# shellcheck source=tests/beds/drivers.sh
. "$beds/drivers.sh"
# shellcheck source=tests/beds/hardware.sh
. "$beds/hardware.sh"
# shellcheck source=tests/beds/servers.sh
. "$beds/servers.sh"
# shellcheck source=tests/beds/desktops.sh
. "$beds/desktops.sh"
# shellcheck source=tests/beds/guest.sh
. "$beds/guest.sh"
# shellcheck source=tests/beds/wine.sh
. "$beds/wine.sh"

shut_off_the_machine
export PATH=$PATH:/usr/sbin LC_ALL=C.UTF-8
export TEST_BED=+$1+ TEST_SCRATCH=$scratch
for bed in ${1//+/ }; do "bed_$bed"; done
"${command[@]}"
