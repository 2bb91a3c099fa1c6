#!/usr/bin/env bash
# Usage: guide.sh LIBEGLCTX
# Compiles the three programs of docs/guide.md, and uses each as the guide describes.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TEST_SCRATCH"

awk '/^```$/ { file = "" } file { print >file } /^```c$/ { file = ++count ".c" }' "$source_dir/docs/guide.md"
for number in 1 2 3; do
    cc -Wall -Wextra -Werror -I"$source_dir/include" $number.c "$1" -Wl,-rpath,"$(dirname "$1")" \
        -lX11 -ldl -pthread -o $number
done

# await_box COLOUR SIZE
await_box() {
    local box
    for _ in $(seq 200); do
        box=$(eval "$TEST_SCREENSHOT" | convert - -bordercolor black -border 1 -fill black +opaque "$1" -format %@ info: 2>/dev/null)
        if [[ $box = "$2"+* ]]; then return; fi
        sleep 0.1
    done
    fail "$1 covers $box, not $2"
}

expect 0 'llvmpipe.* drew 51,102,153' env -u DISPLAY ./1 software
expect 1 'there is no device' ./1 7

./2 &
program=$!
trap 'kill $program 2>/dev/null || true' EXIT
await_box '#336699' 400x300
xdotool mousemove 50 50 windowsize "$(xwininfo -root -children | awk '/400x300/ { print $1 }')" 500 350
await_box '#336699' 500x350
xdotool key space
wait $program

./3 &
program=$!
await_box '#336699' 400x300
xdotool keydown w
await_box '#ff6699' 400x300
xdotool keyup w key F11
await_box '#336699' 800x600
xdotool key Escape
wait $program
