# fish runs this after the user's own files: it adds the marks, which src/console/marks.ts reads,
# and the commands that work on the shell itself.

set -g __bt_nonce $BACKTRAIL_NONCE
set -g __bt_setup $BACKTRAIL_SETUP
set -e BACKTRAIL_NONCE
set -e BACKTRAIL_SETUP
set -g __bt_bin $BACKTRAIL_CONSOLE/bin
set -g __bt_typed
set -g __bt_runs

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
    __bt_mark C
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

function __bt_precmd --on-event fish_prompt
    __bt_mark_text 'P;Cwd=' $PWD
    __bt_mark 'P;BacktrailPrompt='
end

if functions -q fish_prompt
    functions -c fish_prompt __bt_their_prompt
    function fish_prompt
        set -l lines (__bt_their_prompt)
        __bt_mark A
        set -q lines[2]; and printf '%s\n' $lines[1..-2]
        printf %s "$lines[-1]"
        __bt_mark B
    end
end

# `backtrail` reads these commands' arguments and answers on descriptor 3 with shell code.

function __bt_list
    builtin history search --null --reverse
end

function __bt_add
    builtin history merge
end

set -l theirs (functions --details history)
functions -c history __bt_their_history

function __bt_history --no-scope-shadowing
    if not set -q __bt_typed[1]
        or string match -qr -- '^(-(?!-help$)|(search|delete|merge|clear-session|append)$)' "$argv[1]"
        or test "$argv" = save
        or status stack-trace | string match -q 'in event handler*'
        __bt_their_history $argv
        return
    end
    set -l __bt_code
    builtin history save
    __bt_list | BACKTRAIL_HOOK=fish BACKTRAIL_RUNS="$__bt_runs" BACKTRAIL_TYPED="$__bt_typed" \
        BACKTRAIL_FISH_HISTORY=(__bt_history_file) $__bt_bin/backtrail history $argv 3>| read -z __bt_code
    set -l __bt_status $pipestatus[2]
    test $__bt_status = 0; or return $__bt_status
    eval "true; $__bt_code"
end

function __bt_history_file
    set -q fish_history; or set -l fish_history fish
    test -n "$fish_history" -a -z "$fish_private_mode"; and echo $__fish_user_data_dir/"$fish_history"_history
end

function __bt_is
    return $argv[1]
end

function __bt_pipe --no-scope-shadowing
    set -l __bt_code
    BACKTRAIL_HOOK=fish BACKTRAIL_PCHAR="$__pchar" BACKTRAIL_MCHAR="$__mchar" \
        $__bt_bin/backtrail pipe $argv 3>| read -z __bt_code
    set -l __bt_status $pipestatus[1]
    test $__bt_status = 0; or return $__bt_status
    set -g __bt_in_pipe
    eval "true; $__bt_code"
    set __bt_status $status
    set -e __bt_in_pipe
    return $__bt_status
end

if string match -qr -- '^(embedded:|'(string escape --style=regex -- $__fish_data_dir)/')' $theirs
    function history --no-scope-shadowing
        __bt_history $argv
    end
end

eval $__bt_setup
set -e __bt_setup

if not functions -q pipe; and contains -- $__bt_bin/pipe (command -s pipe)
    function pipe --no-scope-shadowing
        __bt_pipe $argv
    end
end
if not functions -q backtrail
    function backtrail --no-scope-shadowing
        switch "$argv[1]"
            case history pipe
                __bt_$argv[1] $argv[2..-1]
            case '*'
                command backtrail $argv
        end
    end
end

# A lone ? asks for the template, but fish 3 would stop at it as a pattern with no match.
function __bt_quote_question
    commandline -p | string match -qr '^\s*(backtrail\s+)?(history|push|queue|dropbuf|cb|recorder|pipe|clip\s.*)\s+\?\s*$'
    and echo "'?'"
end
if builtin -q abbr; and not status test-feature qmark-noglob
    abbr --add __bt_question --position anywhere --regex '\?' --function __bt_quote_question
end

# The relay sends this key for the palette's history commands. The line being typed is not touched.
function __bt_serve
    builtin history save
    __bt_list | BACKTRAIL_HOOK=fish BACKTRAIL_FISH_HISTORY=(__bt_history_file) \
        $__bt_bin/backtrail serve-history 3>| read -lz code
    eval $code
end
for mode in default insert
    bind -M $mode \e\[633~ __bt_serve
end
