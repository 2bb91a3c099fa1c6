# shellcheck shell=bash disable=SC2154,SC2034
# GNOME's and KDE's compositors, and sway with a keyboard and a mouse. Sourced by run.sh.
# On each, as on weston and openbox, Super+Shift with F, M or N toggles fullscreen, toggles
# maximised or minimises, and Super with the left or right button moves or resizes.

# A home and a bus for this test alone. The bus starts no services, and is the system bus too.
start_session() {
    need dbus-daemon
    export HOME=$scratch/home NO_AT_BRIDGE=1 GTK_A11Y=none GSETTINGS_BACKEND=keyfile
    unset XDG_CONFIG_HOME XDG_DATA_HOME XDG_CACHE_HOME
    mkdir -p "$HOME/.config/glib-2.0/settings"
    cat >"$scratch/bus.conf" <<END
<busconfig>
  <type>session</type>
  <listen>unix:path=$scratch/bus</listen>
  <policy context="default">
    <allow own="*"/> <allow send_destination="*"/> <allow receive_sender="*"/>
  </policy>
</busconfig>
END
    serve bus dbus-daemon --nofork --config-file="$scratch/bus.conf"
    await test -S "$scratch/bus"
    export DBUS_SESSION_BUS_ADDRESS=unix:path=$scratch/bus DBUS_SYSTEM_BUS_ADDRESS=unix:path=$scratch/bus
}

find_nested_window() {
    xwininfo -root -children | awk '/ [78][0-9][0-9]x[56][0-9][0-9]\+/ { print $1 }' | grep .
}

# The compositor has a window in an Xvfb with no window manager, so we give it the keyboard.
enter_nested() {
    await test -S "$XDG_RUNTIME_DIR/$1"
    await find_nested_window
    await xdotool windowmove "$(find_nested_window)" 0 0 windowfocus "$(find_nested_window)" mousemove 790 590
    xset r off # KWin would pass its repeats on as new presses
    unset DISPLAY
    export WAYLAND_DISPLAY=$1
}

# A remote desktop's X server, with no XInput 2. TEST_USER reaches it directly.
bed_nxagent() {
    need nxagent
    bed_xvfb
    mv "$scratch/display" "$scratch/outer"
    serve nxagent env HOME="$scratch" nxagent -displayfd 3 -geometry 800x600+0+0 -ac -noreset -nolisten tcp 3>"$scratch/display"
    await test -s "$scratch/display"
    DISPLAY=:$(cat "$scratch/display")
    export TEST_USER="env DISPLAY=$DISPLAY xdotool"
    await xwininfo -root
}

bed_nestedsway() {
    bed_xvfb
    start_sway x11 'floating_modifier Mod4 normal' 'bindsym Mod4+Shift+f fullscreen toggle' \
        'focus_follows_mouse no'
    enter_nested wayland-1
}

start_mutter() {
    need mutter
    start_session
    cat >"$HOME/.config/glib-2.0/settings/keyfile" <<'END'
[org/gnome/desktop/wm/keybindings]
toggle-fullscreen=['<Super><Shift>f']
toggle-maximized=['<Super><Shift>m']
minimize=['<Super><Shift>n']
[org/gnome/desktop/wm/preferences]
resize-with-right-button=true
[org/gnome/mutter]
auto-maximize=false
center-new-windows=true
edge-tiling=false
END
    serve mutter env MUTTER_DEBUG_DUMMY_MODE_SPECS=800x600 \
        mutter --wayland --sm-disable --wayland-display=mutter "$@"
}

# It gives screenshots, but no relative motion.
bed_mutter() {
    bed_xvfb
    start_mutter --nested --no-x11
    enter_nested mutter
}

# The reverse.
start_headless_mutter() {
    /usr/bin/python3 -c "import gi" 2>/dev/null || missing python3-gi
    start_mutter --headless --virtual-monitor 800x600 "$@"
    local compositor=$TEST_SERVER_PID
    await test -S "$XDG_RUNTIME_DIR/mutter"
    mkfifo "$scratch/orders" "$scratch/done"
    serve user /usr/bin/python3 "$beds/mutter-user.py" "$scratch/orders" "$scratch/done"
    export WAYLAND_DISPLAY=mutter TEST_SERVER_PID=$compositor TEST_USER="bash $beds/mutter-user.sh"
    $TEST_USER key 50 mousemove 790 590 # the seat has no devices before their first events
}

bed_headlessmutter() {
    start_headless_mutter --no-x11
}

bed_xwayland() {
    need Xwayland xwininfo
    [ -d /tmp/.X11-unix ] || mkdir -m 1777 /tmp/.X11-unix # mutter would make one that it refuses
    # shellcheck disable=SC2016
    start_headless_mutter -- bash -c 'declare -p DISPLAY XAUTHORITY >"$0.part"; mv "$0.part" "$0"
        exec tail --pid=$PPID -f /dev/null' "$scratch/xwayland" # mutter ends when this does
    await test -e "$scratch/xwayland"
    eval "$(sed 's/^declare -x/export/' "$scratch/xwayland")"
    unset WAYLAND_DISPLAY
    await xwininfo -root
}

bed_kwin() {
    need kwin_wayland
    bed_xvfb
    start_session
    cat >"$HOME/.config/kglobalshortcutsrc" <<'END'
[kwin]
Window Fullscreen=Meta+Shift+F,none,
Window Maximize=Meta+Shift+M,none,
Window Minimize=Meta+Shift+N,none,
END
    printf '%s\n' '[Windows]' Placement=Centered ElectricBorderMaximize=false ElectricBorderTiling=false \
        BorderSnapZone=0 WindowSnapZone=0 '[KDE]' AnimationDurationFactor=0 |
        tee "$HOME/.config/kdeglobals" >"$HOME/.config/kwinrc"
    cp "$(command -v kwin_wayland)" "$scratch" # the copy asks for no capability, which a container may lack
    serve kwin env KWIN_COMPOSE=Q "$scratch/kwin_wayland" --x11-display "$DISPLAY" --width 800 --height 600 \
        --socket kwin --no-lockscreen
    enter_nested kwin
}

# Comes first in a bed's name. The rest of the beds, and the test, then run in Debian 13.
bed_debian13() {
    [ -z "${EGLCTX_IN_ROOT:-}" ] || return 0
    [ -d "$cache/desktops13-root" ] || missing "a Debian 13 root with desktops"
    in_root desktops13 "$(dirname "${command[0]}")" bash "$beds/run.sh" "$bed_names" "${command[@]}"
    exit
}
