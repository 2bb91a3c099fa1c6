#!/usr/bin/env bash
# Usage: abi.sh check|record AMALGAMATION_FOLDER
# Compares the x86-64 ABI with abi/eglctx.abi, or writes that file and keeps the header beside it.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/include"
cp "$2/eglctx.c" "$work/"
cp "$2/eglctx.h" "$work/include/"
(cd "$work" && gcc -g -shared -fPIC -fvisibility=hidden -DEGLCTX_BUILDING_SHARED -DEGLCTX_{WAYLAND,X11,GBM}=0 \
    -Iinclude -Wl,-soname,libeglctx.so.1 eglctx.c -o libeglctx.so)
abidw --headers-dir "$work/include" --drop-private-types --exported-interfaces-only --no-show-locs \
    --no-corpus-path --no-comp-dir-path --no-elf-needed --type-id-style hash "$work/libeglctx.so" >"$work/eglctx.abi"

if [ "$1" = record ]; then
    cp "$work/eglctx.abi" "$root/abi/"
    release=$root/abi/$(version_of "$2/eglctx.h")
    mkdir -p "$release"
    cp "$2/eglctx.h" "$release/"
else
    abidiff --no-added-syms --leaf-changes-only --suppressions "$root/abi/growth.suppr" "$root/abi/eglctx.abi" "$work/eglctx.abi"
fi
