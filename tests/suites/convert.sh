#!/usr/bin/env bash
# Makes files in formats that xklt-analyze does not read, and runs the commands that it advises.
# Then it holds the readers of raw video and joined sound against ffmpeg's files.
set -euo pipefail
# shellcheck source=scripts/build.sh
source "$(dirname "$0")/../../scripts/build.sh"
need ffmpeg python3 bzip2 unzip xz-utils zstd

build test xklt-analyze
PATH=$root/build/test/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "convert: $*" >&2
  exit 1
}

encode() { ffmpeg -nostdin -v error "$@"; }

# figure KEY [FLAG...]: of the first signal, as in gain_db.dct.
figure() {
  xklt-analyze --json "${@:2}" | python3 -c '
import functools, json, operator, sys
print(functools.reduce(operator.getitem, sys.argv[1].split("."), json.load(sys.stdin)["signals"][0]))' "$1"
}

# close WHAT VALUE EXPECTED MARGIN
close() {
  python3 -c 'import sys; x, y, margin = map(float, sys.argv[1:]); sys.exit(not abs(x - y) <= margin)' \
    "${@:2}" || fail "$1 gives $2, where $3 is right"
}

# converts FILE FORMAT KEY EXPECTED MARGIN [WHICH]: the refusal names the format, and its first
# command, or the one of this number, gives the figure.
converts() {
  local command
  ! xklt-analyze "$1" >/dev/null 2>refusal || fail "$1 is not refused"
  grep -qE "(it is|its name says) .*$2" refusal || fail "$1 is not named as $2: $(cat refusal)"
  command=$(sed -n "$((${6:-1} + 1))p" refusal)
  [[ $command == *" | xklt-analyze -" ]] || fail "$1 gets no command: $(cat refusal)"
  bash -c "${command% | xklt-analyze -}" </dev/null >converted 2>log || fail "$command: $(tail -n 3 log)"
  close "$1" "$(figure "$3" - < <(cat converted))" "$4" "$5"
}

texture='nullsrc=s=64x48:r=25:d=0.12,format=gray,geq=lum=128+40*sin(X/5+N)*cos(Y/7)+30*random(0)'
encode -f lavfi -i "$texture" -pix_fmt gray -f yuv4mpegpipe video.y4m
encode -i video.y4m -frames:v 1 picture.pgm
encode -f lavfi -i anoisesrc=d=1:c=pink:r=48000:seed=1 sound.wav
picture=$(figure gain_db.dct picture.pgm)
video=$(figure gain_db.dct video.y4m)
sound=$(figure gain_db.dct sound.wav)

for pair in bmp:BMP pam:PAM tiff:TIFF qoi:QOI fits:FITS; do
  encode -i picture.pgm "./it's a: picture.${pair%:*}"
  converts "it's a: picture.${pair%:*}" "${pair#*:}" gain_db.dct "$picture" 1e-6
done
for pair in gif:GIF webp:WebP jp2:JPEG.2000 exr:OpenEXR pbm:PBM avif:AVIF; do
  encode -i picture.pgm "picture.${pair%:*}"
  converts "picture.${pair%:*}" "${pair#*:}" samples $((64 * 48)) 0
done

for format in yuv420p10le gray bgr0; do
  encode -i video.y4m -c:v ffv1 -pix_fmt $format $format.mkv
  converts $format.mkv Matroska gain_db.dct "$video" 0.05
done
for pair in mp4:MP4 avi:AVI flv:Flash wmv:Windows mpg:program ts:transport ivf:IVF ogv:Theora \
  h264:H.264; do
  encode -i video.y4m -pix_fmt yuv420p "video.${pair%:*}"
  converts "video.${pair%:*}" "${pair#*:}" samples $((3 * 64 * 48)) 0
done

encode -i sound.wav -c:a alac sound.m4a
encode -i sound.wav sound.wv
encode -i sound.wav -c:a flac sound.mka
converts sound.m4a M4A gain_db.dct "$sound" 1e-6
converts sound.wv WavPack gain_db.dct "$sound" 1e-6
converts sound.mka Matroska gain_db.dct "$sound" 1e-6 2
for pair in aac:AAC ac3:AC-3; do
  encode -i sound.wav "sound.${pair%:*}"
  converts "sound.${pair%:*}" "${pair#*:}" samples 49000 1500
done

for format in rgb24 bgra uyvy422; do
  encode -i video.y4m -pix_fmt $format -f rawvideo clip_64x48_$format.raw
  converts clip_64x48_$format.raw $format gain_db.dct "$video" 0.05
done

for pair in gzip:gzip bzip2:bzip2 xz:xz zstd:Zstandard; do
  "${pair%:*}" -c picture.pgm >packed
  converts packed "${pair#*:}" gain_db.dct "$picture" 0
done
python3 - <<'END'
import zipfile
header = b"{'descr': '|u1', 'fortran_order': False, 'shape': (48, 64), }".ljust(117) + b"\n"
with zipfile.ZipFile("arrays.npz", "w", zipfile.ZIP_DEFLATED) as archive:
    pixels = open("picture.pgm", "rb").read()[-64 * 48 :]
    archive.writestr("first one.npy", b"\x93NUMPY\1\0\x76\0" + header + pixels)
END
converts arrays.npz NPZ gain_db.dct "$picture" 0
echo "convert: every advised command works"

for format in gray gray12be yuv420p yuv410p yuva420p nv12 yuv422p10le yuv444p16le p010le; do
  encode -i video.y4m -pix_fmt $format -f rawvideo $format.bin
  close "raw $format" "$(figure gain_db.dct $format.bin --size 64x48 --pixel-format $format)" "$video" 0.05
done

encode -i sound.wav -q:a 4 -write_xing 0 unstated.mp3
encode -i sound.wav stated.mp3
encode -i sound.wav first.opus
encode -i sound.wav second.opus
close unstated.mp3 "$(figure samples unstated.mp3)" "$(($(encode -i unstated.mp3 -f u8 - | wc -c)))" 0
close "a joined MP3" "$(cat stated.mp3 stated.mp3 | figure samples -)" 98500 2500
close "a chained Opus file" "$(cat first.opus second.opus | figure samples -)" 96000 0
echo "convert: ffmpeg's raw video and joined sound are read whole"
