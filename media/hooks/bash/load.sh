# Adds the hooks to this shell. The caller sets __bt_nonce, __bt_setup and __bt_trap, hides the
# trace of `set -x`, and gives the terminal as descriptor 3.

__bt_bin=$BACKTRAIL_CONSOLE/bin __bt_loaded=1
# In Git Bash, the colon of C:\ would split PATH.
[[ $__bt_bin != ?:* ]] || __bt_bin=$(cygpath -u "$__bt_bin")
[[ ${BACKTRAIL_SKIP-} != exec ]] || builtin unalias exec backtrail

# The user's aliases must not change how our functions are read.
builtin shopt -q expand_aliases && __bt_aliases=-s || __bt_aliases=-u
builtin shopt -u expand_aliases
builtin source "${BASH_SOURCE[0]%/*}/marks.sh"
builtin source "${BASH_SOURCE[0]%/*}/install.sh"
builtin source "${BASH_SOURCE[0]%/*}/commands.sh"
builtin source "${BASH_SOURCE[0]%/*}/edited-line.sh"
builtin source "${BASH_SOURCE[0]%/*}/../next-shell.sh"
builtin source "${BASH_SOURCE[0]%/*}/../history-alias.sh"
builtin complete -p backtrail >/dev/null || builtin source "${BASH_SOURCE[0]%/*}/completion.sh"
builtin shopt "$__bt_aliases" expand_aliases

builtin eval "$__bt_setup" 2>&3
builtin unset __bt_setup __bt_rc __bt_aliases BACKTRAIL_SKIP
# Last on PATH whatever the rc files did, so that the user's own commands win.
PATH=${PATH-}: && PATH=${PATH//":$__bt_bin:"/:}$__bt_bin
__bt_install >&3
