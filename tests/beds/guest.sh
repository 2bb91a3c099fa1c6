# shellcheck shell=bash disable=SC2154
# A QEMU guest with real kernel DRM drivers: virtio-gpu with a screen, and vgem. Sourced by run.sh.

# Runs here the commands that a test in the guest, or under Wine, leaves in a file.
relay_commands() {
    while sleep 0.01; do
        [ -e "$scratch/request" ] || continue
        mv "$scratch/request" "$scratch/running"
        if bash "$scratch/running"; then echo y; else echo n; fi >"$scratch/answering"
        mv "$scratch/answering" "$scratch/answer"
    done
}

# The monitor works in order, so the second file means that the first is whole.
dump_screen() {
    rm -f "$TEST_SCRATCH/dumped"
    printf 'screendump %s\n' "$TEST_SCRATCH/dump.ppm" "$TEST_SCRATCH/dumped" >"$TEST_SCRATCH/monitor.in"
    until [ -e "$TEST_SCRATCH/dumped" ]; do sleep 0.01; done
    cat "$TEST_SCRATCH/dump.ppm"
}

boot_guest() {
    { declare -px | grep -E '^declare -x (TEST_|PATH|LC_ALL)'; echo "export MESA_SHADER_CACHE_DISABLE=true EGL_LOG_LEVEL=fatal"; echo "${@@Q}"; } >"$scratch/job"
    qemu-system-x86_64 -m 1024 -cpu max -smp 1 -nic none -vga none -display none -no-reboot \
        -device virtio-gpu-pci,addr=3,xres=800,yres=600 -kernel "$guest/kernel" -initrd "$guest/initramfs" \
        -append "console=ttyS0 loglevel=1 panic=-1 scratch=$scratch" \
        -virtfs local,path=/,mount_tag=root,security_model=none,readonly=on,multidevs=remap \
        -virtfs "local,path=$scratch,mount_tag=scratch,security_model=none" \
        -monitor "pipe:$scratch/monitor" -serial stdio </dev/null &
    servers+=($!)
    wait $!
    return "$(cat "$scratch/status")"
}

bed_guest() {
    need qemu-system-x86_64
    guest=$cache/guest-$(cksum <"$beds/guest-init.sh" | cut -d' ' -f1)
    [ -d "$guest" ] || missing "the guest's kernel"
    mkfifo "$scratch/monitor.in" "$scratch/monitor.out"
    serve monitor cat "$scratch/monitor.out"
    export -f dump_screen
    export TEST_SCREENSHOT=dump_screen
    serve relay relay_commands
    command=(boot_guest "${command[@]}")
}
