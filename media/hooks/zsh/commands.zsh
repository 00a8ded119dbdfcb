# The commands that work on the shell itself. `backtrail` reads their arguments and answers on
# descriptor 3 with shell code, which calls the functions below.

zmodload zsh/parameter
typeset -gi __bt_size=0

# Runs in a subshell. $history lacks the newest entry, so it adds one more.
__bt_list() {
  builtin emulate -L zsh
  local number
  builtin print -s ''
  local -A entries=("${(@kv)history}")
  for number in ${(onk)entries}; do
    [[ -z $entries[$number] ]] || builtin printf '%d  \036\037\037%s\n' $number "$entries[$number]"
  done
}

__bt_is_hook() {
  builtin emulate -L zsh
  local hooks=(precmd preexec chpwd $precmd_functions $preexec_functions $chpwd_functions)
  ((__bt_ran == 0 || ${hooks[(Ie)$funcstack[-1]]}))
}

__bt_history() {
  if [[ ${1-} == -* && $1 != --help ]] || __bt_is_hook; then
    builtin history "$@"
    return
  fi
  local __bt_code __bt_runs=${__bt_runs-}
  { __bt_code=$(__bt_list | BACKTRAIL_HOOK=zsh BACKTRAIL_RUNS=$__bt_runs \
    "$__bt_bin/backtrail" history "$@" 3>&1 >&4 4>&-) } 4>&1 || return
  builtin eval "$__bt_code"
}

__bt_add() {
  local entry
  for entry; builtin print -rs -- "$entry"
}

# Keeps the newest $1 entries. Appending, at exit, leaves the history file whole.
__bt_keep() {
  local limit=$HISTSIZE
  builtin setopt append_history
  HISTSIZE=$1
  # zsh always keeps one entry, so let it be an empty one.
  (($1)) || builtin print -s ''
  HISTSIZE=$limit
}

__bt_clear() { __bt_keep 0 }

__bt_set_size() {
  __bt_size=$1
  __bt_limit_history
}

__bt_count_fitting() {
  builtin emulate -L zsh +o multibyte
  local entry room=$__bt_size
  __bt_fitting=0
  for entry in "${(@)history}"; do
    (( (room -= $#entry + 1) >= 0 )) || return 1
    ((++__bt_fitting))
  done
}

__bt_limit_history() {
  local -i __bt_fitting
  if ((__bt_size > 0)) && ! __bt_count_fitting; then
    [[ -z ${HISTFILE-} ]] || builtin fc -AI
    __bt_keep $__bt_fitting
  fi
}

__bt_pipe() {
  local __bt_code
  { __bt_code=$(BACKTRAIL_HOOK=zsh BACKTRAIL_PCHAR=${__pchar-} BACKTRAIL_MCHAR=${__mchar-} \
    "$__bt_bin/backtrail" pipe "$@" 3>&1 >&4 4>&-) } 4>&1 || return
  builtin eval "$__bt_code"
}

__bt_backtrail() {
  case ${1-} in
    history | pipe) "__bt_$1" "${@:2}" ;;
    # In an rc file it has nothing to do, and must not cost a process.
    init) ((${+__bt_setup})) || builtin command backtrail "$@" ;;
    *) builtin command backtrail "$@" ;;
  esac
}

# The relay sends this key for the palette's history commands. The line being typed is not touched.
__bt_serve() {
  {
    local __bt_code
    __bt_code=$(__bt_list | BACKTRAIL_HOOK=zsh "$__bt_bin/backtrail" serve-history 3>&1) &&
      builtin eval "$__bt_code"
  } 2>/dev/null
}

__bt_define_commands() {
  builtin emulate -L zsh
  local name keymap
  for name in history pipe; do
    [[ $name != pipe || $(builtin whence -p pipe) == $__bt_bin/pipe ]] || continue
    (( $+functions[$name] )) || functions[$name]="__bt_$name \"\$@\""
  done
  (( $+functions[backtrail] )) || functions[backtrail]='__bt_backtrail "$@"'
  [[ -n ${_comps[backtrail]-} ]] || builtin source $__bt_hooks/completion.zsh
  [[ -o zle ]] || return 0
  builtin zle -N __bt_serve
  for keymap in emacs viins vicmd; builtin bindkey -M $keymap '\e[633~' __bt_serve
}
