# Tells the relay and VS Code where prompts, commands and output begin. src/console/marks.ts reads it.
# All of this folder is for Windows PowerShell 5.1 too: ASCII, no `e, and safe under Set-StrictMode.

$global:__bt = @{
  Nonce = $env:BACKTRAIL_NONCE; Bin = Join-Path $env:BACKTRAIL_CONSOLE 'bin'; Setup = $env:BACKTRAIL_SETUP
  IsWindows = [IO.Path]::DirectorySeparatorChar -eq '\'
  Ran = $false; LastError = $null; Exit = $null; Size = 0; Runs = ''
}
Remove-Item Env:BACKTRAIL_NONCE, Env:BACKTRAIL_SETUP -ErrorAction Ignore

function global:__bt_mark([string]$Body) { "$([char]27)]633;$Body;$($global:__bt.Nonce)$([char]7)" }

function global:__bt_mark_text([string]$Kind, [string]$Text) {
  $escaped = [regex]::Replace($Text, '[\x00-\x1f\\;]', { param($found) '\x{0:x2}' -f [int][char]$found.Value })
  __bt_mark "$Kind$escaped"
}

function global:__bt_write([string]$Text) {
  if (-not $global:__bt.IsWindows) { return [Console]::Write($Text) }
  # The console's own code page would turn most letters into question marks.
  $theirs = [Console]::OutputEncoding
  [Console]::OutputEncoding = New-Object Text.UTF8Encoding $false
  try { [Console]::Write($Text) } finally { [Console]::OutputEncoding = $theirs }
}

function global:__bt_last_error { if ($global:Error.Count) { $global:Error[0] } }

function global:__bt_exit_code([bool]$Succeeded) {
  # Our functions cannot set $?.
  if ($null -ne $global:__bt.Exit) { return $global:__bt.Exit }
  if ($Succeeded) { return 0 }
  # $LASTEXITCODE outlives its command, so it counts only if no cmdlet has failed since.
  $code = Get-Variable LASTEXITCODE -Scope Global -ValueOnly -ErrorAction Ignore
  if ($code -and [object]::ReferenceEquals((__bt_last_error), $global:__bt.LastError)) { $code } else { 1 }
}

function global:__bt_read_line {
  $line = & $function:PSConsoleHostReadLine
  if ("$line".Trim()) {
    $global:__bt.Ran = $true
    $global:__bt.Exit = $null
    $global:__bt.LastError = __bt_last_error
    __bt_write ((__bt_mark_text 'E;' $line) + (__bt_mark 'C'))
  }
  $line
}

function global:__bt_prompt {
  $succeeded = $global:?
  $marks = if ($global:__bt.Ran) { __bt_mark "D;$(__bt_exit_code $succeeded)" } else { "$([char]27)]633;D$([char]7)" }
  $global:__bt.Ran = $false
  if ($null -ne $global:__bt.Setup) { __bt_start }
  $separator = [IO.Path]::PathSeparator
  if ("$env:PATH".Split($separator) -notcontains $global:__bt.Bin) { $env:PATH += "$separator$($global:__bt.Bin)" }
  __bt_limit_history
  if ($PWD.Provider.Name -eq 'FileSystem') { $marks += __bt_mark_text 'P;Cwd=' $PWD.ProviderPath }
  $jobs = if (Get-Job) { ' jobs' }
  __bt_write ($marks + (__bt_mark "P;BacktrailPrompt;pwsh$jobs") + (__bt_mark 'A'))
  # This gives $? back to the user's prompt, and leaves nothing in $Error.
  if (-not $succeeded) { Write-Error '' -ErrorAction Ignore }
  $theirs = & $function:prompt
  "$(@($theirs)[0])$(__bt_mark 'B')"
}

# At the first prompt, which comes after every profile.
function global:__bt_start {
  $setup, $global:__bt.Setup = $global:__bt.Setup, $null
  if ($setup) { Invoke-Expression $setup | Out-Null }
  __bt_define_commands
  __bt_write "$([char]27)]633;P;HasRichCommandDetection=True$([char]7)"
  if ($global:__bt.IsWindows) { __bt_write "$([char]27)]633;P;IsWindows=True$([char]7)" }
}

__bt_write (__bt_mark "P;BacktrailShell;$PID")
if (Get-Module PSReadLine) {
  $global:__bt.Setup = "$($global:__bt.Setup)"
  # An alias wins over a function, so these outlast a theme or a venv that defines its own.
  Set-Alias prompt __bt_prompt -Scope Global
  Set-Alias PSConsoleHostReadLine __bt_read_line -Scope Global
} else {
  $global:__bt.Problem = 'Commands are not recorded, because PSReadLine is not loaded. Put "Import-Module PSReadLine" in your profile.'
  Write-Host "backtrail: $($global:__bt.Problem)"
  __bt_write (__bt_mark "P;BacktrailProblem;$($global:__bt.Problem)")
}
