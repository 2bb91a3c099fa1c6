#!/usr/bin/env bash
# Usage: installed.sh BUILD_FOLDER
# Installs that build and a shared one, moves both, and uses them; then the .deb, in a clean root.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/common.sh
. "$source_dir/scripts/common.sh"

build_eglctx shared -DBUILD_SHARED_LIBS=ON -DCMAKE_INSTALL_LIBDIR=lib
for kind in first shared; do
    cmake --install "$([ $kind = first ] && echo "$1" || echo shared)" --prefix "$PWD/before" >/dev/null
    prefix=$PWD/moved-$kind
    mv before "$prefix"
    expect 0 'version: core:4.5' "$prefix/bin/eglctx-info"
    consume "found-$kind" 'find_package(eglctx 1 REQUIRED)' -DCMAKE_PREFIX_PATH="$prefix"
    diff -r "$prefix/share/eglctx" "$source_dir/imgui"
    pc=$(find "$prefix" -name eglctx.pc)
    for mode in --shared --static; do
        read -ra flags < <(pkg-config ${mode#--shared} --cflags --libs "$pc")
        cc game.c "${flags[@]}" -o game
        LD_LIBRARY_PATH=$(dirname "$pc")/.. works ./game
    done
done
for option in $("$prefix/bin/eglctx-info" --help | grep -o -- '--[a-z-]*'); do
    MANWIDTH=200 expect 0 "$option" man -l "$prefix/share/man/man1/eglctx-info.1"
done

library=$prefix/lib/libeglctx.so.1
expect 0 'SONAME +libeglctx\.so\.1$' objdump -p "$library"
expect_none 'NEEDED +(?! |libc\.so\.6$|ld-linux)' objdump -p "$library"
diff <(nm -D --defined-only "$library" | cut -d' ' -f3 | sort) \
    <(tr '\n' ' ' <"$source_dir/include/eglctx.h" | grep -oP 'EGLCTX_API [^(#]*\b\Keglctx_\w+(?=\()' | sort)
expect_none ' [A-Z] (?!eglctx)' nm -g --defined-only "$1/libeglctx.a"

# Code has a segment of its own, and a backtrace from the log callback gets through the library.
expect 0 'LOAD +0x0+ .* R +0x' readelf -lW "$library"
c++ "$source_dir/tests/packaging/unwinding_log.cpp" -I"$prefix/include" -L"$prefix/lib" -leglctx -o unwinding_log
LD_LIBRARY_PATH=$prefix/lib expect 0 '^unwound' ./unwinding_log

(cd shared && cpack >/dev/null)
clean=$cache/clean-root
as_root cp shared/eglctx_*.deb "$clean/tmp/eglctx.deb"
as_root env -u __EGL_VENDOR_LIBRARY_DIRS -u LD_PRELOAD chroot "$clean" dpkg -i /tmp/eglctx.deb >/dev/null
status=0
(expect 0 'version: core:4.5' as_root env -u __EGL_VENDOR_LIBRARY_DIRS -u LD_PRELOAD chroot "$clean" eglctx-info) || status=$?
as_root env -u __EGL_VENDOR_LIBRARY_DIRS -u LD_PRELOAD chroot "$clean" dpkg -P eglctx >/dev/null
exit $status
