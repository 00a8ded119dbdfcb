# Adds the hooks to this shell, which takes effect at its first prompt.

typeset -g __bt_nonce=$BACKTRAIL_NONCE __bt_setup=${BACKTRAIL_SETUP-} __bt_bin=$BACKTRAIL_CONSOLE/bin
typeset -g __bt_hooks=${${(%):-%x}:h}
builtin unset BACKTRAIL_NONCE BACKTRAIL_SETUP

# No alias or option of the user's may change what these files mean.
() {
  builtin emulate -L zsh -o no_aliases
  builtin source $__bt_hooks/marks.zsh
  builtin source $__bt_hooks/commands.zsh
  builtin source $__bt_hooks/../next-shell.sh
  builtin source $__bt_hooks/../history-alias.sh
  (( $+functions[backtrail] )) || functions[backtrail]='__bt_backtrail "$@"'
}
[[ ${BACKTRAIL_SKIP-} != exec ]] || builtin source $__bt_hooks/../skip-exec.sh
[[ ${BACKTRAIL_SKIP-} != rc ]] || builtin unsetopt rcs
__bt_mark "P;BacktrailShell;$$"

# This runs just before the first prompt, even if an rc file replaces precmd_functions.
builtin zmodload zsh/sched && builtin sched +0 '{ __bt_start } 3>&2 2>/dev/null'
