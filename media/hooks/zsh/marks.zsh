# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.

typeset -gi __bt_ran=0 __bt_glob_off=0
typeset -g __bt_rescue='{ __bt_come_back $? } 2>/dev/null'

__bt_mark() { builtin printf '\e]633;%s;%s\a' "$1" "$__bt_nonce" >|"$TTY" }

__bt_mark_text() {
  builtin emulate -L zsh
  local text=${${2//\\/\\\\}//;/\\x3b} code
  for code in 00 07 09 0a 0d 18 1a 1b; text=${text//${(#):-0x$code}/\\x$code}
  __bt_mark "$1$text"
}

# The braces of each hook hide it from `set -x`.

# preexec gets the line as history keeps it, which hist_reduce_blanks has robbed of its leading space.
__bt_see_line() { { typeset -g __bt_line=$1; return 0 } 2>/dev/null }

__bt_preexec() {
  {
    __bt_ran=1
    # A lone ? asks for the template, but zsh would stop at it as a pattern with no match.
    if [[ -o glob ]] && __bt_asks_for_template "$1"; then
      __bt_glob_off=1
      builtin unsetopt glob
    fi
    local __bt_text=${1:-$3}
    [[ ${__bt_line-} != ' '* || $__bt_text == ' '* ]] || __bt_text=" $__bt_text"
    [[ $__bt_text == ' '* ]] || __bt_define_stand_in "$3"
    # If the command replaces the arrays of hooks, this alone still runs.
    builtin sched +0 "$__bt_rescue"
    __bt_mark_text 'E;' "$__bt_text"
    [[ -z ${HISTORY_IGNORE-} || $__bt_text != ${~HISTORY_IGNORE} ]] || __bt_mark 'P;BacktrailIgnored;'
    __bt_mark C
  } 2>/dev/null
}

__bt_asks_for_template() {
  builtin emulate -L zsh -o extended_glob
  [[ $1 == \ #(backtrail\ ##|)(history|push|queue|dropbuf|cb|recorder|pipe|clip\ *)\ ##\?(|\ *) ]]
}

# First of the precmd hooks.
__bt_begin() {
  if ((__bt_ran)); then __bt_mark "D;$1"; else builtin printf '\e]633;D\a' >|"$TTY"; fi
  ((__bt_glob_off == 0)) || builtin setopt glob
  __bt_ran=0 __bt_glob_off=0
  __bt_remove_stand_in
}
__bt_precmd() { { __bt_begin $? } 2>/dev/null }

__bt_come_back() {
  ((__bt_ran == 0)) || __bt_begin $1
  __bt_ready
  return $1
}

# Puts the marks $2 and $3 around the prompt named $1, which a theme may have rebuilt.
__bt_wrap() {
  local text=${(P)1} start=$'%{\e]633;'$2$';'$__bt_nonce$'\a%}' end=$'%{\e]633;'$3$';'$__bt_nonce$'\a%}'
  [[ -n $3 ]] || end=
  text=${${text//$start}//$end}
  : ${(P)1::=$start$text$end}
}

# Last of the precmd hooks.
__bt_end() { { __bt_come_back $? || : } 2>/dev/null }

__bt_ready() {
  local percent=${options[promptpercent]}
  __bt_limit_history
  builtin emulate -L zsh
  local rescue=${zsh_scheduled_events[(I)*__bt_come_back*]}
  ((rescue == 0)) || builtin sched -$rescue
  [[ :$PATH: == *:$__bt_bin:* ]] || path+=($__bt_bin)
  __bt_take_history_alias "$aliases[history]"
  zshaddhistory_functions=(__bt_see_line ${zshaddhistory_functions:#__bt_see_line})
  precmd_functions=(__bt_precmd ${precmd_functions:#__bt_(precmd|end)} __bt_end)
  preexec_functions=(${preexec_functions:#__bt_preexec} __bt_preexec)
  __bt_mark_text 'P;Cwd=' $PWD
  __bt_mark "P;BacktrailPrompt;zsh${jobstates:+ jobs}"
  [[ $percent == on ]] || return 0
  # Other programs must not inherit the marks.
  typeset -g +x PS1 PS2
  __bt_wrap PS1 A B
  __bt_wrap PS2 F G
  # zsh prints this before any hook runs, and it is no part of the command's output.
  typeset -g +x PROMPT_EOL_MARK=${PROMPT_EOL_MARK-'%B%S%#%s%b'}
  __bt_wrap PROMPT_EOL_MARK 'P;BacktrailOutputEnd;' ''
}

__bt_start() {
  [[ ${BACKTRAIL_SKIP-} != exec ]] || builtin unalias exec backtrail
  builtin eval "$__bt_setup" 2>&3
  builtin unset __bt_setup BACKTRAIL_SKIP
  # Last on PATH whatever the rc files did, so that the user's own commands win.
  PATH=${PATH-}: && PATH=${PATH//":$__bt_bin:"/:}$__bt_bin
  __bt_define_commands
  builtin printf '\e]633;P;HasRichCommandDetection=True\a' >|"$TTY"
  __bt_ready
}
