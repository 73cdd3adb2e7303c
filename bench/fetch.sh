#!/usr/bin/env bash
# Fetches the files of bench/sources.tsv, unpacks and cuts them, and verifies their checksums.
set -euo pipefail
export LC_ALL=C

usage() {
	cat <<'END'
Usage: bench/fetch.sh FOLDER

Fills FOLDER with the benchmark files, some 350 MB, and keeps those that are
already right. FOLDER/messages gets the files for flushed streams and messages:
the wide set's text, logs, tables, JSON and XML of 100 KiB or more, cut to 1 MiB.

SOURCES names another list, and SERVER a mirror of https://github.com.
Needs curl, gzip, bzip2 and unzip.
END
}

case $#:${1-} in
1:-h | 1:--help) usage && exit ;;
1:[!-]*) folder=$1 ;;
*) usage >&2 && exit 1 ;;
esac

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

sha256() { if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d' ' -f1; }

# escape PATH writes every byte but the slashes as %XX, as paths may hold spaces and other scripts.
escape() { printf %s "$1" | od -An -v -tx1 | tr -d ' \n' | sed 's/../%&/g; s|%2f|/|g'; }

# largest_member ZIP prints the name of its largest file, as a pattern for unzip.
largest_member() { unzip -qql "$1" | sort -nr | sed -nE '1{s/^( *[^ ]+){3} +//; s/[][*?\\]/\\&/g; p;}'; }

# unpack HOW FILE writes what the file holds.
unpack() {
	case $1 in
	none) cat "$2" ;;
	gz) gzip -dc <"$2" ;;
	bz2) bzip2 -dc <"$2" ;;
	zip) unzip -p "$2" "$(largest_member "$2")" ;;
	"zip "*) unzip -p "$2" "${1#zip }" -x '__MACOSX/*' 2>/dev/null ;;
	*) return 1 ;;
	esac
}

# fetch puts the current line's file in place, or prints why it cannot and fails.
fetch() {
	curl -fsSL --retry 2 -o "$work/source" "${SERVER:-https://github.com}/$repository/raw/$commit/$(escape "$path")" ||
		{ echo "could not be fetched" && return 1; }
	unpack "$how" "$work/source" >"$work/unpacked" || { echo "could not be unpacked" && return 1; }
	head -c "$bytes" "$work/unpacked" >"$work/cut"
	[ "$(sha256 <"$work/cut")" = "$sum" ] || { echo "has the wrong checksum" && return 1; }
	mkdir -p "$(dirname "$folder/$file")" && mv "$work/cut" "$folder/$file"
}

failures=0
mkdir -p "$folder/messages"
while IFS=$'\t' read -r file bytes sum repository commit path how _ <&3; do
	case $file in "" | "#"*) continue ;; esac
	if [ -f "$folder/$file" ] && [ "$(sha256 <"$folder/$file")" = "$sum" ]; then
		echo "$file is there"
	elif [[ $how == manual:* ]]; then
		echo "$file is left out: to make it from $repository/$path,${how#manual:}"
		continue
	elif reason=$(fetch); then
		echo "$file was fetched"
	else
		echo "fetch.sh: $file $reason" >&2
		failures=$((failures + 1))
		continue
	fi
	if [[ $file =~ ^wide/.*/(text|log|table|json|xml)- ]] && ((bytes >= 100 * 1024)); then
		head -c $((1024 * 1024)) "$folder/$file" >"$folder/messages/${file##*/}"
	fi
done 3<"${SOURCES:-$(dirname "$0")/sources.tsv}"
((failures == 0)) || { echo "fetch.sh: $failures files are missing" >&2 && exit 1; }
