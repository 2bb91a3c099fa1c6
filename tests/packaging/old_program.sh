#!/usr/bin/env bash
# Usage: old_program.sh AMALGAMATION_FOLDER
# A program that was built against the header of any release runs on today's shared library.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"

cc -shared -fPIC -DEGLCTX_BUILDING_SHARED -fvisibility=hidden -Wl,-soname,libeglctx.so.1 -I"$1" "$1/eglctx.c" -o libeglctx.so.1
for release in "$source_dir"/abi/*/; do
    minor=$(basename "$release" | cut -d. -f2)
    cc -Wall -Wextra -Werror -I"$release" "$source_dir/tests/packaging/old_program.c" ./libeglctx.so.1 -o old
    expect 0 "built for 1\\.$minor, runs on 1\\.[3-9].*pixel 51,102,153" env LD_LIBRARY_PATH=. ./old
done
