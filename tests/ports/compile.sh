#!/usr/bin/env bash
# Usage: compile.sh ZIG_TARGET AMALGAMATION_FOLDER
# Compiles and links both builds for a system that cannot be run here.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
here=$(cd "$(dirname "$0")" && pwd)
cd "$TEST_SCRATCH"

# shellcheck disable=SC2154
zig=$cache/conda-zig
export ZIG_GLOBAL_CACHE_DIR=$cache/zig-cache ZIG_LOCAL_CACHE_DIR=$PWD/zig-cache
for tool in "cc -target $1" ar ranlib; do
    printf '#!/bin/sh\nexec "%s/bin/zig" %s "$@"\n' "$zig" "$tool" >"${tool%% *}"
    chmod +x "${tool%% *}"
done

system=Darwin back_ends=()
case $1 in
*windows*) system=Windows ;;
*freebsd*)
    # The window systems' headers are the same everywhere.
    system=FreeBSD back_ends=(-isystem borrowed -DEGLCTX_WAYLAND=1 -DEGLCTX_X11=1)
    mkdir borrowed
    cp -r /usr/include/{X11,xcb,wayland-*.h} borrowed
    ;;
esac

./cc -std=c11 -O0 -Wall -Wextra -Wconversion -Werror "${back_ends[@]}" -I"$2" "$2/eglctx.c" "$here/probe.c" -o probe
PKG_CONFIG_LIBDIR=/none cmake -S "$here/../.." -B build -G Ninja -DCMAKE_SYSTEM_NAME=$system \
    -DCMAKE_C_COMPILER="$PWD/cc" -DCMAKE_AR="$PWD/ar" -DCMAKE_RANLIB="$PWD/ranlib" -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_INSTALL_NAME_TOOL=/bin/true -DEGLCTX_WERROR=ON -DEGLCTX_BUILD_TESTS=OFF >/dev/null
cmake --build build >build.log || { cat build.log && exit 1; }
test -s probe
compgen -G 'build/*/eglctx-info*' || compgen -G 'build/eglctx-info*'
