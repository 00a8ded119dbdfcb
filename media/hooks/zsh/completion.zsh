__bt_complete() {
  local -a found=(${(f)"$(backtrail complete-words -- "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  found=(${found//$'\t'/:})
  _describe backtrail found || _files
}
if (( $+functions[compdef] )); then compdef __bt_complete backtrail; fi
