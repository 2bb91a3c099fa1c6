#!/usr/bin/env bash
# Usage: imgui_keys.sh LIBEGLCTX
# Builds tests/windows/imgui_keys.cpp against this system's Dear ImGui, and runs it.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TEST_SCRATCH"

read -ra imgui <<<"$(pkg-config --cflags --libs imgui | sed 's/-I/-isystem /g')"
c++ -std=c++11 -Wall -Wextra -Werror -I"$source_dir"/{include,imgui} \
    "$source_dir"/{tests/windows/imgui_keys,imgui/imgui_impl_eglctx}.cpp "$1" -Wl,-rpath,"$(dirname "$1")" \
    "${imgui[@]}" -lstb -o imgui_keys
./imgui_keys
