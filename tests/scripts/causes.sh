#!/usr/bin/env bash
# Usage: causes.sh EGLCTX_INFO
# Broken installations and stale settings: the first line gives the true cause.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
info=$1
cd "$TEST_SCRATCH"

# shadow FOLDER SONAME [CC_OPTION]...: a library of that name with nothing in it.
shadow() {
    mkdir "$1"
    cc -shared -xc /dev/null -o "$1/$2" "-Wl,-soname,$2" "${@:3}"
}

echo 'GLIBCXX_3.4 { global: *; };' >versions
shadow conda libstdc++.so.6 -Wl,--version-script=versions
because_if_broken "$PWD/conda/libstdc\+\+.so.6: version .GLIBCXX" LD_LIBRARY_PATH="$PWD/conda" -- "$info"
for library in libexpat.so.1 libdrm.so.2 libglapi.so.0; do
    shadow "old-$library" $library
    because_if_broken "undefined symbol.*LD_LIBRARY_PATH=$PWD/old-$library" LD_BIND_NOW=1 \
        LD_LIBRARY_PATH="$PWD/old-$library" -- "$info"
done
shadow old-glvnd libGLdispatch.so.0
because "undefined symbol.*LD_LIBRARY_PATH=$PWD/old-glvnd" LD_BIND_NOW=1 LD_LIBRARY_PATH="$PWD/old-glvnd" "$info"
because_if_broken 'undefined symbol: drm' LD_BIND_NOW=1 LD_LIBRARY_PATH="$PWD/old-libdrm.so.2" -- "$info" --list-devices
mkdir cut && : >cut/libelf.so.1
because_if_broken "$PWD/cut/libelf.so.1: file too short" LD_LIBRARY_PATH="$PWD/cut" -- "$info"

# A driver that is not the system's, and lacks what is asked.
mkdir private
cp "$(ldconfig -p | awk '$1 == "libEGL_mesa.so.0" && /64/ { path = $NF } END { print path }')" private
because "offers up to.*has loaded ${TEST_MESA:-$PWD/private/libEGL_mesa.so.0}" \
    LD_LIBRARY_PATH="$PWD/private" MESA_GL_VERSION_OVERRIDE=3.3 "$info" --try core:4.6
if [ -z "${TEST_MESA:-}" ]; then
    MESA_GL_VERSION_OVERRIDE=3.3 expect_none "has loaded" bash -c "$info --try core:4.6 2>&1 || true"
fi

# NVIDIA's driver in a container, simulated: an empty library, a JSON file, or both.
shadow nvidia libEGL_nvidia.so.0
echo '{"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_nvidia.so.0"}}' >nvidia/10_nvidia.json
registered=__EGL_VENDOR_LIBRARY_DIRS=$PWD/nvidia:$__EGL_VENDOR_LIBRARY_DIRS
because "software rasteriser.*NVIDIA's JSON file is missing" LD_LIBRARY_PATH="$PWD/nvidia" "$info" --require hardware
because "no device \"cuda:0\".*NVIDIA's JSON file is missing" LD_LIBRARY_PATH="$PWD/nvidia" "$info" --device cuda:0
because "no vendor driver.*NVIDIA's JSON file is missing" LD_LIBRARY_PATH="$PWD/nvidia" __EGL_VENDOR_LIBRARY_DIRS=/none \
    "$info" --list-devices
if [[ -e /dev/nvidiactl || $(ldconfig -p) = *libEGL_nvidia* ]]; then
    echo "left out: this machine has parts of NVIDIA's real driver"
else
    because "hardware(; the process has loaded [^;]*)?; NVIDIA's device nodes are missing" LD_LIBRARY_PATH="$PWD/nvidia" "$registered" "$info" --require hardware
    because "NVIDIA's library libEGL_nvidia.so.0 is missing[^;]*; NVIDIA's device nodes" "$registered" "$info" --require hardware
    expect_none NVIDIA bash -c "$info --require hardware 2>&1 || true"
fi

# NVIDIA's library lacks one that it needs, so a program runs in software. Its log leads to the cause.
shadow gone libnvidia-glsi.so.1
mkdir broken
cc -shared -Wl,--no-as-needed gone/libnvidia-glsi.so.1 -o broken/libEGL_nvidia.so.0
sed "s|libEGL_nvidia|$PWD/broken/&|" nvidia/10_nvidia.json >broken/10_nvidia.json
broken=__EGL_VENDOR_LIBRARY_DIRS=$PWD/broken:$__EGL_VENDOR_LIBRARY_DIRS
for platform in auto surfaceless; do
    expect 0 'ok, .*eglctx-info --require hardware' env "$broken" EGLCTX_LOG=1 "$info" --platform $platform
done
because 'software rasteriser.*does not load \(libnvidia-glsi.so.1' "$broken" "$info" --require hardware

because '__EGL_VENDOR_LIBRARY_FILENAMES=/none' __EGL_VENDOR_LIBRARY_FILENAMES=/none "$info"
because_if_broken 'failed to load.*LIBGL_DRIVERS_PATH=/none' LIBGL_DRIVERS_PATH=/none -- "$info"
because 'offers up to.*LIBGL_DRIVERS_PATH=/usr/lib' LIBGL_DRIVERS_PATH="/usr/lib/$(cc -dumpmachine)/dri" \
    MESA_GL_VERSION_OVERRIDE=3.3 "$info" --try core:4.6
because 'GALLIUM_DRIVER=none' GALLIUM_DRIVER=none "$info"
because 'MESA_GL_VERSION_OVERRIDE=4.5COMPAT' MESA_GL_VERSION_OVERRIDE=4.5COMPAT "$info" --try core:3.3
because 'MESA_GLES_VERSION_OVERRIDE=2.0' MESA_GLES_VERSION_OVERRIDE=2.0 "$info" --try gles:3.0

because 'EGLCTX_DEVICE=nvidia' EGLCTX_DEVICE=nvidia "$info"
because 'EGLCTX_DEVICE=31' EGLCTX_DEVICE=31 "$info"
because 'EGLCTX_DEVICE=software' EGLCTX_DEVICE=software "$info" --require hardware
because 'EGLCTX_EGL_LIBRARY=/none.so' EGLCTX_EGL_LIBRARY=/none.so "$info"
because 'EGLCTX_EGL_LIBRARY=/none.so' EGLCTX_EGL_LIBRARY=/none.so "$info" --list-devices
because 'DISPLAY is not set.*EGLCTX_PLATFORM=x11' EGLCTX_PLATFORM=x11 "$info"
because 'EGLCTX_PLATFORM=surfaceless' EGLCTX_PLATFORM=surfaceless "$info" --surface window

for word in auto ' Default' ANY ''; do
    expect 0 'version: core:' env EGLCTX_{PLATFORM,DEVICE,EGL_LIBRARY}="$word" "$info"
    expect 0 'version: core:' "$info" --platform "$word" --device "$word" --egl "${word# }"
done
for word in 1 on TRUE yes; do expect 0 '^eglctx: ' env EGLCTX_LOG=$word "$info"; done
for word in 0 off False no ''; do
    [ -z "$(EGLCTX_LOG=$word "$info" 2>&1 >/dev/null)" ] || fail "EGLCTX_LOG=$word printed"
done

# WSL, simulated: Mesa's software device, under the name of a GPU.
export force_gl_renderer='D3D12 (Some GPU)'
"$info" --json --list-devices | jq -e '.devices[-1].software == false' >/dev/null || fail "WSL's GPU is software"
index=$("$info" --json --platform device --require hardware | jq -er .context.device)
expect 0 'flags: hardware' "$info" --device "$index"
