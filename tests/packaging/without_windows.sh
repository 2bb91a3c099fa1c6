#!/usr/bin/env bash
# The build with EGLCTX_OWN_WINDOWS off: what it needs, and what it costs.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
# Each is 5% above the figure in docs/performance.md, so that an ordinary fix does not break it.
most_bytes=164500
most_lines=14800

# It builds from a tree with no src/window/, on a system with no wayland-protocols and no scanner.
mkdir tree packages
cp -r "$source_dir"/{CMakeLists.txt,LICENSE,cmake,include,src,tools} tree
rm -r tree/src/window
for folder in $(pkg-config --variable=pc_path pkg-config | tr : ' '); do
    if [ -d "$folder" ]; then cp -rsn "$folder"/. packages; fi
done
rm packages/wayland-{protocols,scanner}.pc
PKG_CONFIG_LIBDIR=$PWD/packages cmake -S tree -B build -DCMAKE_BUILD_TYPE=Release -DEGLCTX_WERROR=ON \
    -DEGLCTX_OWN_WINDOWS=OFF -DEGLCTX_{WAYLAND,X11,GBM}=ON -DEGLCTX_BUILD_{TESTS,EXAMPLES}=OFF >/dev/null
cmake --build build --target eglctx amalgamation >/dev/null
expect_none 'bin/wayland-scanner' cat build/CMakeCache.txt

echo 'int main(void) { return 0; }' >empty.c
cc -O2 -s -Wl,--gc-sections empty.c -o empty
cc -O2 -s -Wl,--gc-sections -Itree/include game.c build/libeglctx.a -o game
works ./game
bytes=$(($(stat -c %s game) - $(stat -c %s empty)))
lines=$(wc -l <build/amalgamation/eglctx.c)
echo "a program gains $bytes bytes, and eglctx.c has $lines lines"
[ "$bytes" -le $most_bytes ] || fail "that is over $most_bytes bytes"
[ "$lines" -le $most_lines ] || fail "that is over $most_lines lines"

cp build/amalgamation/eglctx.{c,h} .
expect_none '---- src/window/' cat eglctx.c
cc -Wall -Wextra -Werror -c eglctx.c
cc game.c eglctx.o -o two_files
works ./two_files
sed s/_OFFSCREEN/_WINDOW/ game.c >window.c
cc window.c eglctx.o -o window
expect 1 'EGLCTX_OWN_WINDOWS off' ./window
expect 1 'generated without that part' cc -DEGLCTX_OWN_WINDOWS=1 -c eglctx.c
