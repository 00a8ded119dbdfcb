# For bash and zsh: a shell that the user starts from this one, with `exec` or by name, gets hooks too.
# Stand-in functions do that for one command only, since a function `exec` would break `exec 3>file`.

__bt_stand_in=

# Sets __bt_stand_in to the function that the command line $1 needs, if any.
__bt_choose_stand_in() {
  __bt_stand_in=
  case $1 in
    *[\<\>\;\&\|]*) return 1 ;;
    'exec '* | 'omz reload' | 'omz update') __bt_stand_in=exec ;;
    *) case ${1%% *} in bash | zsh | fish | pwsh | nu) __bt_stand_in=${1%% *} ;; esac ;;
  esac
  [[ -n $__bt_stand_in ]] && ! builtin typeset -f "$__bt_stand_in" >/dev/null || {
    __bt_stand_in=
    return 1
  }
}

__bt_define_stand_in() {
  __bt_choose_stand_in "$1" || return 0
  builtin eval "function $__bt_stand_in { __bt_start_shell \"\$@\"; }"
}

__bt_remove_stand_in() {
  [[ -z $__bt_stand_in ]] || builtin unset -f "$__bt_stand_in"
  __bt_stand_in=
}

__bt_start_shell() {
  local __bt_name=$__bt_stand_in __bt_code
  __bt_remove_stand_in
  [[ $__bt_name == exec ]] || set -- "$__bt_name" "$@"
  # The answer sets variables and "$@". There is none for a program that is no interactive shell.
  __bt_code=$(BACKTRAIL_NONCE=$__bt_nonce "$__bt_bin/backtrail" hook-shell bash "$@")
  if [[ $__bt_name == exec ]]; then
    builtin eval "$__bt_code"
    builtin exec "$@"
  else
    (builtin eval "$__bt_code" && builtin exec "$@")
  fi
}
