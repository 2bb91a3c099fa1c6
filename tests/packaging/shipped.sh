#!/usr/bin/env bash
# Usage: shipped.sh STATIC_LIBRARY
# Ways in which people ship eglctx: as a shared library beside ANGLE, under Python, and with -static.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
include=-I$source_dir/include
build_eglctx shared -DBUILD_SHARED_LIBS=ON -DEGLCTX_{WAYLAND,X11,GBM}=OFF -DEGLCTX_BUILD_TOOLS=OFF

/usr/bin/python3 "$source_dir/examples/companions/picture.py" python.png shared/libeglctx.so.1
expect_color python.png 5 5 'abs(r - 0.2) < 0.01 && abs(b - 0.6) < 0.01'
expect_color python.png 128 40 'r > 0.85 && g < 0.1 && b < 0.1'
expect_color python.png 36 226 'g > 0.85 && r < 0.1 && b < 0.1'

# The library that the program's own dlopen would find, wherever eglctx itself is.
mkdir -p app/lib app/other engine
cp "$(dirname "$TEST_ANGLE")"/lib{EGL,GLESv2}.so app/lib
printf '\177ELF\1%060d' 0 >app/other/libEGL.so # of the other word size
# shellcheck disable=SC2016
runpath='-Wl,--enable-new-dtags,-rpath,$ORIGIN/other:$ORIGIN/lib'
cc game.c "$include" -Lshared -leglctx "$runpath:$PWD/shared" -o app/shared
cc game.c "$include" "$1" "$runpath" -o app/static
cc -shared -Wl,--whole-archive "$1" -Wl,--no-whole-archive -fPIC -Dmain=play game.c "$include" -o engine/libengine.so
cc -xc - <<<'int play(void); int main(void) { return play(); }' -Lengine -lengine "$runpath:$PWD/engine" -o app/engine
for program in shared static engine; do
    # shellcheck disable=SC2016
    for name in libEGL.so '$ORIGIN/lib/libEGL.so'; do
        EGLCTX_EGL_LIBRARY=$name expect 0 ' on ANGLE' app/$program
    done
    works app/$program
done
: >app/lib/libEGL.so
EGLCTX_EGL_LIBRARY=libEGL.so expect 1 'app/lib/libEGL.so: file too short' app/shared

for kind in -static -static-pie; do
    cc $kind game.c "$include" "$1" -o app/alone 2>/dev/null
    expect 1 '^no context: a statically linked program .* -static' app/alone
done
works /lib64/ld-linux-x86-64.so.2 app/static
