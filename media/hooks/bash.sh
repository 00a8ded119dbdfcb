# Backtrail's rc file for bash: reads the user's own files, then adds the marks and the commands.
# Everything here is bash 3.2 syntax, for macOS, and safe under `set -u`.

__bt_nonce=$BACKTRAIL_NONCE __bt_setup=$BACKTRAIL_SETUP __bt_rc=$BACKTRAIL_RC
__bt_bin=$BACKTRAIL_CONSOLE/bin
unset BACKTRAIL_NONCE BACKTRAIL_SETUP BACKTRAIL_RC

if [[ $__bt_rc == :login ]]; then
  # A real login shell ignores --rcfile, so this one does what a login shell would.
  logout() { builtin exit "$@"; }
  trap '[[ ! -r ~/.bash_logout ]] || . ~/.bash_logout' EXIT
  [[ ! -r /etc/profile ]] || . /etc/profile
  for __bt_rc in ~/.bash_profile ~/.bash_login ~/.profile ''; do [[ ! -r $__bt_rc ]] || break; done
fi
[[ ! -r $__bt_rc ]] || . "$__bt_rc"

# The user's aliases must not change how our functions are read.
if builtin shopt -q expand_aliases; then
  builtin shopt -u expand_aliases
  builtin source "${BASH_SOURCE[0]%/*}/bash-marks.sh"
  builtin source "${BASH_SOURCE[0]%/*}/bash-commands.sh"
  builtin shopt -s expand_aliases
else
  builtin source "${BASH_SOURCE[0]%/*}/bash-marks.sh"
  builtin source "${BASH_SOURCE[0]%/*}/bash-commands.sh"
fi

builtin eval "$__bt_setup"
builtin unset __bt_setup __bt_rc

# Only the top level can see the user's DEBUG trap.
__bt_install "$(builtin trap -p DEBUG)"
[[ -z $__bt_trap ]] || builtin trap -- "$__bt_trap" DEBUG
