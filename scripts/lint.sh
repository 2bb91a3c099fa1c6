#!/usr/bin/env bash
# Usage: lint.sh BUILD_FOLDER...
# The folders are built ones, with compile_commands.json. clang-tidy reads each file of ours once,
# as the first folder that has it compiles it.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
cd "$root"

mapfile -t sources < <(find include src imgui tools examples tests bench -name '*.[ch]' -o -name '*.cpp' | sort)
clang-format --dry-run -Werror "${sources[@]}"
find scripts tests bench .ci \( -name '*.sh' -o -name run \) -print0 | xargs -0 shellcheck -x
# Under pipefail, a reader that stops early can kill its writer, and so fail the pipeline by chance.
pipe='[^|][|] *'
if grep -rnE --include='*.sh' -e "${pipe}grep( -\\w+)* -\\w*[qm]" -e "${pipe}head " -e "${pipe}awk .* exit" \
    scripts tests bench; then
    echo "these pipes can end before their input does" >&2
    exit 1
fi
"$cache/conda-actionlint/bin/actionlint" .github/workflows/*.yml
mypy --strict --cache-dir=/dev/null scripts/*.py tests/*/*.py bench/*.py examples/companions/*.py
for build in "$@"; do scripts/check-layers.py "$build"; done

# Prints the three arguments by which a clang tool reads a file, a line each.
compile_arguments() {
    local source=$1 build
    for build in "${builds[@]}"; do
        if grep -qF "\"file\": \"$root/$source\"" "$build/compile_commands.json"; then
            printf '%s\n' "-p=$build" "--extra-arg=--target=${targets[$build]}" "$source"
            return
        fi
    done
    echo "no build compiles $source" >&2
    exit 1
}

# each_file PATTERN COMMAND...
each_file() {
    local source
    for source in "${sources[@]}"; do
        if [[ $source != *.h && $source =~ $1 ]]; then compile_arguments "$source"; fi
    done | xargs -d '\n' -n 3 -P "$(nproc)" "${@:2}" 2>&1
}

builds=("$@")
declare -A targets
for build in "${builds[@]}"; do
    read -ra compiler < <(jq -r '.[0].command | split(" ") | [.[0], (.[] | select(startswith("--target")))] | join(" ")' \
        "$build/compile_commands.json")
    targets[$build]=$("${compiler[@]}" -dumpmachine)
done
each_file . clang-tidy --quiet | { grep -v 'warnings\? generated' || true; }

findings=$(each_file ^src/ clang-query -f scripts/plain-c.query)
if grep -E -A2 'binds here|error:' <<<"$findings"; then exit 1; fi
