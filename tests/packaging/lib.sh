# shellcheck shell=bash
# Each way in builds the README's program in a folder outside the checkout, and runs it.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/lib.sh"
cd "$TEST_SCRATCH" || exit
# shellcheck disable=SC2016
sed -n '/^```c$/,/^```$/{/^```/!p}' "$source_dir/README.md" >game.c
export CMAKE_BUILD_PARALLEL_LEVEL=2

works() {
    expect 0 '^4\.5 .* on llvmpipe' "$@"
}

# consume FOLDER CMAKE_LINES [CMAKE_OPTION]...
consume() {
    mkdir "$1"
    printf '%s\n' 'cmake_minimum_required(VERSION 3.18)' 'project(game C)' "$2" 'add_executable(game ../game.c)' \
        'target_link_libraries(game eglctx::eglctx)' >"$1/CMakeLists.txt"
    cmake -S "$1" -B "$1/build" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${@:3}" >"$1/configure.txt"
    cmake --build "$1/build" >/dev/null
    works "$1/build/game"
}

# build_eglctx FOLDER [CMAKE_OPTION]...
build_eglctx() {
    cmake -S "$source_dir" -B "$1" -DEGLCTX_BUILD_{TESTS,EXAMPLES}=OFF -DEGLCTX_WERROR=ON "${@:2}" >/dev/null
    cmake --build "$1" >/dev/null
}

# commit_copy FOLDER: makes it a git repository with what a user of the checkout needs.
commit_copy() {
    mkdir "$1"
    cp -r "$source_dir"/{CMakeLists.txt,LICENSE,cmake,include,src,tools,examples,imgui,scripts} "$1"
    git -C "$1" init -q -b main
    git -C "$1" add .
    git -C "$1" -c user.name=test -c user.email=test@localhost commit -qm copy
}
