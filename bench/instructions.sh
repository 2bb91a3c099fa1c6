#!/usr/bin/env bash
# Usage: instructions.sh
# Counts the instructions of whole processes on Mesa 26's drivers for GPUs, on the simulated kernel, and
# prints eglctx's count over that of plain EGL.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"
cd "$root"
install_package_groups core hardware
install_packages valgrind
scripts/make-root.sh backports

build=$root/build-bench-instructions
cmake -S . -B "$build" -G Ninja -DBUILD_SHARED_LIBS=ON -DEGLCTX_BUILD_{TESTS,EXAMPLES,TOOLS}=OFF >/dev/null
cmake --build "$build" >/dev/null
cc -O2 -Iinclude bench/contexts.c -L"$build" -Wl,-rpath,"$build" -leglctx -o "$build/eglctx"
cc -O2 -DFLOOR bench/contexts.c -lEGL -o "$build/floor"
cc -O2 -shared -fPIC bench/reads_white.c -Wl,-Bsymbolic,--no-as-needed -lEGL -ldl -o "$build/reads_white.so"

# count BED PROGRAM REQUEST. The beds name their GPU, which the default request does not.
count() {
    local settings=(-u EGLCTX_DEVICE) profile=$build/$1-$2-$3.callgrind
    if [ "$3" = samples ]; then settings+=("EGLCTX_EGL_LIBRARY=$build/reads_white.so"); fi
    TEST_LAUNCHER="env ${settings[*]} valgrind -q --tool=callgrind --callgrind-out-file=$profile" \
        tests/beds/run.sh "$1" "$build/$2" "$3" >/dev/null
    awk '$1 == "summary:" { print $2 }' "$profile"
}

for row in 'radeonsi one' 'laptop one' 'radeonsi readme' 'iris readme' 'iris samples'; do
    read -r bed request <<<"$row"
    floor=$(count "$bed" floor "$request")
    ours=$(count "$bed" eglctx "$request")
    awk -v row="$row" -v floor="$floor" -v ours="$ours" \
        'BEGIN { printf "%-16s the floor takes %.1f million; eglctx %.3f\n", row, floor / 1e6, ours / floor }'
done
