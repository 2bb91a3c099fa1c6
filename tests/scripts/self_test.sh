#!/usr/bin/env bash
# Usage: self_test.sh [wine] EGLCTX_INFO
# The self-test passes on the bed's real driver, and on its desktop if it has one.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"

report=$("$@" --self-test --json) || fail "the self-test failed: $report"
holds() {
    jq -e "$1" <<<"$report" >/dev/null || fail "the report does not have $1: $report"
}
passed='[.parts[] | select(.result == "ok").name]'

holds '.result == "ok"'
holds "any(.places[]; (.name | startswith(\"device\")) and $passed == [\"draw\", \"flags\", \"formats\", \"share\", \"resize\", \"swaps\"])"
if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    holds ".places[-1] | (.name | startswith(\"desktop\")) and ($passed | length) == (.parts | length) and (.parts | length) >= 6"
else
    holds 'all(.places[]; .name | startswith("device"))'
fi
