__bt_complete() {
  local IFS=$'\n'
  COMPREPLY=($(backtrail complete-words -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null | builtin command cut -f1))
}
builtin complete -o default -F __bt_complete backtrail
