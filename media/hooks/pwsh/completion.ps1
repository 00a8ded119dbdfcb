Register-ArgumentCompleter -Native -CommandName backtrail -ScriptBlock {
  param($partial, $command, $cursor)
  $before = @($command.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  backtrail complete-words '--' @before "$partial" | ForEach-Object { $_.Split("`t")[0] }
}
