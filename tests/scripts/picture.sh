#!/usr/bin/env bash
# Usage: picture.sh EXAMPLE
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"

declare highest_core highest_gles
ask_driver
if [[ $highest_core = 0.0 && $highest_gles = 0.0 ]]; then
    expect 1 '^no context: GL 4.6 core is not available, nor is the rest' "$1" "$TEST_SCRATCH/picture.png"
    exit
fi

expect 0 'GL 4.6 core' "$1" "$TEST_SCRATCH/picture.png"
expect_color "$TEST_SCRATCH/picture.png" 280 200 'r > 0.6 && b < 0.3'
expect_color "$TEST_SCRATCH/picture.png" 209 200 'r > 0.9 && b > 0.9'
expect_color "$TEST_SCRATCH/picture.png" 5 5 'b > 0.5 && r < 0.2'
expect 1 'could not save' "$1" "$TEST_SCRATCH/no/such/folder.png"
