# shellcheck shell=bash
# Assertions for the tests that are scripts.
set -euo pipefail

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export source_dir

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Sets highest_core and highest_gles, such as 4.5 or 0.0, and has_srgb_pbuffers and has_wayland, to 1 or 0.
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

# because PATTERN [VARIABLE=VALUE]... COMMAND...: it fails so, and advises no installing.
because() {
    local pattern=$1 output
    shift
    if output=$(env "$@" 2>&1); then fail "$* worked"; fi
    grep -Eq -- "^eglctx-info: .*$pattern" <<<"$output" || fail "$* did not lead with /$pattern/: $output"
    if grep -E '\binstall\b' <<<"$output"; then fail "$* advises installing"; fi
}

# because_if_broken PATTERN VARIABLE=VALUE... -- COMMAND...: the same, if those variables keep plain
# EGL from working too. Which libraries Mesa needs differs from one build to the next.
because_if_broken() {
    local pattern=$1 variables=()
    shift
    while [ "$1" != -- ]; do
        variables+=("$1")
        shift
    done
    if [[ $(env "${variables[@]}" "$TEST_ASK_DRIVER" 2>&1 || true) =~ highest_core=[1-9] ]]; then
        echo "left out: this Mesa works with ${variables[*]}"
        return
    fi
    because "$pattern" "${variables[@]}" "${@:2}"
}

# expect_stale_desktop_ignored EGLCTX_INFO [OPTION]...: a headless request does not care about a dead
# desktop's variables, and prints nothing unasked.
expect_stale_desktop_ignored() {
    local version clean stale
    for version in gles:3.0 core:4.6; do
        clean=$("$@" --try $version 2>&1 | grep -E '^(context|eglctx-info)' || true)
        stale=$(DISPLAY=:4711 WAYLAND_DISPLAY=gone EGL_PLATFORM=x11 "$@" --try $version 2>&1 |
            grep -E '^(context|eglctx-info)' || true)
        [[ -n $clean && $clean = "$stale" ]] || fail "a stale environment changed '$clean' to '$stale'"
    done
    [ -z "$("$@" 2>&1 >/dev/null)" ] || fail "it printed unasked"
}

# expect_color FILE X Y CONDITION: an ImageMagick condition on r, g and b, each from 0 to 1.
expect_color() {
    [ "$(convert "$1" -crop "1x1+$2+$3" -format "%[fx:$4]" info:)" = 1 ] ||
        fail "$1 at $2,$3 is $(convert "$1" -format "%[pixel:p{$2,$3}]" info:), not $4"
}
