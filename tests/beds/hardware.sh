# shellcheck shell=bash disable=SC2154
# Mesa's real drivers for GPUs, on Mesa's DRM shim and the simulated kernel of tests/sim/kernel. They do
# everything but draw. Sourced by run.sh.

# add_pci_gpu MINOR ADDRESS VENDOR_ID DEVICE_ID KERNEL_DRIVER: what /dev and /sys would show of it.
add_pci_gpu() {
    export TEST_DEVICE_TREE=$scratch/tree
    local tree=$TEST_DEVICE_TREE node=renderD$1
    local gpu=$tree/sys/devices/$2 driver=$tree/sys/bus/pci/drivers/$5
    mkdir -p "$tree"/{dev/dri,sys/dev/char} "$driver" "$gpu/drm/$node"
    touch "$tree/dev/dri/$node"
    ln -s "$gpu/drm/$node" "$tree/sys/dev/char/226:$1"
    ln -s "$gpu" "$gpu/drm/$node/device"
    ln -s "$tree/sys/bus/pci" "$gpu/subsystem"
    ln -s "$driver" "$gpu/driver"
    echo "DEVNAME=dri/$node" >"$gpu/drm/$node/uevent"
    echo "PCI_SLOT_NAME=$2" >"$gpu/uevent"
    echo "0x$3" | tee "$gpu/vendor" >"$gpu/subsystem_vendor"
    echo "0x$4" | tee "$gpu/device" >"$gpu/subsystem_device"
    echo 0x01 >"$gpu/revision"
}

# use_shim SHIM PART_OF_RENDERER [LIBRARY_IN_FRONT]
use_shim() {
    unset LIBGL_ALWAYS_SOFTWARE LD_PRELOAD # the shim hides the machine's own GPUs
    export TEST_BED=${TEST_BED}shim+ TEST_RENDERER=$2
    run_on_backports --preload "${3:+$3:}$backports/lib$1_noop_drm_shim.so"
}

# use_kernel SHIM PART_OF_RENDERER
use_kernel() {
    local kernel
    need cc
    kernel=$(build_library kernel "$beds"/../sim/kernel/*.[ch])
    use_shim "$1" "$2" "$kernel"
}

# As use_kernel, with the GPU named, so that no request can pass by falling back to llvmpipe.
use_only_gpu() {
    use_kernel "$@"
    export EGLCTX_DEVICE=/dev/dri/renderD128 TEST_EGL_DEVICE=0
}

add_navi_21() {
    add_pci_gpu "$1" 0000:03:00.0 1002 73bf amdgpu
    export AMDGPU_GPU_ID=navi21
}

# Debian has no shim for Intel, so the simulated kernel takes its buffers from AMD's.
add_intel() {
    add_pci_gpu 128 0000:00:02.0 8086 "$1" i915
    export TEST_INTEL_CHIP=$1
}

# add_old_radeon DEVICE_ID
add_old_radeon() {
    add_pci_gpu 128 0000:01:00.0 1002 "$1" radeon
    export RADEON_GPU_ID=0x$1
}

bed_radeonsi() { add_navi_21 128 && use_only_gpu amdgpu radeonsi; }
bed_iris() { add_intel 9a49 && use_only_gpu amdgpu TGL; }
bed_crocus() { add_intel 0166 && use_only_gpu amdgpu IVB; }
bed_r600() { add_old_radeon 6718 && use_only_gpu radeon CAYMAN; }
bed_r300() { add_old_radeon 7140 && use_only_gpu radeon RV515; }
bed_nouveau() { export NOUVEAU_CHIPSET=120 NOUVEAU_USE_ZINK=0 && use_only_gpu nouveau NV120; }
bed_freedreno() { export FD_GPU_ID=630 && use_only_gpu freedreno FD630; }
bed_asahi() { use_only_gpu asahi Apple; }

# Intel's GPU is renderD128, and AMD's is renderD129.
bed_laptop() {
    add_intel 9a49
    add_navi_21 129
    use_kernel amdgpu TGL
}

# The shim alone, as shader tools use it. Its node opens, although faccessat does not find it.
bed_bareshim() {
    export AMDGPU_GPU_ID=navi21
    use_shim amdgpu radeonsi
}

# Comes after laptop. Sysfs then says that NVIDIA's kernel driver has the second GPU.
bed_nvidiakernel() {
    local gpu
    gpu=$(find "$scratch" -type d -name 0000:03:00.0)
    mkdir "$(dirname "$(readlink "$gpu/driver")")/nvidia"
    ln -sfn "$(dirname "$(readlink "$gpu/driver")")/nvidia" "$gpu/driver"
}
