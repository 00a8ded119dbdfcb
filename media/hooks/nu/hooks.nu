# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.
# nushell runs this after the user's own files. Closures keep the nonce, so that no program inherits it.

def --env __bt_load [] {
  let nonce = $env.BACKTRAIL_NONCE
  let setup = $env.BACKTRAIL_SETUP? | default '' | lines | where $it != '' | each { from json }
  let mark = {|body| $"\e]633;($body);($nonce)\a" }
  let escape = {|text|
    ['\' ';' "\u{7}" "\t" "\n" "\r" "\u{18}" "\u{1a}" "\e"] | reduce --fold $text {|char, done|
      $done | str replace --all $char $'\x($char | encode hex | str downcase)'
    }
  }

  for change in $setup {
    let old = if $change.keepsOld and $change.name in $env { $env | get $change.name | str join (char esep) } else { '' }
    let value = $change.before + $old + $change.after
    load-env { $change.name: (if $change.name == PATH { $value | split row (char esep) } else { $value }) }
  }

  # Ours take their place.
  $env.config.shell_integration.osc133 = false
  $env.config.shell_integration.osc633 = false

  $env.config.hooks.pre_execution = $env.config.hooks.pre_execution | append {||
    let line = commandline
    $env.__bt_ran = ($line | str trim) != ''
    if $env.__bt_ran { print --no-newline ((do $mark $'E;(do $escape $line)') + (do $mark C)) }
  }
  $env.config.hooks.pre_prompt = $env.config.hooks.pre_prompt | prepend {||
    let done = if $env.__bt_ran? == true { do $mark $'D;($env.LAST_EXIT_CODE)' } else { "\e]633;D\a" }
    $env.__bt_ran = false
    let marks = [$'P;Cwd=(do $escape $env.PWD)' 'P;BacktrailPrompt;nu' A] | each {|body| do $mark $body }
    print --no-newline ($done + ($marks | str join))
  }

  for name in [PROMPT_INDICATOR PROMPT_INDICATOR_VI_INSERT PROMPT_INDICATOR_VI_NORMAL] {
    let theirs = if $name in $env { $env | get $name } else { '> ' }
    load-env { $name: {|| (if ($theirs | describe) == closure { do $theirs } else { $theirs }) + (do $mark B) } }
  }

  print --no-newline ((do $mark $'P;BacktrailShell;($nu.pid)') + "\e]633;P;HasRichCommandDetection=True\a")
}

__bt_load
hide-env --ignore-errors BACKTRAIL_NONCE BACKTRAIL_SETUP
