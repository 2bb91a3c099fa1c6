#!/usr/bin/env bash
# Usage: shipped.sh STATIC_LIBRARY
# Ways in which people ship eglctx: as a shared library under Python, and with -static.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
include=-I$source_dir/include
build_eglctx shared -DBUILD_SHARED_LIBS=ON -DEGLCTX_{WAYLAND,X11,GBM}=OFF -DEGLCTX_BUILD_TOOLS=OFF

/usr/bin/python3 "$source_dir/examples/companions/picture.py" python.png shared/libeglctx.so.1
expect_color python.png 5 5 'abs(r - 0.2) < 0.01 && abs(b - 0.6) < 0.01'
expect_color python.png 128 40 'r > 0.85 && g < 0.1 && b < 0.1'
expect_color python.png 36 226 'g > 0.85 && r < 0.1 && b < 0.1'

for kind in -static -static-pie; do
    cc $kind game.c "$include" "$1" -o alone 2>/dev/null
    expect 1 '^no context: a statically linked program .* -static' ./alone
done
cc game.c "$include" "$1" -o game
works /lib64/ld-linux-x86-64.so.2 ./game
