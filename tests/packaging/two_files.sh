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

# The only global names are the public ones, and a host's own xdg-shell code links beside it.
only_public=' [A-Za-z] (?!eglctx_[a-z])'
expect_none "$only_public" nm -g --defined-only eglctx.o
protocols=$(pkg-config --variable=pkgdatadir wayland-protocols)
wayland-scanner public-code "$protocols/stable/xdg-shell/xdg-shell.xml" xdg-shell.c
cc window.c xdg-shell.c eglctx.o -lwayland-client -o host
works ./host

cc "${strict[@]}" -DEGLCTX_{WAYLAND,X11}=0 window.c eglctx.c -o without
expect 1 'wayland is compiled out.* libwayland-dev and wayland-protocols' ./without
cc "${strict[@]}" -DEGLCTX_INPUT=0 window.c eglctx.c -o no_input
works ./no_input
if grep -q libxkbcommon no_input; then fail "input was not compiled out"; fi
cc "${strict[@]}" -DEGLCTX_OWN_WINDOWS=0 window.c eglctx.c -o no_windows
expect 1 'EGLCTX_OWN_WINDOWS off' ./no_windows
if grep -q xdg_toplevel no_windows; then fail "the windows were not compiled out"; fi

# A plug-in that hides its copy exports nothing of it.
cc -shared -fPIC '-DEGLCTX_API=__attribute__((visibility("hidden")))' eglctx.c -o plugin.so
expect_none . nm -D --defined-only plugin.so

# A way that cannot work gives one error.
count_errors() {
    "$@" -fsyntax-only 2>&1 | grep -c 'error:' || true
}
printf '#include <stdio.h>\n#include "eglctx.c"\n' >unity.c
expect 0 '^1$' count_errors cc unity.c
expect 0 '^0$' count_errors cc -D_GNU_SOURCE unity.c
expect 0 '^1$' count_errors clang -x c++ eglctx.c
expect 1 'is C, not C\+\+' clang -x c++ -fsyntax-only eglctx.c
cmp "$1/imgui_impl_eglctx.cpp" "$source_dir/imgui/imgui_impl_eglctx.cpp"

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
for windows in 0 1; do
    x86_64-w64-mingw32-gcc "${strict[@]}" -DEGLCTX_OWN_WINDOWS=$windows -c eglctx.c -o windows.o
    x86_64-w64-mingw32-gcc game.c windows.o -o game.exe
    expect_none ' [TDB] (?!eglctx_[a-z])' x86_64-w64-mingw32-nm -g --defined-only windows.o
done
