#!/bin/busybox sh
# shellcheck shell=dash disable=SC2154
# The guest's first process. It runs $scratch/job, named on the kernel's command line, in the host's
# own root. Only what it writes to $scratch reaches the host.
/bin/busybox --install -s /bin
while read -r module; do
    options=
    if [ "$module" = drm_kms_helper.ko ]; then options=fbdev_emulation=$fbdev; fi
    # shellcheck disable=SC2086
    insmod "/modules/$module" $options
done </modules/order
mkdir /shared /changes /host
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,cache=loose,ro root /shared
mount -t tmpfs changes /changes
mkdir /changes/files /changes/work
mount -t overlay -o lowerdir=/shared,upperdir=/changes/files,workdir=/changes/work root /host
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 scratch "/host$scratch"
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs dev /host/dev
mkdir /host/dev/shm
mount -t tmpfs shm /host/dev/shm
mount -t tmpfs run /host/run
ln -s /proc/self/fd /host/dev/fd
chroot /host /bin/bash "$scratch/job"
echo $? >"/host$scratch/status"
poweroff -f
