#!/usr/bin/env bash
# Usage: abi.sh AMALGAMATION_FOLDER
# The ABI is the recorded one, and the check tells a break from growth.
# shellcheck source=tests/packaging/lib.sh
. "$(dirname "$0")/lib.sh"
folder=$1

check_edited() {
    cp "$folder"/eglctx.{c,h} .
    sed -i "$1" eglctx.h
    if cmp -s eglctx.h "$folder/eglctx.h"; then fail "$1 changed nothing"; fi
    "$source_dir/scripts/abi.sh" check .
}

"$source_dir/scripts/abi.sh" check "$folder"
check_edited 's/^} eglctx_info;/int added; &/'
expect 4 'eglctx_desc' check_edited 's/^} eglctx_desc;/int added; &/'
expect 4 'eglctx_info' check_edited 's/^typedef struct eglctx_info {/& int added;/'
expect 4 'EGLCTX_ERROR_SYSTEM' check_edited 's/^    EGLCTX_ERROR_SYSTEM$/& = 50/'

# abidiff sees no macro and no unnamed enum, so their values are recorded apart.
cp "$folder/eglctx.h" .
sed -E '/^#/d; s/(.*) (.*)/_Static_assert(\1 == \2, "\1");/' "$source_dir/abi/constants.txt" |
    cc -fsyntax-only -include eglctx.h -x c -

# The structs that programs allocate keep their size on 32-bit processors too, which pad differently.
for sizes in 'i386-linux 500 108 92' 'armv7-linux-gnueabihf 504 112 96'; do
    read -r target desc surface event <<<"$sizes"
    clang "--target=$target" -ffreestanding -fsyntax-only -include eglctx.h -x c - <<END
_Static_assert(sizeof(eglctx_desc) == $desc && sizeof(eglctx_surface_desc) == $surface, "");
_Static_assert(sizeof(eglctx_event) == $event, "");
END
done
