# Ctrl-X Ctrl-E, and v in vi mode, run `fc -e EDITOR` from inside readline, where no hook is called.

__bt_edit() {
  local text
  builtin eval "$__bt_editor"' "$1"' || return
  {
    text=$(<"$1")
    __bt_mark_text 'P;BacktrailLine;' "$text"
    __bt_mark C
  } >&2 2>/dev/null
}

if __bt_is_free fc; then
  fc() {
    [[ $__bt_ran == 0 && $# == 2 && $1 == -e ]] || { builtin fc "$@"; return; }
    local __bt_editor=$2
    __bt_ran=1
    builtin fc -e __bt_edit
    { __bt_end; } >&2 2>/dev/null
  }
fi
