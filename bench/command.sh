#!/usr/bin/env bash
# Times the aifvzip command beside gzip and zstd, on one large input and on many small files, and measures its memory on a pipe.
set -euo pipefail
export LC_ALL=C

usage() {
	cat <<'END'
Usage: bench/command.sh [-s MIB] [-n RUNS] [-p "MIB..."] [-f FILES] [-T | -S | -M] FILE|FOLDER...

Joins the files, over and over, into one input. Prints the size and the best
wall time of each compressor on it. Then cuts small files from it and times -r
on them, beside gzip. Then prints aifvzip's peak memory on a pipe. Every round
trip is checked.

  -s MIB       size of the input (300)
  -n RUNS      runs of which the best counts (5)
  -p "MIB..."  sizes to send through the pipe ("500 5120")
  -f FILES     number of small files, of 4 KiB each (2000)
  -T           the large input only
  -S           the small files only
  -M           memory only

AIFVZIP names a built program; by default this checkout is built. The input and
one compressed copy go under TMPDIR. Needs bash 5, and GNU time for memory.
END
}

fail() {
	echo "command.sh: $*" >&2
	exit 1
}

mib=$((1024 * 1024))
input_mib=300 runs=5 pipe_mibs="500 5120" small_files=2000 parts="times small_files memory"
while getopts s:n:p:f:TSMh flag; do
	case $flag in
	s) input_mib=$OPTARG ;;
	n) runs=$OPTARG ;;
	p) pipe_mibs=$OPTARG ;;
	f) small_files=$OPTARG ;;
	T) parts="times" ;;
	S) parts=small_files ;;
	M) parts=memory ;;
	h) usage && exit ;;
	*) usage >&2 && exit 1 ;;
	esac
done
shift $((OPTIND - 1))
(($# > 0)) || { usage >&2 && exit 1; }
for number in "$input_mib" "$runs" "$small_files" $pipe_mibs; do
	[[ $number =~ ^[1-9][0-9]*$ ]] || fail "-s, -n, -p and -f take whole numbers above 0, not '$number'"
done
[[ ${EPOCHREALTIME-} ]] || fail "needs bash 5 or later"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

aifvzip=${AIFVZIP:-$work/aifvzip}
[[ ${AIFVZIP-} ]] || go build -C "$(dirname "$0")/.." -o "$aifvzip" ./cmd/aifvzip

find -H "$@" -type f -print0 | sort -z | xargs -0 cat -- >"$work/files"
files_size=$(($(wc -c <"$work/files")))
((files_size > 0)) || fail "the files hold no data"

# generate BYTES writes the files, repeated and cut to that length.
generate() {
	local left=$1
	for (( ; left >= files_size; left -= files_size)); do
		cat "$work/files"
	done
	((left == 0)) || head -c "$left" "$work/files"
}

# best FILE COMMAND... prints the shortest wall time, in microseconds, of
# COMMAND reading FILE. The output is dropped, so that no disk is timed.
best() {
	local file=$1 shortest=0 run start took
	shift
	for ((run = 0; run < runs; run++)); do
		start=${EPOCHREALTIME/./}
		"$@" <"$file" >/dev/null || fail "$* failed"
		took=$((${EPOCHREALTIME/./} - start))
		if ((run == 0 || took < shortest)); then shortest=$took; fi
	done
	echo "$shortest"
}

# row PROGRAM FLAG... prints one line of the table of times.
row() {
	local label="${1##*/} ${*:2}" packing unpacking
	command -v "$1" >/dev/null || { echo "| $label | not installed | | | | | |" && return; }
	set -- "$@" -q # or zstd warns that it decompresses on one thread
	"$@" <"$work/input" >"$work/packed"
	"$@" -d <"$work/packed" | cmp -s - "$work/input" || fail "$label does not round-trip"
	packing=$(best "$work/input" "$@")
	unpacking=$(best "$work/packed" "$@" -d)
	awk -v label="$label" -v size="$(wc -c <"$work/packed")" -v whole=$((input_mib * mib)) \
		-v c="$packing" -v d="$unpacking" 'BEGIN {
		printf "| %-16s | %10.0f | %7.2f%% | %10.3f | %5.0f | %12.3f | %5.0f |\n",
			label, size, 100 * size / whole, c / 1e6, whole / c, d / 1e6, whole / d
	}'
}

measure_times() {
	local cores threads
	cores=$(getconf _NPROCESSORS_ONLN)
	generate $((input_mib * mib)) >"$work/input"
	echo "$input_mib MiB made of $files_size bytes of files; best of $runs runs; $cores cores."
	# zstd -3 looks 2 MiB back, and would find the copies in a shorter cycle.
	((files_size > 2 * mib || files_size >= input_mib * mib)) ||
		echo "The files repeat within 2 MiB, which flatters zstd: give more data."
	echo
	echo "| Command          |      Bytes | Of input | Compress s |  MB/s | Decompress s |  MB/s |"
	echo "|------------------|-----------:|---------:|-----------:|------:|-------------:|------:|"
	row gzip -1
	for threads in $(printf '%s\n' 1 "$cores" | uniq); do
		row zstd -1 -T"$threads"
		row zstd -3 -T"$threads"
		row "$aifvzip" -1 -T"$threads"
		row "$aifvzip" -6 -T"$threads"
	done
	rm "$work/input" "$work/packed"
	echo
}

# measure_small_files replaces a folder of files in place and back. The commands
# take turns, each on a fresh copy that is already on disk.
measure_small_files() {
	local commands=(gzip aifvzip "aifvzip --no-sync") shortest=() run i direction slot start took words
	mkdir "$work/small"
	generate $((small_files * 4096)) | split -b 4096 -a 6 - "$work/small/"
	for ((run = 0; run < runs; run++)); do
		for i in "${!commands[@]}"; do
			read -ra words <<<"${commands[i]}"
			[[ ${words[0]} == gzip ]] || words[0]=$aifvzip
			cp -R "$work/small" "$work/copy-$run-$i"
			slot=$((2 * i))
			for direction in -r -dr; do
				sync
				start=${EPOCHREALTIME/./}
				"${words[@]}" "$direction" "$work/copy-$run-$i" || fail "${commands[i]} $direction failed"
				took=$((${EPOCHREALTIME/./} - start))
				if ((run == 0 || took < shortest[slot])); then shortest[slot]=$took; fi
				slot=$((slot + 1))
			done
			diff -r "$work/small" "$work/copy-$run-$i" >&2 || fail "${commands[i]} does not round-trip"
		done
	done
	rm -r "$work/small" "$work"/copy-*

	echo "$small_files files of 4 KiB, replaced in place; best of $runs runs."
	echo
	echo "| Command           |  -r, s | ÷ gzip | -dr, s | ÷ gzip |"
	echo "|-------------------|-------:|-------:|-------:|-------:|"
	for i in "${!commands[@]}"; do
		awk -v label="${commands[i]}" -v c="${shortest[2 * i]}" -v d="${shortest[2 * i + 1]}" \
			-v gzip_c="${shortest[0]}" -v gzip_d="${shortest[1]}" 'BEGIN {
			printf "| %-17s | %6.3f | %6.2f | %6.3f | %6.2f |\n", label, c / 1e6, c / gzip_c, d / 1e6, d / gzip_d
		}'
	done
	echo
}

measure_memory() {
	local gnu_time size listed restored lister
	gnu_time=$(type -P gtime || type -P time) || fail "measuring memory needs GNU time"
	mkfifo "$work/copy"
	echo "Peak resident memory of aifvzip -T2 | aifvzip -d -T2, in MiB."
	echo
	echo "| Pipe, MiB | Size by -l, bytes | Compress | Decompress |"
	echo "|----------:|------------------:|---------:|-----------:|"
	for size in $pipe_mibs; do
		"$aifvzip" -lq <"$work/copy" >"$work/listed" &
		lister=$!
		restored=$(generate $((size * mib)) |
			"$gnu_time" -f %M -o "$work/packing" "$aifvzip" -T2 | tee "$work/copy" |
			"$gnu_time" -f %M -o "$work/unpacking" "$aifvzip" -d -T2 | cksum)
		wait "$lister"
		[[ $restored == "$(generate $((size * mib)) | cksum)" ]] || fail "$size MiB does not round-trip"
		read -r _ listed _ <"$work/listed"
		((listed == size * mib)) || fail "-l gives $listed bytes for $size MiB"
		awk -v size="$size" -v listed="$listed" -v c="$(<"$work/packing")" -v d="$(<"$work/unpacking")" \
			'BEGIN { printf "| %9d | %17s | %8.1f | %10.1f |\n", size, listed, c / 1024, d / 1024 }'
	done
}

for part in $parts; do "measure_$part"; done
