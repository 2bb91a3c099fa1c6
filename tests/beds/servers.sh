# shellcheck shell=bash disable=SC2154
# The real display servers. Sourced by run.sh. Each sets TEST_SERVER_PID, and TEST_SCREENSHOT to a
# command that prints the server's own picture as a PPM. TEST_XDISPLAY is where xdotool reaches it,
# and TEST_USER is xdotool aimed there.

serve() {
    local name=$1
    shift
    "$@" >"$scratch/$name.log" 2>&1 &
    servers+=($!)
    export TEST_SERVER_PID=$!
}

await() {
    for _ in $(seq 600); do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.05
    done
    echo "gave up waiting for: $*" >&2
    exit 1
}

x_options=()
x_reset=(-noreset)
bed_resetting() { x_reset=(); } # after its last client, as under xvfb-run
bed_depth16() { x_depth=16; }
bed_depth30() { x_depth=30; }
bed_twomonitors() { x_has_two_monitors=1; }

bed_xvfb() {
    need Xvfb xwininfo xdotool xprop xrdb setxkbmap convert
    serve xvfb Xvfb -displayfd 3 -screen 0 "800x600x${x_depth:-24}" "${x_reset[@]}" -nolisten tcp \
        -fbdir "$scratch" "${x_options[@]}" 3>"$scratch/display"
    await test -s "$scratch/display"
    DISPLAY=:$(cat "$scratch/display")
    export DISPLAY TEST_XDISPLAY=$DISPLAY TEST_USER="env DISPLAY=$DISPLAY xdotool"
    export TEST_SCREENSHOT="convert xwd:$scratch/Xvfb_screen0 -strip -depth 8 ppm:-"
    if [ -n "${x_has_two_monitors:-}" ]; then
        xrandr --setmonitor Left 500/1x600/1+0+0 screen --setmonitor Right 300/1x400/1+500+0 none >/dev/null
    fi
}

# It takes only clients that have its cookie. The server ignores the number in its own file.
bed_xauth() {
    need xauth
    export XAUTHORITY=$scratch/cookies
    local cookie=00112233445566778899aabbccddeeff
    touch "$XAUTHORITY"
    xauth add :0 . $cookie
    x_options=(-auth "$XAUTHORITY")
    bed_xvfb
    xauth add "$DISPLAY" . $cookie
}

bed_xcompmgr() {
    need xcompmgr
    bed_xvfb
    serve xcompmgr xcompmgr -n
    await xwininfo -name xcompmgr
}

bed_openbox() {
    need openbox
    bed_xvfb
    local server=$TEST_SERVER_PID
    serve openbox openbox --sm-disable --config-file "$beds/openbox.xml" --startup "touch $scratch/managed"
    await test -e "$scratch/managed"
    TEST_SERVER_PID=$server
}

bed_german() {
    xdotool key shift # so that the test keyboard is the one whose layout is set
    setxkbmap de
}

# It has no maximised state.
bed_i3() {
    need i3 i3-msg
    bed_xvfb
    local server=$TEST_SERVER_PID
    echo '# i3 config file (v4)' >"$scratch/i3.conf"
    serve i3 i3 -a -c "$scratch/i3.conf"
    await i3-msg -t get_version
    TEST_SERVER_PID=$server
}

# An empty file ends the loader's search for a library.
shadow_libraries() {
    mkdir "$scratch/shadows"
    (cd "$scratch/shadows" && touch "$@")
    export LD_LIBRARY_PATH=$scratch/shadows
}

bed_noxkbx11() { shadow_libraries libxkbcommon-x11.so.0; }
bed_noxkbcommon() { shadow_libraries libxkbcommon-x11.so.0 libxkbcommon.so.0; }

start_weston() {
    need weston
    printf '%s\n' '[shell]' panel-position=none background-color=0xff404040 background-image= \
        animation=none startup-animation=none close-animation=none locking=false \
        >"$scratch/weston.ini"
    serve weston weston --use-pixman --idle-time=0 --socket=weston --config="$scratch/weston.ini" \
        --width=800 --height=600 "$@"
    await test -S "$XDG_RUNTIME_DIR/weston"
    export WAYLAND_DISPLAY=weston
}

shows_westons_background() {
    [ "$(convert "xwd:$scratch/Xvfb_screen0" -depth 8 -format '%[hex:p{700,500}]' info:)" = 404040 ]
}

# Inside Xvfb, so that it has a real keyboard and pointer. It has no xdg-decoration.
bed_weston() {
    bed_xvfb
    start_weston --backend=x11-backend.so
    await xdotool search --class weston
    await shows_westons_background
    # weston follows the X pointer by its moves alone, and can start out wrong about where it is. A
    # sweep from corner to corner brings the two together.
    xdotool mousemove 1 1 mousemove 799 599 mousemove 0 0 mousemove 400 300
    unset DISPLAY
}

bed_noseat() {
    start_weston --backend=headless-backend.so
}

# start_sway BACK_END [LINE_OF_CONFIG]...
start_sway() {
    need sway swaymsg setpriv
    printf '%s\n' 'output * resolution 800x600' 'swaybg_command -' 'xwayland disable' \
        'for_window [title=".*"] floating enable' "${@:2}" >"$scratch/sway.conf"
    local user=()
    if [ "$(id -u)" = 0 ]; then # it refuses root
        chmod 755 "$scratch"
        chown 65534 "$XDG_RUNTIME_DIR"
        user=(setpriv --reuid=65534 --regid=65534 --clear-groups)
    fi
    serve sway env WLR_BACKENDS="$1" WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 \
        "${user[@]}" sway --config "$scratch/sway.conf"
    await compgen -G "$XDG_RUNTIME_DIR/sway-ipc.*"
    SWAYSOCK=$(compgen -G "$XDG_RUNTIME_DIR/sway-ipc.*")
    export SWAYSOCK WAYLAND_DISPLAY=wayland-1
    await swaymsg -t get_outputs
}

shows_sways_background() {
    [ "$(grim -g '0,0 1x1' -t ppm - | tail -c 3)" = '???' ] # the bytes 3f
}

# Its own background is grey in 1.7 and black in 1.10. Transparency shows only on grey.
bed_sway() {
    need grim swaybg
    need_of_mesa has_wayland=1 "a Mesa with Wayland"
    start_sway headless 'swaybg_command swaybg' 'output * background #3f3f3f solid_color'
    await shows_sways_background
    export TEST_SCREENSHOT='grim -t ppm -'
}

bed_fractional() {
    serve compositor "$(dirname "${command[0]}")/compositor"
    await test -S "$XDG_RUNTIME_DIR/small"
    export WAYLAND_DISPLAY=small
}
