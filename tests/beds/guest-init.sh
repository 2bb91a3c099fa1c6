#!/bin/busybox sh
# shellcheck shell=dash disable=SC2154
# The guest's first process. It runs $scratch/job, named on the kernel's command line, in the host's
# own root, which it sees read-only.
/bin/busybox --install -s /bin
while read -r module; do insmod "/modules/$module"; done </modules/order
mkdir /host
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,cache=loose,ro root /host
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 scratch "/host$scratch"
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs dev /host/dev
chroot /host /bin/bash "$scratch/job"
echo $? >"/host$scratch/status"
poweroff -f
