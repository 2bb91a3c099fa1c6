#!/usr/bin/env bash
# Usage: refusals.sh EGLCTX_INFO
# A server that refuses us, one that is not there, and one that was never named.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
window=("$1" --surface window)
first='^eglctx-info: no context: '

expect 0 'platform: x11' "${window[@]}"
expect 1 "$first.*DISPLAY=$DISPLAY .*authorisation; XAUTHORITY is /dev/null" \
    env XAUTHORITY=/dev/null "${window[@]}"
expect 1 "$first.*XAUTHORITY is not set" env -u XAUTHORITY HOME=/none "${window[@]}" --platform x11
expect 1 "$first.*named like :0" env DISPLAY=0 "${window[@]}"
expect 1 "$first.*set WAYLAND_DISPLAY or DISPLAY" env -u DISPLAY "${window[@]}"

declare has_wayland
ask_driver
if [ "$has_wayland" = 0 ]; then
    expect 1 "$first.*lacks EGL_KHR_platform_wayland" env -u DISPLAY WAYLAND_DISPLAY=gone "${window[@]}"
    exit
fi
expect 1 "$first.*WAYLAND_DISPLAY=gone \(there is no such socket\); and .*authorisation" \
    env XAUTHORITY=/dev/null WAYLAND_DISPLAY=gone "${window[@]}"
expect 1 "$first.*XDG_RUNTIME_DIR is not set" env -u DISPLAY -u XDG_RUNTIME_DIR WAYLAND_DISPLAY=wayland-0 "${window[@]}"
