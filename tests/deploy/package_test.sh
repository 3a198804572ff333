#!/usr/bin/env bash
# Builds the Debian package, unpacks it outside the checkout, and runs its demo and its settings.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cpack --config "$1/CPackConfig.cmake" -B "$scratch"
dpkg-deb --field rejig_*.deb Depends | grep -F libgrpc++ | grep -F ca-certificates
dpkg-deb --extract rejig_*.deb root
grep '^After=.*time-sync.target' root/usr/lib/systemd/system/rejigd.service
for notice in '^preact ' '^three ' '^@connectrpc/connect ' 'Copyright .* Google' 'TERMS AND CONDITIONS'; do
  grep -m 1 "$notice" root/usr/share/doc/rejig/notices.txt
done
root/usr/bin/rejigd --config root/etc/rejig/rejigd.conf --data data --create-admin-token root | grep '^rejig_'
root/usr/bin/rejig-demo | grep -F '14 workable steps, impact factor 165'
if ldd root/usr/bin/rejigd | grep libTK; then exit 1; fi
root/usr/bin/rejig import root/usr/share/rejig/examples/plant/door.step -o door.json
ls rejig-files/*.glb
