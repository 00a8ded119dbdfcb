# zsh reads this file alone from here: it puts ZDOTDIR back, so the user's own files run as always.

typeset -g __bt_nonce=$BACKTRAIL_NONCE __bt_setup=$BACKTRAIL_SETUP __bt_bin=$BACKTRAIL_CONSOLE/bin
typeset -g __bt_hooks=$ZDOTDIR
if [[ -n $BACKTRAIL_RC ]]; then ZDOTDIR=$BACKTRAIL_RC; else unset ZDOTDIR; fi
unset BACKTRAIL_NONCE BACKTRAIL_SETUP BACKTRAIL_RC

# Read now, before any alias or option of the user's can change their meaning.
source $__bt_hooks/marks.zsh
source $__bt_hooks/commands.zsh
unset __bt_hooks

__bt_start() {
  builtin eval "$__bt_setup"
  builtin unset __bt_setup
  __bt_define_commands
  __bt_end
}
# This runs just before the first prompt, even if an rc file replaces precmd_functions.
zmodload zsh/sched && sched +0 __bt_start

if [[ -r ${ZDOTDIR:-$HOME}/.zshenv ]]; then source "${ZDOTDIR:-$HOME}/.zshenv"; fi
