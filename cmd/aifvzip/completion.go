package main

import (
	"fmt"
	"strings"
)

// completionScript returns the script that teaches bash, zsh or fish the flags.
// Each script offers only compressed files once the command line has a flag that
// reads them, unless no such file fits.
func completionScript(shell string) string {
	var listed []*flagSpec
	for f := range allFlags() {
		if f.help != "" {
			listed = append(listed, f)
		}
	}
	switch shell {
	case "bash":
		return bashCompletion(listed)
	case "zsh":
		return zshCompletion(listed)
	}
	return fishCompletion(listed)
}

// spellings returns the flag's short form, if it has one, and its long form.
func (f *flagSpec) spellings() []string {
	if f.short == "" {
		return []string{"--" + f.long}
	}
	return []string{"-" + f.short, "--" + f.long}
}

// bashScript needs neither the bash-completion package nor anything newer than
// bash 3, which macOS has. Where it leaves COMPREPLY empty, bash offers all files.
const bashScript = `# Completion of aifvzip for bash.
_aifvzip() {
	local cur=$2 prev=$3 word flags=yes reading=
	COMPREPLY=()
	# Bash splits --threads=1 into three words.
	[[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD - 2]}
	[[ $prev == -[!-]?* && $prev != -*[%[3]s]?* ]] && prev=-${prev: -1} # the last of a bundle
	[[ ${1##*/} == aifvzip ]] || reading=yes
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		case $word in
		--) flags= prev= && break ;;
		--dec* | --unc* | --tes* | --lis* | --off* | --len* | --sa*) reading=yes ;;
		-[!-]*) [[ ${word%%%%[%[3]s]*} == *[dtl]* ]] && reading=yes ;;
		esac
	done
	case $prev in
%[1]s	esac
	if [[ $flags && $cur == -* ]]; then
		_aifvzip_words '%[2]s' "$cur"
	elif [[ $reading ]]; then
		while IFS= read -r word; do
			COMPREPLY+=("$word")
		done < <(compgen -f -X '!*.aifv' -- "$cur" && compgen -d -- "$cur")
	fi
}

_aifvzip_words() {
	COMPREPLY=($(compgen -W "$1" -- "$2"))
	compopt +o default +o bashdefault +o filenames 2>/dev/null
	return 0
}

complete -F _aifvzip -o default -o bashdefault -o filenames aifvzip unaifvzip aifvcat
`

func bashCompletion(flags []*flagSpec) string {
	var cases, shortsWithValue strings.Builder
	var words []string
	for _, f := range flags {
		words = append(words, "--"+f.long)
		if f.value == nil {
			continue
		}
		shortsWithValue.WriteString(f.short)
		offer := fmt.Sprintf(`_aifvzip_words '%s' "$cur" && `, strings.Join(f.value.choices, " "))
		if f.value.isFile {
			offer = ""
		}
		fmt.Fprintf(&cases, "\t%s) %sreturn ;;\n", strings.Join(f.spellings(), " | "), offer)
	}
	return fmt.Sprintf(bashScript, cases.String(), strings.Join(words, " "), shortsWithValue.String())
}

// zshScript works both as a file in fpath and when it is sourced.
const zshScript = `#compdef aifvzip unaifvzip aifvcat
# Completion of aifvzip for zsh.
_aifvzip_files() {
	if [[ $service != aifvzip || -n ${opt_args[(I)-(d|t|l|-decompress|-test|-list|-offset|-length|-salvage)]} ]]; then
		_files -g '*.aifv(-.)'
	else
		_files
	fi
}

_aifvzip() {
	_arguments -s -S \
%s		'*:file:_aifvzip_files'
}

if [[ $funcstack[1] == _aifvzip ]]; then
	_aifvzip "$@"
else
	compdef _aifvzip aifvzip unaifvzip aifvcat
fi
`

func zshCompletion(flags []*flagSpec) string {
	var specs strings.Builder
	for _, f := range flags {
		for _, spelling := range f.spellings() {
			// The star lets a flag be repeated. After the name, = and + let the
			// value follow in the same word or in the next.
			argument := ""
			if f.value != nil {
				action := " "
				if f.value.isFile {
					action = "_files"
				} else if len(f.value.choices) > 0 {
					action = "(" + strings.Join(f.value.choices, " ") + ")"
				}
				argument = ":" + f.value.allowed + ":" + action
				if strings.HasPrefix(spelling, "--") {
					spelling += "="
				} else {
					spelling += "+"
				}
			}
			fmt.Fprintf(&specs, "\t\t'*%s[%s]%s' \\\n", spelling, f.help, argument)
		}
	}
	return fmt.Sprintf(zshScript, specs.String())
}

const fishScript = `# Completion of aifvzip for fish.
function __aifvzip_reading
    test (string replace -r '.*/' '' -- (commandline -opc)[1]) != aifvzip
    or __fish_contains_opt -s d -s t -s l decompress test list offset length salvage
end

function __aifvzip_compressed
    set -l names (complete -C "__aifvzip_any_file "(commandline -ct))
    string match -q -- '*.aifv' $names; and string match -r -- '.*(?:\.aifv|/)$' $names
    or string join \n -- $names
end

for name in aifvzip unaifvzip aifvcat
    complete -c $name -e
    complete -c $name -n __aifvzip_reading -f -a '(__aifvzip_compressed)'
%send
`

func fishCompletion(flags []*flagSpec) string {
	var lines strings.Builder
	for _, f := range flags {
		lines.WriteString("    complete -c $name")
		if f.short != "" {
			lines.WriteString(" -s " + f.short)
		}
		lines.WriteString(" -l " + f.long)
		switch {
		case f.value == nil:
		case f.value.isFile:
			lines.WriteString(" -r -F")
		default:
			fmt.Fprintf(&lines, " -x -a '%s'", strings.Join(f.value.choices, " "))
		}
		fmt.Fprintf(&lines, " -d '%s'\n", f.help)
	}
	return fmt.Sprintf(fishScript, lines.String())
}
