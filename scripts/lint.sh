#!/usr/bin/env bash
# Usage: lint.sh BUILD_FOLDER...
# The folders are built ones, with compile_commands.json. clang-tidy reads each file of ours once,
# as the first folder that has it compiles it.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

mapfile -t sources < <(find include src tools examples tests bench -name '*.[ch]' -o -name '*.cpp' | sort)
clang-format --dry-run -Werror "${sources[@]}"
find scripts tests bench .ci \( -name '*.sh' -o -name run \) -print0 | xargs -0 shellcheck -x

for source in "${sources[@]}"; do
    [[ $source = *.h ]] && continue
    for build in "$@" ""; do
        [ -n "$build" ] || { echo "no build compiles $source" >&2 && exit 1; }
        grep -qF "\"file\": \"$root/$source\"" "$build/compile_commands.json" && break
    done
    printf -- '-p=%s\n%s\n' "$build" "$source"
done | xargs -d '\n' -n 2 -P "$(nproc)" clang-tidy --quiet 2>&1 | { grep -v 'warnings\? generated' || true; }
