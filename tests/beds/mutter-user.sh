#!/usr/bin/env bash
# Hands its arguments to mutter-user.py, and waits until they have been carried out.
set -euo pipefail
# shellcheck disable=SC2016
timeout 60 bash -c 'echo "$*" >"$0/orders" && read -r _ <"$0/done"' "$TEST_SCRATCH" "$@"
