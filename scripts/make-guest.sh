#!/usr/bin/env bash
# Puts Debian's kernel in the cache, with an initramfs for the DRM tests' QEMU guest.
set -euo pipefail
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

target=$cache/guest-$(cksum <"$root/tests/beds/guest-init.sh" | cut -d' ' -f1)
[ -d "$target" ] && exit
can_install || { echo "The guest's kernel cannot be fetched without apt and root." >&2 && exit 1; }
mkdir -p "$cache"
work=$(mktemp -d "$cache/download.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

update_package_lists
package=$(apt-cache depends linux-image-amd64 | awk '/Depends:/ && !found++ { print $2 }')
download_packages "$package"
dpkg-deb -x ./*.deb kernel
version=$(basename kernel/lib/modules/*)
PATH=$PATH:/sbin
depmod -b kernel "$version"

mkdir -p initramfs/{bin,modules} guest
cp /bin/busybox initramfs/bin/
install -m 755 "$root/tests/beds/guest-init.sh" initramfs/init
modprobe -d kernel -S "$version" --show-depends -a virtio_pci 9pnet_virtio 9p overlay virtio_gpu vgem |
    awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r module; do
    cp "$module" initramfs/modules/
    basename "$module" >>initramfs/modules/order
done
(cd initramfs && find . | cpio --quiet -o -H newc) >guest/initramfs
cp "kernel/boot/vmlinuz-$version" guest/kernel
mv guest "$target"
