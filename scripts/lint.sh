#!/usr/bin/env bash
# Usage: lint.sh BUILD_FOLDER...
# The folders are built ones, with compile_commands.json; clang-tidy reads every file that they list.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

find include src tools examples tests -name '*.[ch]' -print0 | xargs -0 clang-format --dry-run -Werror
find scripts tests .ci \( -name '*.sh' -o -name run \) -print0 | xargs -0 shellcheck -x
for build in "$@"; do
    jq -r '.[].file' "$build/compile_commands.json" | grep -v "^$(realpath "$build")/" | sort -u |
        xargs -d '\n' -n 8 -P "$(nproc)" clang-tidy --quiet -p "$build" 2>&1 |
        { grep -v 'warnings\? generated' || true; }
done
