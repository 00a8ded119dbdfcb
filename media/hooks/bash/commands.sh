# The commands that work on the shell itself. `backtrail` reads their arguments and answers on
# descriptor 3 with shell code, which calls the functions below.

__bt_size=0 __bt_shortened=0

__bt_list() { __bt_history_with $'\036%s\037'"${HISTTIMEFORMAT-}"$'\037'; }

__bt_history() {
  # The builtin prints these the same, and they are all that prompt tools ask for.
  if [[ $# == 0 || ($# == 1 && -n $1 && $1 != *[!0-9]*) || ($1 == -* && $1 != --help) ]]; then
    # Writing a shortened list would shorten the file.
    [[ $__bt_shortened$* != 1-w ]] || set -- -a
    builtin history "$@"
    return
  fi
  local __bt_code __bt_runs=${__bt_runs-}
  { __bt_code=$(__bt_list | BACKTRAIL_HOOK=bash BACKTRAIL_RUNS=$__bt_runs \
    BACKTRAIL_TIME_FORMAT=${HISTTIMEFORMAT-} "$__bt_bin/backtrail" history "$@" 3>&1 >&4 4>&-); } 4>&1 || return
  builtin eval "$__bt_code"
}

__bt_add() {
  local before entry
  __bt_read_entry
  before=$__bt_number entry=$__bt_entry
  # The first `history -s` of a command takes the place of that command's own entry.
  HISTCONTROL= HISTIGNORE= builtin history -s :
  __bt_read_entry
  builtin history -d "$__bt_number"
  [[ $__bt_number != "$before" ]] || HISTCONTROL= HISTIGNORE= builtin history -s -- "$entry"
  for entry; do builtin history -s -- "$entry"; done
}

__bt_spare_file() {
  __bt_shortened=1
  builtin shopt -s histappend
}

__bt_clear() {
  __bt_spare_file
  builtin history -c
}

__bt_set_size() {
  __bt_size=$1
  __bt_limit_history
}

__bt_limit_history() {
  ((__bt_size > 0)) || return 0
  local keep
  keep=$(__bt_history_with $'\036' | LC_ALL=C command awk -v room="$__bt_size" '
    { if (sub(/^ *[0-9]+[* ] \036/, "")) count++; size[count] += length($0) + 1 }
    END { for (n = count; n > 0 && (room -= size[n]) >= 0; n--); if (n > 0) print count - n }')
  [[ -n $keep ]] || return 0
  __bt_spare_file
  [[ -z ${HISTFILE-} ]] || builtin history -a
  # The limit takes effect when it is set, and the user's own comes back on return.
  local HISTSIZE=$keep
}

__bt_pipe() {
  local __bt_code
  { __bt_code=$(BACKTRAIL_HOOK=bash BACKTRAIL_PCHAR=${__pchar-} BACKTRAIL_MCHAR=${__mchar-} \
    "$__bt_bin/backtrail" pipe "$@" 3>&1 >&4 4>&-); } 4>&1 || return
  builtin eval "$__bt_code"
}

__bt_is_free() { ! builtin declare -F "$1" >/dev/null; }

if __bt_is_free history; then history() { __bt_history "$@"; }; fi
if __bt_is_free pipe && ! PATH=${PATH//"$__bt_bin"/} builtin type -P pipe >/dev/null; then
  pipe() { __bt_pipe "$@"; }
fi
__bt_backtrail() {
  case ${1-} in
    history | pipe) "__bt_$1" "${@:2}" ;;
    *) builtin command backtrail "$@" ;;
  esac
}
if __bt_is_free backtrail; then backtrail() { __bt_backtrail "$@"; }; fi

__bt_share_history_alias() {
  # ble.sh's `history` is a function, which is treated as an alias would be.
  ((__bt_version < 400)) || __bt_take_history_alias "${BASH_ALIASES[history]-${BLE_VERSION:+\\history}}"
}

# The relay sends this key for the palette's history commands. The line being typed is not touched.
__bt_serve() {
  local __bt_code __bt_was_waiting=$__bt_waiting
  __bt_waiting=0
  __bt_code=$(__bt_list | BACKTRAIL_HOOK=bash BACKTRAIL_TIME_FORMAT=${HISTTIMEFORMAT-} \
    "$__bt_bin/backtrail" serve-history 3>&1) && builtin eval "$__bt_code"
  __bt_read_entry
  __bt_seen=${__bt_number:-0} __bt_waiting=$__bt_was_waiting
}
for __bt_keymap in emacs vi-insert vi-command; do
  builtin bind -m "$__bt_keymap" -x '"\e[633~": { __bt_serve; } 2>/dev/null'
done
builtin unset __bt_keymap
