#!/usr/bin/env bash
# Makes a release of a copy of the checkout, and builds a program from each of its archives.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"

commit_copy repository
repository/scripts/release.sh release >/dev/null
name=$(basename release/*.tar.gz .tar.gz)
expect 0 "^## ${name#eglctx-}\$" cat "$source_dir/CHANGELOG.md"
[ -e "$source_dir/abi/${name#eglctx-}/eglctx.h" ] || fail "abi/ has no header for $name"
for archive in release/*; do cmake -E tar xf "$archive"; done
sed s/_OFFSCREEN/_WINDOW/ game.c >window.c

consume from_source "add_subdirectory(\"$PWD/$name\" eglctx)"

cc -I"$name-two-files" window.c "$name-two-files/eglctx.c" -o with_windows
works ./with_windows
grep -q wp_cursor_shape_manager_v1 with_windows || fail "the two files lack Wayland's newer protocols"

cc -c "$name-two-files-no-windows/eglctx.c"
for program in game window; do cc -I"$name-two-files-no-windows" $program.c eglctx.o -o $program; done
works ./game
expect 1 'EGLCTX_OWN_WINDOWS off' ./window

echo >>repository/include/eglctx.h
expect 1 'uncommitted' repository/scripts/release.sh refused
