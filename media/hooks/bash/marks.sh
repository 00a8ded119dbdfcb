# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.
# Marks go to standard output, which install.sh points at the terminal.

__bt_ran=0 __bt_begun=0 __bt_seen=-1 __bt_empty= __bt_waiting=0
__bt_version=$((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1]))
# Prompts name these variables, so that an exported PS1 carries nothing into other shells.
__bt_a=$'\001\e]633;A;'$__bt_nonce$'\a\002' __bt_b=$'\001\e]633;B;'$__bt_nonce$'\a\002'
__bt_f=$'\001\e]633;F;'$__bt_nonce$'\a\002' __bt_g=$'\001\e]633;G;'$__bt_nonce$'\a\002'

__bt_mark() { builtin printf '\e]633;%s;%s\a' "$1" "$__bt_nonce"; }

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

# `history`, with the format $1 before each entry. It changes HISTTIMEFORMAT, so it needs a subshell.
__bt_history_with() {
  local format=$1 stamp
  shift
  if builtin unset HISTTIMEFORMAT 2>/dev/null; then
    HISTTIMEFORMAT=$format
    builtin history "$@"
  else
    # Audited systems make it read-only. Its stamps are cut off by their width.
    stamp=$(builtin command date "+${HISTTIMEFORMAT-}")
    builtin history "$@" |
      builtin command sed -E "s/^( *[0-9]+[* ] ).{${#stamp}}/\\1${format//%*$'\037'/$'\037\037'}/"
  fi
}

# Sets __bt_number and __bt_entry to the newest history entry.
__bt_read_entry() {
  __bt_entry=$(__bt_history_with $'\036' 1)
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
  if [[ -o history && $__bt_seen -ge 0 && ${__bt_number:-0} -gt $__bt_seen ]]; then
    __bt_mark_text 'E;' "$__bt_entry"
  elif [[ -o history && -z ${HISTIGNORE-} && ${HISTSIZE-1} != 0 ]]; then
    __bt_mark_text 'P;BacktrailRepeat;' "$__bt_entry"
  else
    __bt_mark_text 'P;BacktrailUnlisted;' "$__bt_entry"
  fi
  __bt_mark C
}

__bt_is() { return "$1"; }

# First in PROMPT_COMMAND. Its argument keeps $_; the alias that it sets gives back $? and PIPESTATUS.
__bt_begin() {
  local status=$? code restore= stages=("${PIPESTATUS[@]}")
  __bt_waiting=0
  if ((__bt_begun == 0)); then
    __bt_begun=1
    __bt_remove_stand_in
    if ((__bt_ran == 0 && __bt_seen >= 0 && status != 130)); then
      # No hook runs for a syntax error, nor for a subshell under the DEBUG trap.
      __bt_count
      if ((__bt_number > __bt_seen)); then
        __bt_read_entry
        [[ $__bt_entry == '#'* ]] || { __bt_mark_text 'P;BacktrailLate;' "$__bt_entry" && __bt_ran=1; }
      fi
    fi
    if ((__bt_ran)); then __bt_mark "D;$status"; else builtin printf '\e]633;D\a'; fi
    __bt_ran=0
  fi
  for code in "${stages[@]}"; do restore="$restore | __bt_is $code \"\$_\""; done
  [[ ${#stages[@]} -gt 1 && $code == "$status" ]] || restore=" | __bt_is $status \"\$_\""
  builtin alias __bt_status="{ ${restore# | } && __bt_is 0 \"\$_\"; } 2>/dev/null"
  return 0
}

# Sets __bt_number to the newest entry's number, at a prompt.
__bt_count() {
  if ((__bt_version >= 501)); then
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
  __bt_ready
  __bt_repair
  __bt_waiting=$__bt_by_trap
  return 0
}

__bt_ready() {
  local jobs=
  ! builtin kill -0 %+ || jobs=' jobs'
  __bt_mark_text 'P;Cwd=' "$PWD"
  __bt_mark "P;BacktrailPrompt;bash$jobs"
  __bt_wrap_prompts
}

__bt_wrap_prompts() {
  __bt_wrap PS1 a b
  __bt_wrap PS2 f g
}

__bt_wrap() {
  local text=${!1-} start="\${__bt_$2-}" end="\${__bt_$3-}"
  builtin shopt -q promptvars || return 0
  text=${text//"$start"/}
  builtin printf -v "$1" %s "$start${text//"$end"/}$end"
}
