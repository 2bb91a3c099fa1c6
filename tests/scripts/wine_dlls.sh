#!/usr/bin/env bash
# Usage: wine_dlls.sh EGLCTX_INFO_EXE
# Where libEGL.dll is looked for, and what is said when it will not do.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
angle=$(dirname "${EGLCTX_EGL_LIBRARY#Z:}")
unset EGLCTX_EGL_LIBRARY
cd "$TEST_SCRATCH"
mkdir program "grüß €"
cp "$1" program/
cp "$(dirname "$1")"/*.dll program/ 2>/dev/null || true
cp "$angle"/*.dll "grüß €/"
info=(wine "$PWD/program/eglctx-info.exe")

(cd "$angle" && expect 1 'program.libEGL.dll is missing; ship .*libGLESv2.dll' "${info[@]}")
(cd "$angle" && expect 1 'is missing' "${info[@]}" --egl ./libEGL.dll)
EGLCTX_EGL_LIBRARY="Z:$PWD/grüß €/libEGL.dll" expect 0 'device: angle:d3d11' "${info[@]}"
expect 0 'platform: win32' "${info[@]}" --egl "../grüß €/libEGL.dll" --surface window

cp "$angle/libEGL.dll" program/
expect 1 'libGLESv2.dll is missing' "${info[@]}"
cp "$angle/libGLESv2.dll" program/
expect 0 'version: gles:3' "${info[@]}"

# The same DLL, with ARM64 in the machine field of its header.
header=$(od -An -j60 -N4 -tu4 program/libEGL.dll)
printf '\x64\xaa' | dd of=program/libEGL.dll bs=1 seek=$((header + 4)) conv=notrunc status=none
expect 1 'another architecture than this 64-bit program; ship' "${info[@]}"
