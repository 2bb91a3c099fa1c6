#!/usr/bin/env bash
# Usage: window_examples.sh FOLDER [SUFFIX [RUNNER]]
# Plays the examples with real keys and clicks, and looks at the screen.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
folder=$1 suffix=${2:-} runner=${3:-env}
screen=$TEST_SCRATCH/screen.ppm

send() { DISPLAY=$TEST_XDISPLAY xdotool "$@"; }

# Sets width, height, x, y and pixels for a colour in a new screenshot.
locate() {
    eval "$TEST_SCREENSHOT" >"$screen"
    read -r width height x y pixels < <(convert "$screen" "${@:2}" -fill black +opaque "$1" -fill white -opaque "$1" \
        -bordercolor black -border 1 -format '%@ %[fx:round(mean*w*h)]\n' info: 2>/dev/null | tr 'x+' '  ')
}

# await CONDITION COLOUR [CONVERT OPTION]...
await() {
    for _ in $(seq 150); do
        locate "${@:2}"
        if (($1)); then return; fi
    done
    fail "$2 is at $x,$y, ${width}x$height, $pixels pixels; never $1"
}

keep() { [ -z "${TEST_KEEP:-}" ] || convert "$screen" "$TEST_KEEP/$1.png"; }

"$runner" "$folder/triangle$suffix" &
triangle=$!
await 'width == 640 && height == 480 && pixels < width * height - 20000' '#0f1233'
keep triangle
send mousemove $((x + 20)) $((y + 20)) click 1 key Escape
wait $triangle

"$runner" "$folder/bricks$suffix" &
bricks=$!
await 'width == 640 && height == 480' '#101226'
left=$x top=$y
bat=(-crop "${width}x6+$left+$((top + 446))" +repage)
send mousemove $((left + 90)) $((top + 200)) mousemove $((left + 100)) $((top + 200))
await 'x > 40 && x < 60' white "${bat[@]}"
send keydown d
await 'x > 150' white "${bat[@]}"
send keyup d mousemove $((left + 200)) $((top + 200))
await 'x > 140 && x < 160' white "${bat[@]}"
locate '#9b5de5'
whole_row=$pixels
send click 1
await "pixels < $whole_row - 500" '#9b5de5'
keep bricks
send key Escape
wait $bricks
