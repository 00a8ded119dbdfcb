# zsh reads this file alone from here: it puts ZDOTDIR back, so the user's own files run as always.
# Where a system-wide zshenv sets ZDOTDIR, zsh never sees it, and by-hand.zsh takes its place.

typeset -g __bt_hooks=$ZDOTDIR
if [[ -n ${BACKTRAIL_ZDOTDIR-} ]]; then ZDOTDIR=$BACKTRAIL_ZDOTDIR; else unset ZDOTDIR; fi
unset BACKTRAIL_ZDOTDIR

if [[ -n ${BACKTRAIL_NONCE-} ]]; then
  source $__bt_hooks/load.zsh
elif [[ -o interactive && -z ${ZSH_EXECUTION_STRING+set} && -t 0 && -x $BACKTRAIL_CONSOLE/bin/backtrail ]]; then
  # Another shell's rc file has started this one, perhaps in a terminal that is not the console.
  eval "$($BACKTRAIL_CONSOLE/bin/backtrail join-console zsh)"
fi

if [[ -r ${ZDOTDIR:-$HOME}/.zshenv ]]; then source "${ZDOTDIR:-$HOME}/.zshenv"; fi
