#!/usr/bin/env bash
# Usage: run.sh arm64|i386 AMALGAMATION_FOLDER
# Builds for another processor, and draws on Debian's Mesa for it under qemu-user.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
here=$(cd "$(dirname "$0")" && pwd)
cd "$TEST_SCRATCH"

compiler=aarch64-linux-gnu-gcc emulator=qemu-aarch64
if [ "$1" = i386 ]; then compiler=i686-linux-gnu-gcc emulator=qemu-i386; fi
# shellcheck disable=SC2154
system=$cache/$1-root
[ -d "$system" ] || exit "$TEST_MISSING"
$compiler -std=c11 -O1 -Wall -Wextra -Wconversion -Werror -I"$2" "$2/eglctx.c" "$here/probe.c" -o probe \
    -DEGLCTX_WAYLAND=0 -DEGLCTX_X11=0 -DEGLCTX_GBM=0
run=("$emulator" -L "$system" -E MESA_SHADER_CACHE_DISABLE=true)
expect 0 'through libEGL.so.1: pixel 51,102,153' "${run[@]}" ./probe
expect 0 'generic through .*: pixel 51,102,153' "${run[@]}" -E EGLCTX_PLATFORM=generic -E EGL_PLATFORM=surfaceless ./probe
