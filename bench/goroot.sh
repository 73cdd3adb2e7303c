#!/usr/bin/env bash
# Compresses a tar of the Go installation with aifvzip, gzip, pigz, zstd and xz.
set -euo pipefail
export LC_ALL=C

usage() {
	cat <<'END'
Usage: bench/goroot.sh [-n RUNS] [-t "THREADS..."] [-d FOLDER] ["COMMAND FLAG..."]...

Makes a tar of the Go installation, and prints a Markdown table of each command's
size, best wall time and peak memory on it. Every round trip is checked.
The commands are aifvzip at levels 1, 6, 7 and 9, gzip -6, pigz -6, zstd -3,
zstd -19 and xz -6, unless others are given. One that is not installed is skipped.

  -n RUNS          runs of which the best counts (3); none is repeated after 10 s
  -t "THREADS..."  thread counts to try ("1 2"); gzip has only one
  -d FOLDER        the folder to archive instead

AIFVZIP names a built program; by default this checkout is built. The tar and one
compressed copy go under TMPDIR. Needs bash 5, GNU tar and GNU time.
END
}

fail() {
	echo "goroot.sh: $*" >&2
	exit 1
}

runs=3 thread_counts="1 2" folder=
while getopts n:t:d:h flag; do
	case $flag in
	n) runs=$OPTARG ;;
	t) thread_counts=$OPTARG ;;
	d) folder=$OPTARG ;;
	h) usage && exit ;;
	*) usage >&2 && exit 1 ;;
	esac
done
shift $((OPTIND - 1))
(($# > 0)) || set -- "aifvzip -1" "aifvzip -6" "aifvzip -7" "aifvzip -9" "gzip -6" "pigz -6" "zstd -3" "zstd -19" "xz -6"
for number in "$runs" $thread_counts; do
	[[ $number =~ ^[1-9][0-9]*$ ]] || fail "-n and -t take whole numbers above 0, not '$number'"
done
[[ ${EPOCHREALTIME-} ]] || fail "needs bash 5 or later"
gnu_time=$(type -P gtime || type -P time) || fail "needs GNU time"
gnu_tar=$(type -P gtar || type -P tar) || fail "needs GNU tar"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

aifvzip=${AIFVZIP:-$work/aifvzip}
[[ ${AIFVZIP-} ]] || go build -C "$(dirname "$0")/.." -o "$aifvzip" ./cmd/aifvzip

# A fixed order, time and owner give the same tar from the same files anywhere.
about=${folder:-$(go version | cut -d' ' -f3-)}
"$gnu_tar" -C "${folder:-$(go env GOROOT)}" --format=gnu --sort=name --mtime=@0 \
	--owner=0 --group=0 --numeric-owner --mode=u=rwX,go=rX -cf "$work/tar" .
tar_size=$(($(wc -c <"$work/tar")))

# measure INPUT OUTPUT COMMAND... prints the shortest wall time in microseconds and
# the peak resident memory in KiB. Only the first run's output is kept.
measure() {
	local input=$1 output=$2 shortest=0 spent=0 run start took
	shift 2
	for ((run = 0; run < runs && spent < 10000000; run++)); do
		start=${EPOCHREALTIME/./}
		"$gnu_time" -f %M -o "$work/memory" "$@" <"$input" >"$output" || fail "$* failed"
		took=$((${EPOCHREALTIME/./} - start))
		if ((run == 0 || took < shortest)); then shortest=$took; fi
		spent=$((spent + took)) output=/dev/null
	done
	echo "$shortest $(<"$work/memory")"
}

# row THREADS NAME FLAG... prints one line of the table.
row() {
	local threads=$1 label="${*:2}" command=("${@:2}") compressing decompressing
	case $2 in
	gzip) ((threads == 1)) || return 0 ;;
	pigz) command+=(-p "$threads") ;;
	# With -T1, zstd still reads and writes on a second thread.
	zstd) if ((threads == 1)); then command+=(-q --single-thread --no-asyncio); else command+=(-q -T"$threads"); fi ;;
	aifvzip) command[0]=$aifvzip && command+=(-T"$threads") ;;
	*) command+=(-T"$threads") ;;
	esac
	compressing=$(measure "$work/tar" "$work/compressed" "${command[@]}")
	"${command[@]}" -d <"$work/compressed" | cmp -s - "$work/tar" || fail "$label does not round-trip"
	decompressing=$(measure "$work/compressed" /dev/null "${command[@]}" -d)
	echo "$threads $(wc -c <"$work/compressed") $compressing $decompressing" | awk -v label="$label" -v whole="$tar_size" '{
		printf "| %-10s | %7d | %10.0f | %6.2f | %10.2f | %6.1f | %5.0f | %12.2f | %6.0f | %5.0f |\n",
			label, $1, $2, 100 * $2 / whole, $3 / 1e6, whole / $3, $4 / 1024, $5 / 1e6, whole / $5, $6 / 1024
	}'
}

installed=()
for line in "$@"; do
	if [[ ${line%% *} == aifvzip ]] || command -v "${line%% *}" >/dev/null; then
		installed+=("$line")
	else
		echo "goroot.sh: skipping ${line%% *}, which is not installed" >&2
	fi
done

echo "A tar of $about: $tar_size bytes; best of up to $runs runs; $(getconf _NPROCESSORS_ONLN) cores."
printf '%s\n' "${installed[@]%% *}" | sort -u | while read -r name; do
	[[ $name == aifvzip ]] || echo "- $("$name" --version 2>&1 | sed -n '1{s/ *\*\*\* *//g;p;}')"
done
echo
echo "| Command    | Threads |      Bytes | Size % | Compress s |   MB/s |   MiB | Decompress s |   MB/s |   MiB |"
echo "|------------|--------:|-----------:|-------:|-----------:|-------:|------:|-------------:|-------:|------:|"
for threads in $thread_counts; do
	for line in "${installed[@]}"; do
		read -ra words <<<"$line"
		row "$threads" "${words[@]}"
	done
done
