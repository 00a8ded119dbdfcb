# The commands that work on the shell itself. `backtrail` reads their arguments and answers with
# code, which calls the functions below. Text crosses as base64, whatever the console's code page.

function global:__bt_encode([string]$Text) { [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($Text)) }

# Runs `backtrail $Words`. On Windows that is a batch file, in whose arguments & and % would act.
function global:__bt_run([string[]]$Words, [hashtable]$Variables = @{}, [string[]]$Lines) {
  $program = Join-Path $global:__bt.Bin $(if ($global:__bt.IsWindows) { 'backtrail.cmd' } else { 'backtrail' })
  $Variables.BACKTRAIL_WORDS = __bt_encode ($Words -join "`0")
  foreach ($name in $Variables.Keys) { [Environment]::SetEnvironmentVariable($name, "$($Variables[$name])") }
  try {
    if ($PSBoundParameters.ContainsKey('Lines')) { $Lines | & $program } else { & $program }
  } finally {
    foreach ($name in $Variables.Keys) { Remove-Item "Env:$name" -ErrorAction Ignore }
  }
  if ($LASTEXITCODE) { $global:__bt.Exit = $LASTEXITCODE }
}

# Returns the code that `backtrail $Words` answers with.
function global:__bt_ask([string[]]$Words, [hashtable]$Variables, [string[]]$Lines) {
  $Variables.BACKTRAIL_HOOK = 'pwsh'
  [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String("$(__bt_run $Words $Variables $Lines)"))
}

function global:__bt_push { __bt_run push, "$args" }

function global:__bt_queue { __bt_run queue, "$args" }

function global:__bt_recorder { __bt_run (@('recorder') + $args) }

function global:__bt_entries { [Microsoft.PowerShell.PSConsoleReadLine]::GetHistoryItems() | ForEach-Object CommandLine }

function global:__bt_list { __bt_encode (@(__bt_entries) -join "`0") }

function global:__bt_history {
  if ("$args" -in '?', '--help') { return __bt_run history, "$args" }
  if ("$args" -like '-*') { return Get-History @args }
  $runs = $global:__bt.Runs
  try {
    . ([scriptblock]::Create((__bt_ask (@('history') + $args) @{ BACKTRAIL_RUNS = $runs } (__bt_list))))
  } finally {
    $global:__bt.Runs = $runs
  }
}

function global:__bt_add { foreach ($entry in $args) { [Microsoft.PowerShell.PSConsoleReadLine]::AddToHistory($entry) } }

function global:__bt_clear { [Microsoft.PowerShell.PSConsoleReadLine]::ClearHistory() }

function global:__bt_set_size([long]$Bytes) {
  $global:__bt.Size = $Bytes
  __bt_limit_history
}

function global:__bt_limit_history {
  if (-not $global:__bt.Size) { return }
  $entries, $room, $keep = @(__bt_entries), $global:__bt.Size, 0
  while ($keep -lt $entries.Count -and ($room -= [Text.Encoding]::UTF8.GetByteCount($entries[-1 - $keep]) + 1) -ge 0) { $keep++ }
  if ($keep -eq $entries.Count) { return }
  if ($keep -eq 0) { return __bt_clear }
  # The limit takes effect when it is set, and leaves the history file alone.
  $theirs = (Get-PSReadLineOption).MaximumHistoryCount
  Set-PSReadLineOption -MaximumHistoryCount $keep
  Set-PSReadLineOption -MaximumHistoryCount $theirs
}

function global:__bt_pipe {
  if ("$args" -in '?', '--help') { return __bt_run pipe, "$args" }
  $variables = @{
    BACKTRAIL_LINE = "$args"
    BACKTRAIL_PCHAR = Get-Variable __pchar -ValueOnly -ErrorAction Ignore
    BACKTRAIL_MCHAR = Get-Variable __mchar -ValueOnly -ErrorAction Ignore
  }
  . ([scriptblock]::Create((__bt_ask pipe $variables '')))
}

# PowerShell cuts -obuf.txt at the dot, and -oC:\buf at the colon. cb takes no bare words.
function global:__bt_cb {
  $words = @()
  foreach ($word in $args) {
    if ($words -and "$word" -notlike '-*') { $words[-1] += $word } else { $words += "$word" }
  }
  __bt_run (@('cb') + $words)
}

function global:__bt_define_commands {
  $history = Get-Alias history -ErrorAction Ignore
  if ($history -and $history.Definition -eq 'Get-History') { Set-Alias history __bt_history -Scope Global -Option AllScope -Force }
  foreach ($name in @('pipe', 'cb'; if ($global:__bt.IsWindows) { 'push', 'queue', 'recorder' })) {
    $theirs = Get-Command $name -ListImported -ErrorAction Ignore | Select-Object -First 1
    if (-not $theirs -or "$($theirs.Source)".StartsWith($global:__bt.Bin)) { Set-Alias $name "__bt_$name" -Scope Global }
  }
  # The relay sends these keys, for the palette's history commands and to clear the line.
  Set-PSReadLineKeyHandler -Chord Ctrl+Alt+Shift+F12 -ScriptBlock {
    . ([scriptblock]::Create((__bt_ask serve-history @{} (__bt_list)))) | Out-Null
  }
  Set-PSReadLineKeyHandler -Chord Ctrl+Alt+Shift+F11 -Function RevertLine
}
