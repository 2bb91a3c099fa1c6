#!/usr/bin/env bash
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"

commit_copy repository

consume fetched "include(FetchContent)
FetchContent_Declare(eglctx GIT_REPOSITORY \"file://$PWD/repository\" GIT_TAG main)
FetchContent_MakeAvailable(eglctx)"

# A parent's plain variables hold at the first configure.
consume chosen "$(printf 'set(EGLCTX_%s OFF)\n' X11 WAYLAND GBM OWN_WINDOWS)
add_subdirectory(\"$PWD/repository\" eglctx)"
expect_none 'platform_(x11|wayland|gbm)/|src/window/' jq -r '.[].file' chosen/build/compile_commands.json

# With no development package in sight.
mkdir no_packages
export PKG_CONFIG_LIBDIR=$PWD/no_packages
consume nested "add_subdirectory(\"$PWD/repository\" eglctx)"
expect 0 'WAYLAND back end is off.*libwayland-dev' cat nested/configure.txt
expect 1 'libx11-dev' cmake -S nested -B insisting -DEGLCTX_X11=ON

for parent in fetched nested; do
    [ -z "$(find $parent/build -name 'eglctx-info' -o -name picture -o -name CTestTestfile.cmake)" ] ||
        fail "$parent built more than the library"
    cmake --install $parent/build --prefix "$PWD/installed" >/dev/null
    [ ! -e installed ] || fail "$parent installed something"
    expect 0 '^CMAKE_BUILD_TYPE:STRING=$' cat $parent/build/CMakeCache.txt
    expect 0 '^[^ ]+ +-I[^ ]+/include +-o ' jq -r '.[] | select(.file | endswith("game.c")) | .command' \
        $parent/build/compile_commands.json
done
