#!/usr/bin/env bash
# Usage: clang_cl.sh AMALGAMATION_FOLDER
# The library and the tool have no warning under clang-cl /W4. MinGW's headers stand in for
# Microsoft's, and mark the same functions as deprecated.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
cd "$source_dir"

# MinGW's headers need a compiler that says it is GCC, and clash with clang's intrin.h.
warnings() {
    clang --driver-mode=cl /Zs /std:c11 /W4 /clang:-fgnuc-version=4.9 /D__INTRIN_H /D__MINGW_MSVC_COMPAT_WARNINGS \
        /imsvc /usr/x86_64-w64-mingw32/include /Iinclude /Isrc "$@" 2>&1
}

printf '%s\n' '#include <stdlib.h>' 'int main(void) { return !getenv("A"); }' >"$TEST_SCRATCH/old.c"
expect 0 "warning: 'getenv' is deprecated" warnings -- "$TEST_SCRATCH/old.c"

# Only MinGW counts memcpy and memmove among them.
any="warning: (?!'w?mem(cpy|move)' is deprecated)"
for windows in 0 1; do expect_none "$any" warnings /DEGLCTX_OWN_WINDOWS=$windows -- "$1/eglctx.c"; done
# A new Visual Studio project defines UNICODE, and its C has no version and none of C11's keywords.
expect_none "$any" warnings /DUNICODE /D_UNICODE /U__STDC_VERSION__ -Wno-builtin-macro-redefined \
    /D{_Static_assert,_Generic,_Atomic,_Thread_local,_Alignas,_Alignof,_Noreturn,restrict}=@ -- "$1/eglctx.c"
expect_none "$any" warnings /Itools /DOWN_WINDOWS=1 -- tools/*.c tools/self_test/{claims,parts,self_test,system_win32}.c
