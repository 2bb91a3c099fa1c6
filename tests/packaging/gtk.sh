#!/usr/bin/env bash
# Usage: gtk.sh EXAMPLE
# The worker's chessboard reaches the screen, through GTK's own context.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

screen=$TEST_SCRATCH/screen.ppm
count() {
    convert "$screen" -fill black +opaque "$1" -fill white -opaque "$1" -format '%[fx:round(mean*w*h)]' info:
}

GDK_DEBUG=gl-egl GTK_A11Y=none "$1" &
gtk=$!
trap 'kill $gtk 2>/dev/null' EXIT
for _ in $(seq 200); do
    kill -0 $gtk || fail "the example has ended"
    eval "$TEST_SCREENSHOT" >"$screen"
    if [ "$(count '#336699')" -ge 32000 ]; then break; fi
done
for color in '#336699' '#ffcc33'; do
    [ "$(count $color)" -ge 32000 ] || fail "only $(count $color) pixels are $color"
done
