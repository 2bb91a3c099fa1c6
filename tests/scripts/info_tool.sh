#!/usr/bin/env bash
# Usage: info_tool.sh EGLCTX_INFO
# The tool's options and exit codes, and the failures that need a process of their own.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
info=$1
declare highest_core highest_gles has_srgb_pbuffers
ask_driver

json() {
    local filter=$1
    shift
    { "$info" --json "$@" || true; } | jq -e "$filter" >/dev/null || fail "$* does not give $filter"
}

# Mesa gives no more than this version, whatever it has.
up_to_3_3=(env MESA_GL_VERSION_OVERRIDE=3.3)

expect 0 "version: core:$highest_core" "$info"
expect 0 'GL 4.6 core: .*EGL_BAD_MATCH' "${up_to_3_3[@]}" "$info" --try ' Core:4.6 , CORE:3.3' --surface=OFFSCREEN
expect 0 'flags: debug,robust-access' "$info" --require 'Robust-Access, debug' --prefer robust-init
expect 0 'platform: device' "$info" --platform ' DEVICE' --device software
expect 0 'exact-format' "$info" --help
expect 0 'name: llvmpipe' "$info" --list-devices
expect 1 '^eglctx-info: no context: GL 4.6 core .* GL 3.3 core' "${up_to_3_3[@]}" "$info" --try core:4.6
expect 2 'valid ones are debug, forward-compatible' "$info" --require fast
expect 2 'valid ones are core, compat, gles' "$info" --try vulkan:1.3
expect 2 'valid ones are auto' "$info" --platform cocoa
expect 2 'no GL 3.4' "$info" --try core:3.4
expect 2 'no version' "$info" --try core:three
expect 2 'needs a value' "$info" --try
expect 2 'unknown option' "$info" --frobnicate

# The text: the verdict first, no trailing space, each reason once, and options in place of fields.
expect 0 "^context: GL $highest_core core on llvmpipe" sed -n 1p <("$info")
expect_none ' $|stand_in' "$info" --try core:4.6,core:3.3 --surface offscreen
expect_none ' $' "$info" --list-devices
[ "$("${up_to_3_3[@]}" "$info" --try core:4.6,compat:4.6 2>&1 | grep -c EGL_BAD_MATCH || true)" = 1 ] || fail "a reason is repeated"

if [ "$highest_gles" != 0.0 ]; then
    expect 1 'add ANGLE to --egl' "$info" --try gles --require robust-init
    json ".context.version == \"gles:$highest_gles\"" --try gles
fi
json '.result == "ok" and .attempts[-1].result == "ok"'
json '.context.surface.depth_bits == 24 and .context.flags == ["zero-surface"]' --surface offscreen --require zero-surface
json "(.context.flags == [\"srgb\"]) == ($has_srgb_pbuffers == 1)" --surface offscreen --prefer srgb
MESA_GL_VERSION_OVERRIDE=3.3 json '.result == "unsupported" and .context == null and
    any(.attempts[]; .egl_error == 12297)' --try core:4.6
json '.devices[-1].software and .devices[-1].problem == ""' --list-devices
json '.message | contains("a\"b\\c\u0001\ufffd")' --egl $'/a"b\\c\x01\xff'

# Each way of having no driver is told apart, with its remedy.
expect 1 'cannot load /no/libEGL.so.*libegl1' "$info" --egl /no/libEGL.so
expect 1 'libm.so.6 is not an EGL library' "$info" --egl libm.so.6
expect 1 'no vendor driver.*JSON file' env __EGL_VENDOR_LIBRARY_FILENAMES=/none "$info"
expect 1 'no context: the driver failed to load' env GALLIUM_DRIVER=none "$info"
GALLIUM_DRIVER=none json '.result == "no-driver"'

expect_stale_desktop_ignored "$info"
expect 0 '^eglctx: .*GL 4.. core: ok' env EGLCTX_LOG=1 "$info"

# A set-uid program ignores the environment. It could not find our shared library, and LeakSanitizer
# could not trace it.
libraries=$(ldd "$info")
if [[ $(id -u) = 0 && ! $libraries =~ libeglctx|san\.so ]]; then
    chmod 755 "$TEST_SCRATCH"
    install -o 65534 -m 4755 "$info" "$TEST_SCRATCH/setuid"
    expect 0 '^context: ' env EGLCTX_PLATFORM=cocoa EGLCTX_DEVICE=9 \
        EGLCTX_EGL_LIBRARY=/no/libEGL.so "$TEST_SCRATCH/setuid"
fi
