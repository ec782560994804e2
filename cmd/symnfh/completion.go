package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/text"
)

// A shell's script has the table of cases in the middle. Each case sets the
// words to offer, from the command, the previous word and the current one.
const (
	bashScript = `_symnfh() {
  local current=${COMP_WORDS[COMP_CWORD]} offer=
  case "$COMP_CWORD:${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD-1]}:$current" in
%s  esac
  COMPREPLY=($(compgen -W "$offer" -- "$current"))
}
complete -o default -F _symnfh symnfh
`
	zshScript = `#compdef symnfh
_symnfh() {
  local offer=
  case "$((CURRENT-1)):${words[2]}:${words[CURRENT-1]}:${words[CURRENT]}" in
%s  esac
  compadd -- ${=offer} || _files
}
if [ "${funcstack[1]}" = _symnfh ]; then _symnfh "$@"; else compdef _symnfh symnfh; fi
`
)

func completionCommand() command {
	return command{
		name: "completion", operandNames: "bash|zsh", least: 1, most: 1,
		summary: "Print a script that completes commands and flags.",
		example: "completion bash > ~/.local/share/bash-completion/completions/symnfh",
		run:     (*call).completion,
	}
}

func (c *call) completion() (status, error) {
	script := map[string]string{"bash": bashScript, "zsh": zshScript}[c.operands[0]]
	if script == "" {
		return 0, fmt.Errorf("completion is for bash or zsh, not %s", text.Quote(c.operands[0]))
	}
	var cases strings.Builder
	offer := func(pattern string, words ...string) {
		fmt.Fprintf(&cases, "    %s) offer='%s' ;;\n", pattern, strings.Join(words, " "))
	}
	var names []string
	for _, cmd := range commands() {
		names = append(names, cmd.name)
	}
	offer("1:*|2:help:*", append(names, "--help", "--version")...)
	for _, cmd := range commands() {
		flags, choices := (&call{command: cmd}).flagSet(), map[string][]string{}
		flags.VisitAll(func(flag *pflag.Flag) {
			if c, ok := flag.Value.(*choice); ok {
				choices[flag.Name] = c.allowed
			}
		})
		for _, name := range slices.Sorted(maps.Keys(choices)) {
			offer("*:"+cmd.name+":--"+name+":*", choices[name]...)
		}
		offer("*:"+cmd.name+":*:-*", append(flagNames(flags), "--help")...)
	}
	offer("2:gen:*|2:bench:*", family.Names()...)
	offer("2:completion:*", "bash", "zsh")
	return statusYes, c.emit(func(w io.Writer) error {
		_, err := fmt.Fprintf(w, script, cases.String())
		return err
	})
}
