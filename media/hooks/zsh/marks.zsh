# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.

typeset -gi __bt_ran=0 __bt_glob_off=0

__bt_mark() { builtin printf '\e]633;%s;%s\a' "$1" "$__bt_nonce" >"$TTY" }

__bt_mark_text() {
  builtin emulate -L zsh
  local text=${${2//\\/\\\\}//;/\\x3b} code
  for code in 00 07 09 0a 0d 18 1a 1b; text=${text//${(#):-0x$code}/\\x$code}
  __bt_mark "$1$text"
}

__bt_preexec() {
  __bt_ran=1
  # A lone ? asks for the template, but zsh would stop at it as a pattern with no match.
  if [[ -o glob ]] && __bt_asks_for_template "$1"; then
    __bt_glob_off=1
    builtin unsetopt glob
  fi
  __bt_mark_text 'E;' "${1:-$3}"
  __bt_mark C
}

__bt_asks_for_template() {
  builtin emulate -L zsh -o extended_glob
  [[ $1 == \ #(backtrail\ ##|)(history|push|queue|dropbuf|cb|recorder|pipe|clip\ *)\ ##\?(|\ *) ]]
}

# First of the precmd hooks.
__bt_begin() {
  if ((__bt_ran)); then __bt_mark "D;$1"; else builtin printf '\e]633;D\a' >"$TTY"; fi
  ((__bt_glob_off == 0)) || builtin setopt glob
  __bt_ran=0 __bt_glob_off=0
}
__bt_precmd() { __bt_begin $? }

# Puts the marks $2 and $3 around the prompt named $1, which a theme may have rebuilt.
__bt_wrap() {
  local text=${(P)1} start=$'%{\e]633;'$2$';'$__bt_nonce$'\a%}' end=$'%{\e]633;'$3$';'$__bt_nonce$'\a%}'
  [[ -n $3 ]] || end=
  text=${${text//$start}//$end}
  : ${(P)1::=$start$text$end}
}

# Last of the precmd hooks.
__bt_end() {
  local percent=${options[promptpercent]}
  __bt_limit_history
  builtin emulate -L zsh
  precmd_functions=(__bt_precmd ${precmd_functions:#__bt_(precmd|end)} __bt_end)
  preexec_functions=(${preexec_functions:#__bt_preexec} __bt_preexec)
  __bt_mark_text 'P;Cwd=' $PWD
  __bt_mark 'P;BacktrailPrompt='
  [[ $percent == on ]] || return 0
  # Other programs must not inherit the marks.
  typeset -g +x PS1 PS2
  __bt_wrap PS1 A B
  __bt_wrap PS2 F G
  # zsh prints this before any hook runs, and it is no part of the command's output.
  typeset -g +x PROMPT_EOL_MARK=${PROMPT_EOL_MARK-'%B%S%#%s%b'}
  __bt_wrap PROMPT_EOL_MARK 'P;BacktrailOutputEnd=' ''
}
