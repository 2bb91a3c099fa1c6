#!/usr/bin/env bash
# Usage: software_beds.sh BUILD_FOLDER
# In the guest, which has a GPU: the core stage's tests on Mesa pass as they do with none. Emulation
# makes them 20 times slower, so by default only those run that a GPU would change the most.
# TEST_IN_GUEST is a pattern for others; "." is all of them, which takes half an hour.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$1"

expect 0 'flags: hardware' ./eglctx-info --require hardware
chosen=${TEST_IN_GUEST:-'^(versions/llvmpipe|light_guest/llvmpipe|refusals/|quirks/sway)'}
env -u TEST_RELAY EGLCTX_REQUIRE_BEDS=1 ctest --output-on-failure --no-tests=error \
    --label-regex '^core$' --tests-regex "$chosen" --exclude-regex '/none'
