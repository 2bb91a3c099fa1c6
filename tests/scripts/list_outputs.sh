#!/usr/bin/env bash
# Usage: list_outputs.sh EGLCTX_INFO
# The tool lists what sway itself does.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"

of_sway=$(swaymsg -t get_outputs | jq -c 'map({name, pixel_width: .current_mode.width, pixel_height: .current_mode.height,
    scale: (.scale + 0), refresh_hz: (.current_mode.refresh / 1000)})')
ours=$("$1" --list-outputs --json | jq -c .outputs)
[[ $ours = "$of_sway" && $ours = *HEADLESS-1* ]] || fail "the tool lists $ours, and sway $of_sway"
