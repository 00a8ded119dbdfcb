# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.

__bt_ran=0 __bt_begun=0 __bt_seen=-1 __bt_empty= __bt_trap= __bt_waiting=0
# Prompts name these variables, so that an exported PS1 carries nothing into other shells.
__bt_a=$'\001\e]633;A;'$__bt_nonce$'\a\002' __bt_b=$'\001\e]633;B;'$__bt_nonce$'\a\002'
__bt_f=$'\001\e]633;F;'$__bt_nonce$'\a\002' __bt_g=$'\001\e]633;G;'$__bt_nonce$'\a\002'
# Runs before each command. The arithmetic is the only way for a prompt to set variables.
__bt_ps0='$(__bt_preexec "$?")${__bt_empty:0:$((__bt_ran = 1, __bt_seen = HISTCMD, 0))}'

__bt_mark() { builtin printf '\e]633;%s;%s\a' "$1" "$__bt_nonce" >&2; }

__bt_mark_text() {
  local LC_ALL=C text=$2 code char
  text=${text//\\/\\\\}
  text=${text//;/\\x3b}
  if [[ $text == *[[:cntrl:]]* ]]; then
    for code in 07 09 0a 0d 18 1a 1b; do
      builtin printf -v char "\\x$code"
      text=${text//$char/\\x$code}
    done
  fi
  __bt_mark "$1$text"
}

# Sets __bt_number and __bt_entry to the newest history entry.
__bt_read_entry() {
  __bt_entry=$(HISTTIMEFORMAT=$'\036' builtin history 1)
  __bt_number=${__bt_entry%%$'\036'*}
  __bt_number=${__bt_number//[!0-9]/}
  __bt_entry=${__bt_entry#*$'\036'}
}

# A command that history ignored is not in the list; the relay then reads it from the screen.
__bt_preexec() {
  # Pasted lines follow one another with no prompt between them.
  ((__bt_ran == 0)) || __bt_mark "D;$1"
  __bt_mark_text 'P;Cwd=' "$PWD"
  __bt_read_entry
  if [[ -o history && ${__bt_number:-0} -gt $__bt_seen ]]; then
    __bt_mark_text 'E;' "$__bt_entry"
  elif [[ -o history && -z ${HISTIGNORE-} && ${HISTSIZE-1} != 0 ]]; then
    __bt_mark_text 'P;BacktrailRepeat=' "$__bt_entry"
  else
    __bt_mark_text 'P;BacktrailUnlisted=' "$__bt_entry"
  fi
  __bt_mark C
}

# Before bash 4.4 there is no PS0, and the DEBUG trap stands in for it.
__bt_debug() {
  if ((__bt_waiting)) && [[ -z ${COMP_LINE-} && $BASH_COMMAND != __bt_* ]]; then
    __bt_waiting=0
    __bt_preexec 0
    __bt_ran=1
  fi
  return "$1"
}

__bt_is() { return "$1"; }

# First in PROMPT_COMMAND. Its argument keeps $_; the alias that it sets gives back $? and PIPESTATUS.
__bt_begin() {
  local status=$? code restore= stages=("${PIPESTATUS[@]}")
  __bt_waiting=0
  if ((__bt_begun == 0)); then
    __bt_begun=1
    if ((__bt_ran == 0 && __bt_seen >= 0 && status != 130)); then
      # No hook runs for a syntax error, nor for a subshell under the DEBUG trap.
      __bt_count
      if ((__bt_number > __bt_seen)); then
        __bt_read_entry
        [[ $__bt_entry == '#'* ]] || { __bt_mark_text 'P;BacktrailLate=' "$__bt_entry" && __bt_ran=1; }
      fi
    fi
    if ((__bt_ran)); then __bt_mark "D;$status"; else builtin printf '\e]633;D\a' >&2; fi
    __bt_ran=0
  fi
  for code in "${stages[@]}"; do restore="$restore | __bt_is $code \"\$_\""; done
  [[ ${#stages[@]} -gt 1 && $code == "$status" ]] || restore=" | __bt_is $status \"\$_\""
  builtin alias __bt_status="${restore# | } && __bt_is 0 \"\$_\""
  return 0
}

# Sets __bt_number to the newest entry's number, at a prompt.
__bt_count() {
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
    __bt_number=$((HISTCMD - 1))
  else
    __bt_read_entry
    __bt_number=${__bt_number:-0}
  fi
}

# Last in PROMPT_COMMAND, after whatever rebuilds the prompt.
__bt_end() {
  local status=$?
  ((__bt_begun)) || { __bt_is "$status" && __bt_is 0; __bt_begin; }
  __bt_begun=0
  __bt_limit_history
  __bt_count
  __bt_seen=$__bt_number
  __bt_mark_text 'P;Cwd=' "$PWD"
  __bt_mark 'P;BacktrailPrompt='
  __bt_wrap PS1 a b
  __bt_wrap PS2 f g
  if [[ $__bt_trap == __bt_debug* ]]; then
    __bt_waiting=1
  elif [[ ${PS0-} != *"$__bt_ps0" ]]; then
    PS0=${PS0-}
    PS0=${PS0//"$__bt_ps0"/}$__bt_ps0
    builtin export -n PS0
  fi
  [[ -n ${__bp_imported-}${bash_preexec_imported-} ]] || __bt_lead
  return 0
}

__bt_wrap() {
  local text=${!1-} start="\${__bt_$2-}" end="\${__bt_$3-}"
  builtin shopt -q promptvars || return 0
  text=${text//"$start"/}
  builtin printf -v "$1" %s "$start${text//"$end"/}$end"
}

# Puts __bt_begin first in PROMPT_COMMAND, and again whenever something gets in front of it.
__bt_lead() {
  local lead='__bt_begin "$_"' theirs=${PROMPT_COMMAND-}
  [[ $theirs != "$lead"* ]] || return 0
  if [[ -n $theirs ]] && builtin shopt -q expand_aliases; then lead=$lead$'\n__bt_status'; fi
  PROMPT_COMMAND=$lead${theirs:+$'\n'}$theirs
}

# Also sets __bt_trap to the DEBUG trap that the caller should set, if any.
__bt_install() {
  local theirs=${PROMPT_COMMAND-} install=${__bp_install_string-}
  if [[ -n $install && $theirs == *"$install"* ]]; then
    # bash-preexec must stay first and last, so we go inside it.
    PROMPT_COMMAND=${theirs%%"$install"*}$'__bt_end\n'$install${theirs#*"$install"}
    precmd_functions=(__bt_begin ${precmd_functions[@]+"${precmd_functions[@]}"})
  else
    __bt_lead
    if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)); then
      PROMPT_COMMAND+=(__bt_end)
    else
      PROMPT_COMMAND=$PROMPT_COMMAND$'\n__bt_end'
    fi
  fi
  # Other shells do not have these functions.
  builtin export -n PROMPT_COMMAND

  if [[ -n $1 ]]; then
    builtin eval "set -- $1"
    # Their trap would take our hooks for the user's next command.
    __bt_trap=$'case $BASH_COMMAND:${FUNCNAME-} in __bt_* | *:__bt_*) ;; *)\n'$3$'\n;; esac'
  fi
  if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] < 404)) || ! builtin shopt -q promptvars; then
    __bt_trap='__bt_debug "$?" "$_"'$'\n'$__bt_trap
  fi
}
