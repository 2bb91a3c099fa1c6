#!/usr/bin/env bash
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TEST_SCRATCH"

clang -g -O1 -D_GNU_SOURCE -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -I"$source_dir"/{include,src} "$source_dir"/{tests/hostile/fuzz.c,tools/options.c} \
    "$source_dir"/src/{rules/*,base/{alloc,error,loader_glvnd,os_linux,os_posix,text,thread}}.c \
    "$source_dir"/src/window/{common/{encodings,keys,transfer},x11/settings}.c -o fuzz
mkdir corpus
for seed in 'OpenGL ES-CM 1.1' '4.6.0 NVIDIA' 'EGL_KHR_create_context x' pci:0000:3b:00.0 cuda:1 angle:warp \
    uuid:GPU-0a1b2c3d-0000-1111-2222-abcdefabcdef core:4.6,gles debug,srgb 'file://host/a%20b\r\nfile:/c' \
    'Xft.dpi:\t96\n' '\xe9\e%G\xe2\x82\xac\e%@\e\x24(B' '\0\0\0\0\0\0\0\0\1\0\0\0\0\0\7\0Xft/DPI\0\0\0\0\0\0\200\1\0'; do
    printf %b "$seed" >"$(mktemp -p corpus)"
done
expect 0 '^Done 150000 runs' setarch -R ./fuzz -seed=1 -runs=150000 -max_len=300 corpus
