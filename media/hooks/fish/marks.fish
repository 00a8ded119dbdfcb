# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.

set -g __bt_typed
set -g __bt_prompts 0

function __bt_mark
    printf '\e]633;%s;%s\a' "$argv[1]" $__bt_nonce
end

function __bt_mark_text
    set -l lines (string replace -a -- \\ \\\\ $argv[2] | string replace -a ';' '\x3b' |
        string replace -a \a '\x07' | string replace -a \t '\x09' | string replace -a \r '\x0d' |
        string replace -a \x18 '\x18' | string replace -a \x1a '\x1a' | string replace -a \e '\x1b')
    __bt_mark "$argv[1]"(string join -- '\x0a' $lines '' | string sub -e -4)
end

function __bt_preexec --on-event fish_preexec
    set -g __bt_typed $argv[1]
    __bt_mark_text 'E;' $argv[1]
    if functions -q fish_should_add_to_history; and not fish_should_add_to_history $argv[1]
        __bt_mark 'P;BacktrailIgnored;'
    end
    __bt_mark C
    __bt_hook_next_shell $argv[1]
end

function __bt_postexec --on-event fish_postexec
    set -l code $status
    # Ctrl-C abandons the function that would have said this.
    set -q __bt_in_pipe; and echo 'pipe: broken pipe' >&2
    set -e __bt_in_pipe
    set -g __bt_typed
    set -g __bt_runs
    __bt_mark "D;$code"
end

function __bt_ready
    contains -- $__bt_bin $PATH; or set -gx PATH $PATH $__bt_bin
    __bt_mark_text 'P;Cwd=' $PWD
    __bt_mark (string join ' ' 'P;BacktrailPrompt;fish' (jobs -q; and echo jobs))
    # Reading config.fish again, choosing a theme or activating a venv replaces the prompt.
    functions -q fish_prompt; and not functions fish_prompt | string match -q '*__bt_prompt *'; or return 0
    # A venv's prompt calls a copy of ours, so each generation needs a name of its own.
    set -g __bt_prompts (math $__bt_prompts + 1)
    functions -c fish_prompt __bt_their_prompt_$__bt_prompts
    # A transient prompt is asked for with an argument.
    eval "function fish_prompt; __bt_prompt __bt_their_prompt_$__bt_prompts \$argv; end"
end

function __bt_prompt
    set -l lines ($argv)
    __bt_mark A
    set -q lines[2]; and printf '%s\n' $lines[1..-2]
    printf %s "$lines[-1]"
    __bt_mark B
end

# A shell that the user starts from this one, with `exec` or by name, gets hooks too.
function __bt_hook_next_shell --argument-names line
    if string match -qr -- '^exec( +("?\$SHELL"?|[-\w/.]+))+ *$' $line
        # No function can stand in for `exec`, so it is carried out from here.
        eval set argv (string sub -s 5 -- $line)
        set -l code (BACKTRAIL_NONCE=$__bt_nonce $__bt_bin/backtrail hook-shell fish $argv | string collect)
        test -n "$code"; or return 0
        builtin history save
        eval $code
        # The terminal is still in the line editor's modes.
        exec /bin/sh -c 'stty icanon echo icrnl iexten; exec "$@"' sh $argv
    end
    set -l name (string trim -r -- $line)
    contains -- $name bash zsh fish pwsh nu; and not functions -q $name; or return 0
    function $name --inherit-variable name
        functions -e $name
        set argv $name
        BACKTRAIL_NONCE=$__bt_nonce $__bt_bin/backtrail hook-shell fish $name | read -lz code
        eval "$code; command \$argv"
    end
end
