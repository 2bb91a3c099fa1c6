#!/usr/bin/env bash
# Usage: companions.sh EXAMPLES_FOLDER
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
cd "$1"

for example in worker companions/{glad,epoxy} companions/{sdl2,engine}' 3'; do
    # shellcheck disable=SC2086
    expect 0 'pixel 51,102,153' ./$example
done
