#!/usr/bin/env bash
# Usage: causes.sh EGLCTX_INFO
# Broken installations and stale settings: the first line gives the true cause.
# shellcheck source=tests/scripts/lib.sh
. "$(dirname "$0")/lib.sh"
info=$1
cd "$TEST_SCRATCH"

# because PATTERN [VARIABLE=VALUE]... COMMAND...: it fails so, and advises no installing.
because() {
    local pattern=$1 output
    shift
    if output=$(env "$@" 2>&1); then fail "$* worked"; fi
    grep -Eq -- "^eglctx-info: .*$pattern" <<<"$output" || fail "$* did not lead with /$pattern/: $output"
    if grep -E '\binstall\b' <<<"$output"; then fail "$* advises installing"; fi
}

# shadow FOLDER SONAME [CC_OPTION]...: a library of that name with nothing in it.
shadow() {
    mkdir "$1"
    cc -shared -xc /dev/null -o "$1/$2" "-Wl,-soname,$2" "${@:3}"
}

echo 'GLIBCXX_3.4 { global: *; };' >versions
shadow conda libstdc++.so.6 -Wl,--version-script=versions
because "GLIBCXX.*$PWD/conda/libstdc\+\+.so.6 shadows the system's /" LD_LIBRARY_PATH="$PWD/conda" "$info"
for library in libexpat.so.1 libdrm.so.2 libglapi.so.0 libGLdispatch.so.0; do
    shadow "old-$library" $library
    because "undefined symbol.*$PWD/old-$library/$library shadows" LD_BIND_NOW=1 \
        LD_LIBRARY_PATH="$PWD/old-$library" "$info"
done
because 'libdrm.so.2 shadows' LD_BIND_NOW=1 LD_LIBRARY_PATH="$PWD/old-libdrm.so.2" "$info" --list-devices
mkdir cut && : >cut/libelf.so.1
because "file too short.*$PWD/cut/libelf.so.1 shadows" LD_LIBRARY_PATH="$PWD/cut" "$info"

mkdir vendors
echo '{"file_format_version": "1.0.0", "ICD": {"library_path": "libEGL_gone.so.0"}}' >vendors/10_gone.json
because 'libEGL_gone.so.0 does not load .*__EGL_VENDOR_LIBRARY_DIRS=' __EGL_VENDOR_LIBRARY_DIRS="$PWD/vendors" "$info"
because 'software rasteriser.*libEGL_gone.so.0 does not load.*LIBGL_ALWAYS_SOFTWARE=1' \
    __EGL_VENDOR_LIBRARY_DIRS="$PWD/vendors:$__EGL_VENDOR_LIBRARY_DIRS" "$info" --require hardware
because '__EGL_VENDOR_LIBRARY_FILENAMES=/none' __EGL_VENDOR_LIBRARY_FILENAMES=/none "$info"
because 'LIBGL_DRIVERS_PATH=/none' LIBGL_DRIVERS_PATH=/none "$info"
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
# A variable that the request overrides, or that cannot cause the failure, is not named.
because '/none.so[^=]*$' EGLCTX_EGL_LIBRARY=/other.so EGLCTX_DEVICE=0 GALLIUM_DRIVER=none "$info" --egl /none.so

mkdir half mixed
cp "$TEST_ANGLE" half
because "cannot load $PWD/half/libGLESv2.so.*one folder" "$info" --egl "$PWD/half/libEGL.so"
expect 0 'version: core:' "$info" --egl "$PWD/half/libEGL.so" --egl system
cp "$TEST_ANGLE" mixed
cp conda/libstdc++.so.6 mixed/libGLESv2.so
because "libGLESv2.so is not ANGLE's" "$info" --egl "$PWD/mixed/libEGL.so"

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
