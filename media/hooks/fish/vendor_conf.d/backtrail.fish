# fish finds this file through XDG_DATA_DIRS, and reads it before config.fish.

set -l data_dir (string replace -r '(/[^/]+){3}$' '' -- (status filename))
set -l others (string split : -- "$XDG_DATA_DIRS" | string match -v -- $data_dir | string match -r '.+')
if set -q others[1]
    set -gx XDG_DATA_DIRS (string join : -- $others)
else
    set -e -g XDG_DATA_DIRS
end

if set -q BACKTRAIL_NONCE
    source $data_dir/fish/load.fish
else if status is-interactive; and not set -q __bt_nonce; and test -t 0 -a -x "$BACKTRAIL_CONSOLE/bin/backtrail"
    # Another shell's rc file has started this one, perhaps in a terminal that is not the console.
    $BACKTRAIL_CONSOLE/bin/backtrail join-console fish | source
end
