#!/usr/bin/env bash
# Usage: gpu_kit.sh KIT_FOLDER
# A copy of the kit tests the guest's one GPU with the cmocka that it brings. With no GPU it fails.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cp -r "$1" "$TEST_SCRATCH/kit"
cd "$TEST_SCRATCH"

if [[ $TEST_BED != *+guest+* ]]; then
    expect 1 'no GPU on this machine' kit/run
    exit
fi
LD_LIBRARY_PATH=$PWD/kit expect 0 "$PWD/kit/libcmocka" ldd kit/test_devices
DISPLAY=:4711 kit/run | tee report
expect 0 '^1$' grep -c '^device /dev/dri/' report
expect 0 '^gpu: 7 passed, 0 failed' cat report
expect_none '^desktop' cat report
