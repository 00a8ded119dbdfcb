# Adds the hooks to this shell, which takes effect at its first prompt, after the user's own files.

set -g __bt_nonce $BACKTRAIL_NONCE
set -g __bt_setup $BACKTRAIL_SETUP
set -e -g BACKTRAIL_NONCE BACKTRAIL_SETUP
set -g __bt_bin $BACKTRAIL_CONSOLE/bin
set -g __bt_hooks (status dirname)

source $__bt_hooks/marks.fish
__bt_mark "P;BacktrailShell;$fish_pid"

if not functions -q backtrail
    function backtrail --no-scope-shadowing
        if not set -q __bt_setup
            __bt_backtrail $argv
        else if test "$argv[1]" != init
            # In config.fish, `init` has nothing to do, and must not cost a process.
            command backtrail $argv
        end
    end
end

function __bt_start --on-event fish_prompt
    functions -e __bt_start
    eval $__bt_setup
    set -e -g __bt_setup BACKTRAIL_SKIP
    # Last on PATH whatever the user's files did, so that their own commands win.
    set -gx PATH (string match -rv -- ^(string escape --style=regex $__bt_bin)\$ $PATH) $__bt_bin
    source $__bt_hooks/commands.fish
    source $__bt_hooks/completion.fish
    printf '\e]633;P;HasRichCommandDetection=True\a'
    __bt_ready
    # Defined last, so that it runs after the user's handlers, which may replace the prompt.
    function __bt_precmd --on-event fish_prompt
        __bt_ready
    end
end
