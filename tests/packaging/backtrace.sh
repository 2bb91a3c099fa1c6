#!/usr/bin/env bash
# Usage: backtrace.sh AMALGAMATION_FOLDER EGL_LIBRARY
# With nothing inlined, eglCreateContext is at most the tenth frame from eglctx_create.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"

cc -O0 -rdynamic -I"$1" game.c "$1/eglctx.c" -o game
EGLCTX_EGL_LIBRARY=$2 ./game >frames.txt
deepest=$(awk '/\(eglCreateContext\+/ { start = NR }
    /\(eglctx_create\+/ && NR - start + 1 > most { most = NR - start + 1 }
    END { print most + 0 }' frames.txt)
[ "$deepest" -gt 1 ] || fail "no backtrace was printed"
[ "$deepest" -le 10 ] || fail "the backtrace has $deepest frames: $(cat frames.txt)"
