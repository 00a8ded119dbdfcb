# The commands that work on the shell itself. `backtrail` reads their arguments and answers on
# descriptor 3 with shell code.

set -g __bt_runs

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
        BACKTRAIL_HISTORY_FILE=(__bt_history_file) $__bt_bin/backtrail history $argv 3>| read -z __bt_code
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

if not functions -q pipe; and contains -- $__bt_bin/pipe (command -s pipe)
    function pipe --no-scope-shadowing
        __bt_pipe $argv
    end
end
function __bt_backtrail --no-scope-shadowing
    switch "$argv[1]"
        case history pipe
            __bt_$argv[1] $argv[2..-1]
        case '*'
            command backtrail $argv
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
    __bt_list | BACKTRAIL_HOOK=fish BACKTRAIL_HISTORY_FILE=(__bt_history_file) \
        $__bt_bin/backtrail serve-history 3>| read -lz code
    eval $code
end
# fish 4 drops a sequence that is no key, so this is Ctrl-Alt-Shift-F12.
set -l key ctrl-alt-shift-f12
string match -q '3.*' $version; and set key \e\[24\;8~
for mode in default insert
    bind -M $mode $key __bt_serve
end
