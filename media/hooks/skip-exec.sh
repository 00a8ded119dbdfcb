# For bash and zsh, while they read an rc file that has `exec backtrail shell`, which would start
# consoles without end. The line becomes an `exec` of nothing, and then a call of __bt_unless_shell.

__bt_unless_shell() { [[ ${1-} == shell ]] || \backtrail "$@"; }
alias exec='exec ' backtrail='${__bt_nothing-} && __bt_unless_shell'
