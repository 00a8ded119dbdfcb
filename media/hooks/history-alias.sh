# For bash and zsh: an alias `history`, such as oh-my-zsh's, would hide ours. Our keywords come to
# us, and the alias keeps the rest.

__bt_their_history=

__bt_aliased_history() {
  local __bt_word
  # Inside their alias, `history` means the command.
  [[ -z ${__bt_in_alias-} ]] || { __bt_history "$@"; return; }
  for __bt_word; do
    case ${__bt_word%%=*} in
      [Ll][Ii][Nn][Ee][Ss] | [Ss][Tt][Aa][Rr][Tt] | [Ll][Oo][Aa][Dd] | [Ss][Aa][Vv][Ee] | [Ss][Ii][Zz][Ee] | \
        [Rr][Uu][Nn] | [Cc][Ll][Ee][Aa][Rr] | [Ss][Hh][Oo][Ww] | [Nn][Oo][Nn][Uu][Mm] | '?' | --help)
        __bt_history "$@"
        return
        ;;
    esac
  done
  local __bt_in_alias=1
  builtin eval "$__bt_their_history"' "$@"'
}

# $1 is the alias as it stands.
__bt_take_history_alias() {
  [[ -n $1 && $1 != __bt_aliased_history ]] || return 0
  __bt_their_history=$1
  builtin alias history=__bt_aliased_history
}
