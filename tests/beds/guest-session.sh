#!/usr/bin/env bash
# Usage: guest-session.sh weston|xorg|user COMMAND...
# Inside the guest: runs a command under a display server on the virtual GPU, or without root.
set -euo pipefail
session=$1
shift

await_server() {
    export TEST_SERVER_PID=$!
    trap 'kill "$TEST_SERVER_PID" && wait' EXIT
    until "$@"; do
        kill -0 $! || { cat /run/server.log && exit 1; }
        sleep 0.1
    done
}

case $session in
weston)
    printf '%s\n' '[shell]' panel-position=none background-color=0xff404040 background-image= \
        startup-animation=none close-animation=none '[output]' name=Virtual-2 mode=off >/run/weston.ini
    weston --backend=drm-backend.so --tty=2 --continue-without-input --idle-time=0 --socket=weston \
        --drm-device=card0 --config=/run/weston.ini >/run/server.log 2>&1 &
    await_server test -S /run/weston
    WAYLAND_DISPLAY=weston "$@"
    ;;
xorg)
    printf '%s\n' 'Section "Device"' 'Identifier "gpu"' 'Driver "modesetting"' 'BusID "PCI:0:3:0"' \
        'Option "kmsdev" "/dev/dri/card0"' 'EndSection' \
        'Section "Monitor"' 'Identifier "Virtual-2"' 'Option "Ignore" "on"' 'EndSection' \
        'Section "ServerFlags"' 'Option "AutoAddGPU" "off"' 'EndSection' >/run/xorg.conf
    Xorg -config /run/xorg.conf -logfile /run/xorg.log -displayfd 3 -noreset -nolisten tcp vt2 \
        3>/run/display >/run/server.log 2>&1 &
    await_server test -s /run/display
    DISPLAY=:$(cat /run/display) "$@"
    ;;
user) # as after a login on the first console
    chown 65534 /dev/dri/* /dev/tty[123] /sys/class/drm/card0-*/status
    chmod 777 "$TEST_SCRATCH"
    # Only in the guest's own view: the build may lie below a folder that is root's alone.
    for folder in "$(dirname "$1")" "$TEST_SCRATCH"; do
        for (( ; ${#folder} > 1; )); do chmod a+x "$folder" && folder=$(dirname "$folder"); done
    done
    setsid --wait --ctty setpriv --reuid=65534 --regid=65534 --clear-groups "$@" </dev/tty1
    ;;
esac
