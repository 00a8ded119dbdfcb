# Gets the functions of marks.sh called, and again whenever an rc file or a plugin has undone that.

# The braces hide each call from `set -x`.
__bt_first='{ __bt_begin "$_"; } >&2 2>/dev/null' __bt_last='{ __bt_end; } >&2 2>/dev/null'
# Runs before each command. The arithmetic is the only way for a prompt to set variables.
__bt_ps0='$({ __bt_from_ps0 "$?"; } 2>/dev/null)${__bt_empty:0:$((__bt_ran = 1, __bt_begun = 0, __bt_seen = HISTCMD, 0))}'
__bt_by_trap=0 __bt_arranged='not yet'

# PS0 runs in a subshell, so what must change the shell itself is left to a trap. Nothing else
# uses SIGURG in a shell, and without the trap it is ignored.
__bt_from_ps0() {
  __bt_preexec "$1"
  __bt_unalias_entry
  if [[ ${PROMPT_COMMAND[*]-} != "$__bt_arranged" ]] || __bt_choose_stand_in "$__bt_entry"; then
    builtin kill -s URG $$
  fi
}

__bt_before_command() {
  __bt_repair
  __bt_read_entry
  __bt_unalias_entry
  __bt_define_stand_in "$__bt_entry"
}

# Makes __bt_entry what it stands for, if it is an alias such as reload='exec $SHELL -l'.
__bt_unalias_entry() {
  ((__bt_version < 400)) || [[ -z $__bt_entry ]] || __bt_entry=${BASH_ALIASES[$__bt_entry]-$__bt_entry}
}

# Before bash 4.4 there is no PS0, and the DEBUG trap stands in for it.
__bt_debug() {
  if ((__bt_waiting)) && [[ -z ${COMP_LINE-} && $BASH_COMMAND != __bt_* ]]; then
    __bt_waiting=0
    __bt_preexec 0
    __bt_ran=1 __bt_begun=0
    __bt_unalias_entry
    __bt_define_stand_in "$__bt_entry"
  fi
  return "$1"
}

__bt_is_readonly() { ! (builtin unset "$1"); }

__bt_repair() {
  [[ :${PATH-}: == *":$__bt_bin:"* ]] || PATH=${PATH:+$PATH:}$__bt_bin
  __bt_share_history_alias
  if [[ -n ${BLE_VERSION-} ]]; then
    [[ ${PROMPT_COMMAND[*]-} == *__bt_ble_come_back* ]] ||
      PROMPT_COMMAND=__bt_ble_come_back${PROMPT_COMMAND:+$'\n'}${PROMPT_COMMAND-}
    return 0
  fi
  if ((__bt_by_trap == 0)) && [[ ${PS0-} != *"$__bt_ps0" ]]; then
    PS0=${PS0-}
    PS0=${PS0//"$__bt_ps0"/}$__bt_ps0
    builtin export -n PS0
  fi
  [[ ${PROMPT_COMMAND[*]-} != "$__bt_arranged" ]] || return 0
  if [[ -n ${__bp_imported-}${bash_preexec_imported-} ]]; then
    __bt_go_inside_preexec
  else
    __bt_go_first
    __bt_go_last
  fi
  # Other shells do not have these functions.
  builtin export -n PROMPT_COMMAND
  __bt_arranged=${PROMPT_COMMAND[*]}
}

__bt_go_first() {
  local first=$__bt_first theirs=${PROMPT_COMMAND-}
  [[ $theirs != "$first"* ]] || return 0
  if [[ -n $theirs ]] && builtin shopt -q expand_aliases; then first=$first$'\n__bt_status'; fi
  PROMPT_COMMAND=$first${theirs:+$'\n'}$theirs
}

__bt_go_last() {
  if ((__bt_version < 501)); then
    [[ $PROMPT_COMMAND == *"$__bt_last" ]] || PROMPT_COMMAND=${PROMPT_COMMAND//"$__bt_last"/:}$'\n'$__bt_last
    return
  fi
  local part parts=()
  for part in "${PROMPT_COMMAND[@]}"; do
    [[ $part == "$__bt_last" ]] || parts+=("${part//"$__bt_last"/:}")
  done
  PROMPT_COMMAND=("${parts[@]}" "$__bt_last")
}

# bash-preexec must stay first and last.
__bt_go_inside_preexec() {
  if [[ " ${precmd_functions[*]-} " != *' __bt_precmd '* ]]; then
    # At the first prompt these run after PROMPT_COMMAND, and may rebuild the prompt.
    precmd_functions=(__bt_precmd ${precmd_functions[@]+"${precmd_functions[@]}"} __bt_wrap_prompts)
  fi
  [[ ${PROMPT_COMMAND[*]-} != *"$__bt_last"* ]] || return 0
  local at anchor part
  for at in "${!PROMPT_COMMAND[@]}"; do
    part=${PROMPT_COMMAND[at]}
    for anchor in __bp_interactive_mode "${__bp_install_string-__bp_install}"; do
      [[ $part == *"$anchor"* ]] || continue
      PROMPT_COMMAND[at]=${part%%"$anchor"*}$__bt_last$'\n'$anchor${part#*"$anchor"}
      return
    done
  done
  PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}$__bt_last
}
__bt_precmd() { __bt_begin; } >&2 2>/dev/null

# ble.sh replaces readline, keeps the history itself, and tells its hooks the exact line.
__bt_ble_preexec() {
  __bt_mark_text 'P;Cwd=' "$PWD"
  __bt_mark_text 'P;BacktrailLine;' "$1"
  __bt_mark C
  __bt_entry=$1
  __bt_unalias_entry
  __bt_define_stand_in "$__bt_entry"
} >/dev/tty 2>/dev/null
__bt_ble_postexec() {
  __bt_mark "D;$?"
  __bt_remove_stand_in
} >/dev/tty 2>/dev/null
__bt_ble_precmd() {
  __bt_ready
  __bt_repair
} >/dev/tty 2>/dev/null
__bt_ble_add_hooks() {
  blehook 'PREEXEC!=__bt_ble_preexec' 'POSTEXEC!=__bt_ble_postexec' 'PRECMD!=__bt_ble_precmd'
}
# Read again with the rc file, ble.sh forgets its hooks, but still runs PROMPT_COMMAND.
__bt_ble_come_back() {
  local status=$?
  if [[ ${_ble_hook_h_PRECMD[*]-} != *__bt_ble_precmd* ]]; then
    __bt_ble_add_hooks
    __bt_mark "D;$status"
    __bt_ble_precmd
  fi
  return "$status"
} >/dev/tty 2>/dev/null

# __bt_trap comes in as what `trap -p DEBUG` printed, and goes out as the trap for the caller to set.
__bt_install() {
  builtin eval "set -- $__bt_trap"
  __bt_trap=
  builtin printf '\e]633;P;HasRichCommandDetection=True\a'
  if [[ -n ${BLE_VERSION-} ]]; then
    __bt_ble_add_hooks
    # It may have drawn its first prompt already.
    __bt_ble_precmd
    return
  fi
  if __bt_is_readonly PROMPT_COMMAND; then
    set -- 'Commands are not recorded, because PROMPT_COMMAND is read-only. Remove "readonly PROMPT_COMMAND" from the startup files, or use another shell.'
    builtin printf 'backtrail: %s\n' "$1"
    __bt_mark "P;BacktrailProblem;$1"
    return
  fi
  # Their trap would take our hooks for the user's next command.
  [[ -z ${3-} ]] || __bt_trap=$'case $BASH_COMMAND:${FUNCNAME-} in __bt_* | *:__bt_*) ;; *)\n'$3$'\n;; esac'
  if ((__bt_version < 404)) || ! builtin shopt -q promptvars || __bt_is_readonly PS0; then
    __bt_by_trap=1
    __bt_trap='{ __bt_debug "$?" "$_"; } >&2 2>/dev/null'$'\n'$__bt_trap
  fi
  __bt_repair
  __bt_wrap_prompts
  builtin trap '{ __bt_before_command "$_"; } 2>/dev/null' URG
  # bash runs this when a file has been sourced, which is how most hooks get lost.
  [[ -n $(builtin trap -p RETURN) ]] || builtin trap '{ __bt_repair "$_"; } 2>/dev/null' RETURN
}
