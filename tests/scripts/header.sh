#!/usr/bin/env bash
# The public header stands alone in C99 and C++11, and our EGL and GL names are Khronos's.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$source_dir"

strict=(-fsyntax-only -pedantic -Wall -Wextra -Wconversion -Werror -Iinclude)
cc -x c -std=c99 "${strict[@]}" include/eglctx.h
c++ -x c++ -std=c++11 "${strict[@]}" include/eglctx.h
expect_none 'EGL/|GL/|X11|wayland' cc -M include/eglctx.h

known=$(cc -std=c11 -E -dM -DEGL_NO_X11 -include EGL/egl.h -include EGL/eglext.h -include GL/gl.h \
    -include GL/glext.h -x c /dev/null)
sed -En 's/^#define (E?GL_[A-Z0-9_]+) .*/\1/p' src/base/khronos.h | grep -v '_ANGLE$' |
    while read -r name; do
        grep -q "^#define $name " <<<"$known" || fail "$name is in no Khronos header"
    done
cc -std=c11 -fsyntax-only -Werror -Iinclude -Isrc tests/core/khronos.c

# The manual's C++ program has no warning, by the oldest standard or by a new one.
# shellcheck disable=SC2016
sed -n '/^```cpp$/,/^```$/{/^```/!p}' docs/embedding.md >"$TEST_SCRATCH/manual.cpp"
grep -q 'int main' "$TEST_SCRATCH/manual.cpp" || fail "docs/embedding.md has no C++ program"
for standard in c++11 c++20; do c++ -std=$standard "${strict[@]}" "$TEST_SCRATCH/manual.cpp"; done
