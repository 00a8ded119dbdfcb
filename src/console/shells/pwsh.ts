// PowerShell 7, and Windows PowerShell 5.1.
import {
  hasOnlyOptions,
  type HistoryDialect,
  hookFile,
  type OwnCommand,
  type PipeDialect,
  type Shell,
} from './shell';

/** PowerShell takes the typographic quotes for quotes too. */
const quote = (text: string): string => `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;

/** Read as text, the hooks are not subject to an execution policy, which forbids scripts in 5.1. */
const loadHooks = (): string =>
  ['commands', 'marks', 'completion']
    .map((name) => quote(hookFile(`pwsh/${name}.ps1`)))
    .map((path) => `. ([scriptblock]::Create([IO.File]::ReadAllText(${path})))`)
    .join('; ');

/** Leaves `$start` ready to run `backtrail ARGS` on this shell's own terminal. */
const prepareStart = ({ runtime, script, env }: OwnCommand, args: string[]): string =>
  [
    `$start = [Diagnostics.ProcessStartInfo]::new(${quote(runtime)})`,
    `@(${[script, ...args].map(quote).join(', ')}) | ForEach-Object { $start.ArgumentList.Add($_) }`,
    `$start.Environment['BACKTRAIL_NODE_OPTIONS'] = "$env:NODE_OPTIONS"`,
    ...Object.entries({ ...env, NODE_OPTIONS: '' }).map(
      ([name, value]) => `$start.Environment['${name}'] = ${quote(value)}`,
    ),
  ].join('\n  ');

const history: HistoryDialect = {
  parseList: (dump) =>
    Buffer.from(dump, 'base64')
      .toString()
      .split('\0')
      .filter(Boolean)
      .map((text, at) => ({ number: at + 1, text })),
  addCode: (commands) => ['__bt_add', ...commands.map(quote)].join(' '),
  runCode: (text, running) => `$global:__bt.Runs = '${running.join(' ')}'
[Console]::Error.WriteLine(${quote(text)})
Invoke-Expression ${quote(text)}`,
  serveKey: '\x1b[24;8~',
};

/** PowerShell finds every stage's command before it starts any, and Ctrl-C ends them all. */
const pipe: PipeDialect = {
  code: (pipelines) => `$global:LASTEXITCODE, $global:__bt.Exit = 0, 130
try {
${pipelines.map((stages) => `Invoke-Expression ${quote(stages.map(({ code }) => code).join(' | '))}`).join('\n')}
  $global:__bt.Exit = $global:LASTEXITCODE
} catch [Management.Automation.CommandNotFoundException] {
  [Console]::Error.WriteLine($_.Exception.Message)
  $global:__bt.Exit = $global:LASTEXITCODE = 127
} finally {
  if ($global:__bt.Exit -in 127, 130) { [Console]::Error.WriteLine('pipe: broken pipe') }
}`,
};

export const pwsh: Shell = {
  name: 'pwsh',
  programName: /^(pwsh(-preview)?|powershell)(\.exe)?$/i,
  isSession: (args) =>
    hasOnlyOptions(
      args,
      /^--?(c(wa|om\w*)?|e(c|n\w*)?|f(i\w*)?|noni\w*|v(er\w*)?|h(elp)?|\?|s|sshs\w*|servermode)?$/i,
      /^-(wd|wo\w*|ep|ex\w*|settings\w*)$/i,
    ),
  withHooks: ({ args }) => ({ args: [...args, '-NoExit', '-Command', loadHooks()], env: {} }),
  withoutEditorScripts({ args, env }) {
    const at = args.findIndex((word) => word.includes('shellIntegration.ps1'));
    return { args: at >= 2 ? args.toSpliced(at - 2, 3) : args, env };
  },
  rescueArgs: ['-NoProfile'],

  // A console's own PowerShell reads the profile first, and should not start a process for nothing.
  initLine: {
    text: 'if (!$env:BACKTRAIL_NONCE) { backtrail init pwsh | Out-String | Invoke-Expression }',
    file: '$PROFILE',
  },
  initCode: (backtrail) => `& {
  if ($env:BACKTRAIL_NONCE -or (Test-Path Variable:__bt) -or [Console]::IsInputRedirected -or [Console]::IsOutputRedirected) { return }
  if ($PSVersionTable.PSVersion.Major -lt 6 -or -not (Test-Path -LiteralPath ${quote(backtrail.script)})) { return }
  ${prepareStart(backtrail, ['join-console', 'pwsh'])}
  @((Get-Process -Id $PID).Path) + @([Environment]::GetCommandLineArgs() | Select-Object -Skip 1) | ForEach-Object { $start.ArgumentList.Add($_) }
  $start.RedirectStandardOutput = $true
  . ([scriptblock]::Create([Diagnostics.Process]::Start($start).StandardOutput.ReadToEnd()))
}`,
  joinCode: (nonce, setup) =>
    `$env:BACKTRAIL_NONCE = ${quote(nonce)}; $env:BACKTRAIL_SETUP = ${quote(setup)}; ${loadHooks()}`,
  execCode: (backtrail, args) => `${prepareStart(backtrail, args)}
$console = [Diagnostics.Process]::Start($start)
$console.WaitForExit()
[Environment]::Exit($console.ExitCode)`,
  completionFile: 'pwsh/completion.ps1',

  syntax: {
    quote,
    exportVariable: (name, { before = '', keepsOld, after = '' }) =>
      `$env:${name} = ${quote(before)}${keepsOld ? ` + $env:${name}` : ''} + ${quote(after)}`,
    evaluate: (code) => `Invoke-Expression ${quote(code)}`,
  },
  // As lines, so that `history | Select-String` works.
  encodeAnswer: (code, listing) =>
    Buffer.from([...listing.split('\n').slice(0, -1).map(quote), code].join('\n')).toString(
      'base64',
    ),
  echoEndsAt: 'mark',
  clearLineKeys: '\x1b[23;8~',
  history,
  pipe,
};
