#!/usr/bin/env bash
# Times this checkout against a released commit. Both are linked into one program, so they take turns in one run.
set -euo pipefail

usage() {
	cat <<'END'
Usage: bench/release.sh COMMIT [FLAG]... [FILE|FOLDER]...

Runs bench with more coders, which are built from COMMIT: release, release-1,
release-7, release-9 and release-nofilters. The flags are those
of bench. Unless the first is -c or -r, it prints the ratios of the default, of
level 1 and of NoFilters to the release's, with and without AVX-512.
END
}

case ${1-} in
-h | --help) usage && exit ;;
"" | -*) usage >&2 && exit 1 ;;
esac
commit=$1
shift
case ${1-} in
-c* | -r* | --coders* | --ratios*) ;;
*) set -- -r aifv:release,aifv-1:release-1,aifv-nofilters:release-nofilters --without-avx512 "$@" ;;
esac

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The release becomes a module of another name, so that one program can import both.
module=github.com/aifvzip/aifvzip
mkdir "$work/release"
git -C "$root" archive -o "$work/release.tar" "$commit"
tar -xf "$work/release.tar" -C "$work/release"
find "$work/release" \( -name '*.go' -o -name go.mod \) -exec sed -i.old "s|$module|example.com/release|" {} +
cp "$root/go.mod" "$root/go.sum" "$work"
go mod edit -require example.com/release@v0.0.0 -replace "example.com/release=$work/release" "$work/go.mod"

cat >"$work/release.go" <<'END'
package main

import "example.com/release/aifv"

func init() {
	add := func(name, label string, options aifv.WriterOptions) {
		allCoders = append(allCoders, &coder{name: name, label: label, open: func([]byte) (coderFuncs, error) {
			return coderFuncs{
				encode: func(dst, src []byte) ([]byte, error) { return aifv.Encode(dst, src, &options) },
				decode: func(dst, src []byte, _ int) ([]byte, error) { return aifv.Decode(dst, src, nil) },
			}, nil
		}})
	}
	add("release", "release", aifv.WriterOptions{})
	add("release-1", "release, level 1", aifv.WriterOptions{Level: 1})
	add("release-7", "release, level 7", aifv.WriterOptions{Level: 7})
	add("release-9", "release, level 9", aifv.WriterOptions{Level: 9})
	add("release-nofilters", "release, codes alone", aifv.WriterOptions{NoFilters: true, BlockSize: blockSize})
}
END
printf '{"Replace": {"%s": "%s"}}\n' "$root/bench/release.go" "$work/release.go" >"$work/overlay.json"
go build -C "$root" -trimpath -modfile "$work/go.mod" -overlay "$work/overlay.json" -o "$work/bench" ./bench
"$work/bench" "$@"
