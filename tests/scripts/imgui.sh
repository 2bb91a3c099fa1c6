#!/usr/bin/env bash
# Usage: imgui.sh LIBEGLCTX
# Builds the Dear ImGui example against this system's ImGui, and uses its text field.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
project=$(cd "$(dirname "$0")/../.." && pwd)
cd "$TEST_SCRATCH"

renderer=$(find /usr/share/doc/libimgui-dev /usr/include/imgui /usr/src -name imgui_impl_opengl3.cpp -print -quit)
read -ra imgui <<<"$(pkg-config --cflags --libs imgui | sed 's/-I/-isystem /g')"
c++ -std=c++11 -w -c "$renderer" -isystem /usr/include/imgui/backends "${imgui[@]}" -o renderer.o
c++ -std=c++11 -Wall -Wextra -Werror -I"$project"/{include,imgui} -isystem /usr/include/imgui/backends \
    "$project"/{examples/companions/imgui,imgui/imgui_impl_eglctx}.cpp renderer.o "$1" -Wl,-rpath,"$(dirname "$1")" \
    "${imgui[@]}" -lstb -o imgui

eventually() {
    for _ in $(seq 200); do
        if "$@"; then return; fi
        sleep 0.1
    done
    echo "never true: $*; it printed: $(cat printed); last pasted: ${pasted:-}" >&2
    exit 1
}

# Sets x and y to the window's top left, from that of its blue button.
find_button() {
    local box
    box=$(eval "$TEST_SCREENSHOT" | convert - -fill black +opaque '#336699' -format %@ info: 2>/dev/null)
    [[ $box =~ ^120x60\+([0-9]+)\+([0-9]+)$ ]] && x=$((BASH_REMATCH[1] - 8)) y=$((BASH_REMATCH[2] - 8))
}

has_cursor_above() {
    [ "$(eval "$TEST_SCREENSHOT" | convert - -crop "12x7+$(($1 - 6))+$(($2 - 9))" -format %k info:)" -gt 2 ]
}

pastes() {
    if [ -n "${WAYLAND_DISPLAY:-}" ]; then pasted=$(wl-paste -n); else pasted=$(xclip -o -sel c); fi
    [ "$pasted" = "$1" ]
}

act() {
    $TEST_USER "$@" sleep 0.2
}

# The modifier goes up last. Otherwise, in a slow frame, ImGui sees the key with it up already.
with() {
    act keydown "$1" key "${@:2}" keyup "$1"
}

# Without a display, it draws the same picture each time.
for picture in first second; do env -u DISPLAY -u WAYLAND_DISPLAY ./imgui $picture.ppm; done
cmp first.ppm second.ppm
expect 0 '^120x60\+8\+8$' convert first.ppm -fill black +opaque '#336699' -format %@ info:

./imgui >printed &
program=$!
trap 'kill $program 2>/dev/null || true' EXIT
x=0 y=0
eventually find_button

# An arrow hangs down from its tip, and a text cursor also reaches up from there.
act mousemove $((x + 300)) $((y + 200))
if has_cursor_above $((x + 300)) $((y + 200)); then exit 1; fi
act mousemove $((x + 300)) $((y + 84))
eventually has_cursor_above $((x + 300)) $((y + 84))

act click 1
act key h e l l o space z e d
with shift Left Left Left
with ctrl c
eventually pastes zed
act key Home
with ctrl v
with shift minus
act key End BackSpace Return
eventually grep -qx 'zed_hello ze' printed

act mousemove $((x + 20)) $((y + 20))
act click 1
wait $program
