# shellcheck shell=bash disable=SC2154,SC2034
# Wine with real ANGLE, on an X server that another bed has started. Sourced by run.sh.

run_under_wine() {
    if [[ $1 = *.exe ]]; then wine "$@"; else "$@"; fi
}

start_wine() {
    wineserver=/usr/lib/wine/wineserver
    need wine $wineserver
    export WINEPREFIX=$cache/wine-$1 WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" WINEDEBUG=-all
    export EGLCTX_EGL_LIBRARY=Z:$cache/windows-angle/libEGL.dll
    [ -f "${EGLCTX_EGL_LIBRARY#Z:}" ] || missing ANGLE
    # A prefix is slow to make, so it is kept. ctest gives it to one test at a time.
    if [ ! -e "$WINEPREFIX/ready" ]; then
        wine reg add 'HKCU\Control Panel\Desktop' /v LogPixels /t REG_DWORD /d "$1" /f >"$scratch/prefix.log" 2>&1
        $wineserver -w
        touch "$WINEPREFIX/ready"
    fi
    serve wineserver $wineserver --foreground --persistent
    stop_signals[TEST_SERVER_PID]=INT # which ends its services too
    await $wineserver -k0
    export TEST_RELAY=1
    serve relay relay_commands
    wine cmd /c exit >"$scratch/boot.log" 2>&1 # so that Wine's own services do not hold a test's output open
    command=(run_under_wine "${command[@]}")
}

bed_wine() {
    start_wine 96
}

bed_hidpi() {
    start_wine 144
}

# EGL 1.4 and GLES 2.0, with no surfaceless contexts.
bed_oldangle() {
    export EGLCTX_EGL_LIBRARY=Z:$cache/windows-old-angle/libEGL.dll
}
