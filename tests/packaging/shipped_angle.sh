#!/usr/bin/env bash
# Usage: shipped_angle.sh STATIC_LIBRARY AMALGAMATION_FOLDER
# A program that ships ANGLE gets the library that its own dlopen would find, wherever eglctx itself is.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
include=-I$source_dir/include
mkdir shared
cc -shared -fPIC -DEGLCTX_BUILDING_SHARED -DEGLCTX_{WAYLAND,X11,GBM}=0 "$2/eglctx.c" -o shared/libeglctx.so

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
