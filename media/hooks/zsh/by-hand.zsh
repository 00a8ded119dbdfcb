# Where a system-wide zshenv sets ZDOTDIR, no file of ours would be read. So zsh starts with no rc
# files, the relay types a line that reads this one, and it reads them as zsh would have.

print -n '\e[A\r\e[J'
unset BACKTRAIL_START
[[ -n $PS1 ]] || PS1='%m%# '
setopt rcs zle no_hist_ignore_space
source ${0:h}/load.zsh

if [[ -r ${ZDOTDIR:-$HOME}/.zshenv ]]; then source "${ZDOTDIR:-$HOME}/.zshenv"; fi
for __bt_file in zprofile zshrc zlogin; do
  [[ $__bt_file == zshrc || -o login ]] || continue
  if [[ -o rcs && -o global_rcs && -r $BACKTRAIL_ETC/$__bt_file ]]; then source "$BACKTRAIL_ETC/$__bt_file"; fi
  if [[ -o rcs && -r ${ZDOTDIR:-$HOME}/.$__bt_file ]]; then source "${ZDOTDIR:-$HOME}/.$__bt_file"; fi
done
unset __bt_file BACKTRAIL_ETC
[[ ! -r ${HISTFILE-} ]] || builtin fc -R
