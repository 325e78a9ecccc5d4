#!/bin/sh
# Boots Debian's s390x kernel with one PCI function and no network, and shows its console:
# boot.sh FOLDER, which holds the unpacked packages of the kernel and of busybox.
set -eu
packages=$1 tree=$1.tree
rm -rf "$tree"
mkdir -p "$tree/bin" "$tree/proc" "$tree/sys" "$tree/dev"
cp "$(find "$packages" -type f -path '*/bin/busybox')" packaging/zpcie-collect "$tree/bin"
cp tests/linux-on-z/init "$tree"
modules=$tree/lib/modules/$(basename "$packages"/lib/modules/*)
mkdir -p "$modules"
find "$packages/lib/modules" \( -name 'virtio*.ko' -o -name '*failover.ko' \) -exec cp {} "$modules" \;
(cd "$tree" && find . | cpio --quiet -o -H newc) > "$tree.cpio"
timeout 280 qemu-system-s390x -nodefaults -nographic -no-reboot -m 512 -cpu max -serial stdio \
    -kernel "$packages"/boot/vmlinuz-* -initrd "$tree.cpio" -append 'quiet panic=-1' \
    -device zpci,uid=1,fid=0x120,target=card \
    -device virtio-net-pci,id=card,speed=25000,duplex=full,romfile= < /dev/null
