# shellcheck shell=bash
# Assertions for the tests that are scripts.
set -euo pipefail

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export source_dir

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Sets highest_core and highest_gles, such as 4.5 or 0.0, and has_srgb_pbuffers, to 1 or 0.
ask_driver() {
    local answer
    answer=$("$TEST_ASK_DRIVER")
    eval "$answer"
}

# expect STATUS PATTERN COMMAND...: the command exits with STATUS and prints a matching line.
expect() {
    local wanted=$1 pattern=$2 status=0 output
    shift 2
    output=$("$@" 2>&1) || status=$?
    [ "$status" = "$wanted" ] || fail "$* exited with $status, not $wanted: $output"
    grep -Eq -- "$pattern" <<<"$output" || fail "$* did not print /$pattern/: $output"
}

# expect_none PATTERN COMMAND...: the command succeeds, and prints no matching line.
expect_none() {
    local pattern=$1 output
    shift
    output=$("$@") || fail "$* exited with $?"
    if grep -P -- "$pattern" <<<"$output"; then fail "$* printed /$pattern/"; fi
}

# expect_color FILE X Y CONDITION: an ImageMagick condition on r, g and b, each from 0 to 1.
expect_color() {
    [ "$(convert "$1" -crop "1x1+$2+$3" -format "%[fx:$4]" info:)" = 1 ] ||
        fail "$1 at $2,$3 is $(convert "$1" -format "%[pixel:p{$2,$3}]" info:), not $4"
}
