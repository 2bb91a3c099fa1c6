#!/usr/bin/env bash
# Usage: two_files.sh AMALGAMATION_FOLDER
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
cp "$1"/eglctx.{c,h} .
strict=(-Wall -Wextra -Werror)

cc game.c eglctx.c
works ./a.out
sed s/_OFFSCREEN/_WINDOW/ game.c >window.c
cc "${strict[@]}" -std=c11 -c eglctx.c
cc window.c eglctx.o -o window
works ./window

# Every global name is ours, and a host's own xdg-shell code links beside it.
expect_none ' [A-Za-z] (?!eglctx)' nm -g --defined-only eglctx.o
protocols=$(pkg-config --variable=pkgdatadir wayland-protocols)
wayland-scanner public-code "$protocols/stable/xdg-shell/xdg-shell.xml" xdg-shell.c
cc window.c xdg-shell.c eglctx.o -lwayland-client -o host
works ./host

cc "${strict[@]}" -DEGLCTX_{WAYLAND,X11}=0 window.c eglctx.c -o without
expect 1 'wayland is compiled out' ./without
cc "${strict[@]}" -DEGLCTX_INPUT=0 window.c eglctx.c -o no_input
works ./no_input
if grep -q libxkbcommon no_input; then fail "input was not compiled out"; fi

clang "${strict[@]}" game.c eglctx.c -o with_clang
works ./with_clang
for macros in '-DEGLCTX_X11=0 -DEGLCTX_GBM=0 -DEGLCTX_INPUT=0' '-DEGLCTX_WAYLAND=0 -DEGLCTX_X11=0 -DEGLCTX_GBM=0' \
    -DEGLCTX_WAYLAND=0; do
    # shellcheck disable=SC2086
    clang "${strict[@]}" $macros -c eglctx.c
done

# These have no driver here, so the most that they can do is say so.
musl-gcc "${strict[@]}" game.c eglctx.c -o with_musl
expect 1 'no context: cannot load libEGL.so.1' ./with_musl
aarch64-linux-gnu-gcc "${strict[@]}" game.c eglctx.c -o with_arm
expect 1 'no context: cannot load libEGL.so.1' qemu-aarch64 -L /usr/aarch64-linux-gnu ./with_arm
x86_64-w64-mingw32-gcc "${strict[@]}" game.c eglctx.c -o game.exe
