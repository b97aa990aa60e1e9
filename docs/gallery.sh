#!/bin/bash
# Draws the pictures of gallery.md at full size, into docs/images of the source tree given.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
bash "$1/tests/manual.sh" "$1" "$1/docs/gallery.md" >gallery.sh
N=240 bash -e gallery.sh
for picture in *.png; do
    pngquant --nofs --strip --force --output "$1/docs/images/$picture" 64 "$picture"
done
