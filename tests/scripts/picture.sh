#!/usr/bin/env bash
# Usage: picture.sh EXAMPLE
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"

expect 0 'GL 4.6 core' "$1" "$TEST_SCRATCH/picture.png"
expect_color "$TEST_SCRATCH/picture.png" 280 200 'r > 0.6 && b < 0.3'
expect_color "$TEST_SCRATCH/picture.png" 209 200 'r > 0.9 && b > 0.9'
expect_color "$TEST_SCRATCH/picture.png" 5 5 'b > 0.5 && r < 0.2'
expect 1 'could not save' "$1" "$TEST_SCRATCH/no/such/folder.png"
