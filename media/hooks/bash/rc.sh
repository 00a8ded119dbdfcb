# The rc file of a console's bash: reads the user's own files, then adds the hooks.
# A shell that `backtrail init` brings in reads load.sh alone.
# All of this folder is bash 3.2 syntax, for macOS, and safe under `set -u`.

__bt_nonce=$BACKTRAIL_NONCE __bt_setup=${BACKTRAIL_SETUP-} __bt_rc=$BACKTRAIL_RC
unset BACKTRAIL_NONCE BACKTRAIL_SETUP BACKTRAIL_RC
builtin printf '\e]633;P;BacktrailShell;%s;%s\a' $$ "$__bt_nonce" >&2

# `backtrail init` in an rc file has nothing to do here, and must not cost a process.
backtrail() { [[ ${1-} == init && -z ${__bt_loaded-} ]] || __bt_backtrail "$@"; }
__bt_backtrail() { builtin command backtrail "$@"; }
[[ ${BACKTRAIL_SKIP-} != exec ]] || builtin source "${BASH_SOURCE[0]%/*}/../skip-exec.sh"

if [[ $__bt_rc == :login ]]; then
  # A real login shell ignores --rcfile, so this one does what a login shell would.
  logout() { builtin exit "$@"; }
  trap '[[ ! -r ~/.bash_logout ]] || . ~/.bash_logout' EXIT
  [[ ! -r /etc/profile ]] || . /etc/profile
  for __bt_rc in ~/.bash_profile ~/.bash_login ~/.profile ''; do [[ ! -r $__bt_rc ]] || break; done
fi
[[ ! -r $__bt_rc ]] || . "$__bt_rc"

{
  # Only the top level can see the user's DEBUG trap.
  __bt_trap=$(builtin trap -p DEBUG)
  builtin source "${BASH_SOURCE[0]%/*}/load.sh"
  [[ -z $__bt_trap ]] || builtin trap -- "$__bt_trap" DEBUG
} 3>&2 2>/dev/null
