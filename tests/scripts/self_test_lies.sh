#!/usr/bin/env bash
# Usage: self_test_lies.sh EGLCTX_INFO LYING_EGL
# The self-test finds each lie of a simulated driver, and keeps private names out of its report.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
info=$1 liar=$2

finds() {
    expect 1 "^  FAILED  $2" env TEST_LIE="$1" "$info" --self-test --egl "$liar"
}

finds hang-when-sharing 'share .*it hung' &
hang=$!
expect 0 '^6 parts passed, and 0 failed' "$info" --self-test --egl "$liar"
finds crash-at-start 'draw .*starting the driver: it crashed \(signal 9'
finds no-triangles 'draw .*a triangle is not drawn'
finds depth 'draw .*reports a depth buffer'
finds srgb 'flags .*with srgb: eglctx reports srgb'
finds debug 'draw .*eglctx reports debug'
finds no-sharing 'share .*does not see the texture'
finds exit-when-sharing 'share .*it exited with status 0'
finds old-size 'resize '
wait $hang

# What a machine lacks is no failure, but with no context at all nothing has passed.
expect 0 '^  absent  draw .*DISPLAY=:4711' env DISPLAY=:4711 "$info" --self-test
expect 1 '^Nothing could be tested' "$info" --self-test --egl /none.so
expect 2 'takes only --egl, --device and --json' "$info" --self-test --surface window

private=(env HOME=/home/somebody USER=somebody "$info" --self-test --egl "/home/somebody/$(uname -n)/$(id -un)/somebody.so")
expect 1 'cannot load ~/NAME/NAME/NAME.so' "${private[@]}"
expect_none "somebody|(?<!\\w)\\Q$(uname -n)\\E(?!\\w)" bash -c '"$@" --json || true' bash "${private[@]}"
