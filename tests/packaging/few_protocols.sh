#!/usr/bin/env bash
# A wayland-protocols that has only xdg-shell is enough for a window.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"

mkdir -p protocols/stable packages
cp -r "$(pkg-config --variable=pkgdatadir wayland-protocols)/stable/xdg-shell" protocols/stable
printf '%s\n' "pkgdatadir=$PWD/protocols" 'Name: protocols' 'Description: few' 'Version: 1.13' \
    >packages/wayland-protocols.pc
PKG_CONFIG_PATH=$PWD/packages expect 0 'has no staging/fractional-scale.*do without fractional scales' \
    cmake -S "$source_dir" -B build -DCMAKE_BUILD_TYPE=Debug -DEGLCTX_WERROR=ON -DEGLCTX_WAYLAND=ON \
    -DEGLCTX_{X11,GBM,BUILD_TESTS,BUILD_EXAMPLES,BUILD_TOOLS}=OFF
cmake --build build --target eglctx >/dev/null
sed s/_OFFSCREEN/_WINDOW/ game.c >window.c
cc -I"$source_dir/include" window.c build/libeglctx.a -o window
works ./window
