#!/usr/bin/env bash
# The static library from plain cross-compile settings. The other Wine tests use the DLL.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"

build_eglctx static -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc -DCMAKE_BUILD_TYPE=Debug
expect 0 'version: gles:3' wine static/eglctx-info.exe
