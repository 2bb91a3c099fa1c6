#!/usr/bin/env bash
# Usage: angle_tool.sh EGLCTX_INFO
# The tool with ANGLE beside the system's EGL, and ANGLE's two libraries shipped wrongly.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
info=$1
cd "$TEST_SCRATCH"

expect 0 'flags: robust-init' "$info" --egl '' --egl "$TEST_ANGLE" --require robust-init
expect 1 "^eglctx-info: .*GL 3.3 core is not available.*the driver is $TEST_ANGLE" "$info" --egl "$TEST_ANGLE" --try core:3.3
expect_stale_desktop_ignored "$info" --egl "$TEST_ANGLE"

mkdir half mixed
cp "$TEST_ANGLE" half
because "cannot load $PWD/half/libGLESv2.so.*one folder" "$info" --egl "$PWD/half/libEGL.so"
expect 0 'version: core:' "$info" --egl "$PWD/half/libEGL.so" --egl system
cp "$TEST_ANGLE" mixed
cc -shared -xc /dev/null -o mixed/libGLESv2.so
because "libGLESv2.so is not ANGLE's" "$info" --egl "$PWD/mixed/libEGL.so"
