#!/usr/bin/env bash
# Usage: companions.sh EXAMPLES_FOLDER
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
cd "$1"

for example in worker companions/{glad,epoxy} 'companions/sdl2 3'; do
    # shellcheck disable=SC2086
    expect 0 'pixel 51,102,153' ./$example
done

companions/imgui &
imgui=$!
screen=$TEST_SCRATCH/screen.ppm
for _ in $(seq 100); do
    eval "$TEST_SCREENSHOT" >"$screen"
    (expect_color "$screen" 15 15 'abs(b - 0.6) < 0.01') 2>/dev/null && break
done
expect_color "$screen" 15 15 'abs(r - 0.2) < 0.01 && abs(b - 0.6) < 0.01'
xdotool mousemove 20 20 sleep 0.3 click 1
wait $imgui
