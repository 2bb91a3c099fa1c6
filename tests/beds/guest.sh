# shellcheck shell=bash disable=SC2154
# A QEMU guest with real kernel DRM drivers. card0 is virgl, a virtual GPU with two outputs that Mesa
# drives as hardware; card1 is vgem, which has none and draws in software. Sourced by run.sh.

# Runs here the commands that a test in the guest, or under Wine, leaves in a file.
relay_commands() {
    while sleep 0.01; do
        [ -e "$scratch/request" ] || continue
        mv "$scratch/request" "$scratch/running"
        if bash "$scratch/running"; then echo y; else echo n; fi >"$scratch/answering"
        mv "$scratch/answering" "$scratch/answer"
    done
}

# These come before "guest" in a bed's name.
in_guest_session() { command=(bash "$beds/guest-session.sh" "$1" "${command[@]}"); }
bed_drmweston() { need weston && in_guest_session weston; }
bed_xorg() { need Xorg && in_guest_session xorg; }
bed_user() { in_guest_session user; }
bed_nofbdev() { guest_has_fbdev=0; }

boot_guest() {
    {
        declare -px | grep -E '^declare -x (TEST_|PATH|LC_ALL)'
        echo "export MESA_SHADER_CACHE_DISABLE=true EGL_LOG_LEVEL=fatal XDG_RUNTIME_DIR=/run TEST_RELAY=1"
        echo "export EGLCTX_CACHE=${cache@Q}"
        echo "${@@Q}"
    } >"$scratch/job"
    # virgl repeats the name of the host's renderer, by which it would count as software.
    # QEMU 7.2 misreads an AVX2 gather whose index is in ymm4, which crashes llvmpipe's shaders.
    force_gl_renderer='virtual GPU' GDK_BACKEND=x11 NO_AT_BRIDGE=1 qemu-system-x86_64 \
        -m 1024 -cpu max,avx2=off -smp 1 -nic none -vga none -no-reboot -monitor none -serial stdio \
        -display gtk,gl=on,show-menubar=off,show-cursor=off \
        -device virtio-gpu-gl-pci,addr=3,max_outputs=2,edid=off,xres=640,yres=480 \
        -kernel "$guest/kernel" -initrd "$guest/initramfs" \
        -append "console=ttyS0 loglevel=1 panic=-1 scratch=$scratch fbdev=${guest_has_fbdev:-1}" \
        -virtfs local,path=/,mount_tag=root,security_model=none,readonly=on,multidevs=remap \
        -virtfs "local,path=$scratch,mount_tag=scratch,security_model=none" \
        </dev/null 2>"$scratch/qemu.log" &
    servers+=($!)
    wait $!
    return "$(cat "$scratch/status")"
}

# QEMU shows the first output in a window on Xvfb, which is where screenshots come from.
bed_guest() {
    need qemu-system-x86_64
    guest=$cache/guest-$(cksum <"$beds/guest-init.sh" | cut -d' ' -f1)
    [ -d "$guest" ] || missing "the guest's kernel"
    bed_xvfb
    serve relay relay_commands
    command=(boot_guest "${command[@]}")
}
