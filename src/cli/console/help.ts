import { SHELL_NAMES, SHELLS } from '../../console/shells/table';

const STACK = `Whoever next reads the terminal gets the next line: a program, or the shell's prompt.
"dropbuf" and Ctrl-C empty the stack. Put -- before a text that is "?" or "--help".
`;

export const HELP = {
  shell: `Usage: backtrail shell [PROGRAM [ARG...]]

Runs your shell, or PROGRAM, in a console. A shell with hooks (${SHELL_NAMES})
gets command records; any program gets the buffer, the recorder and the stack.
`,
  init: `\nPut the line for your shell first in its file:\n${SHELLS.map(({ initLine }) => `  ${initLine.file}\n    ${initLine.text}\n`).join('')}
With BACKTRAIL_OFF=1, a shell starts as it would without that line.`,
  history: `  history              all entries, numbered
  history 10           the last 10
  history 8 20         20 entries from number 8
  history lines 8 start 20
  history nonum        without numbers
  history save FILE    all entries, or the range given
  history load FILE    add a file's commands, running none (also: history FILE)
  history run 5 3      run three entries from number 5, in this shell
  history clear        empty the list; the history file stays
  history size 4       keep only the newest 4 KB; 0 lifts the limit
  history ... show     list as well

Options that start with a dash go to the shell's own history command.
`,
  push: `Puts TEXT at the front of the stack.\n${STACK}`,
  queue: `Puts TEXT at the back of the stack.\n${STACK}`,
  dropbuf: 'Discards the lines that push and queue have stacked, and nothing that was typed.\n',
  cb: `  (none)   print the status, or start a stopped buffer
  -lN      keep N lines
  -hNAME   append a hardcopy to a file or device (PRT: is lp); -h alone ends it
  -uN      write the hardcopy every N lines
  -t       turn time stamps on prompt lines on or off
  -oNAME   write the buffer to a file
  -r       empty it
  -q       stop it
  -v       display mode: Up and Down scroll, with Shift by a page, with Ctrl to the ends
`,
  recorder: `  recorder [FILE]        record this console as text; a .cast file is an asciicast
                         (default: recorder.output; an existing file is kept as a backup)
  recorder FILE append   add to the file
  recorder off           stop
  recorder process PID   address the console of another shell
`,
  pipe: `  pipe 'ls | sort in: -o out: | head \\ echo done'

Stages between | run at once. Commands between a free-standing \\ run one after another.
IN: and OUT: are file names for a stage's input and output.
The shell variables __pchar and __mchar replace the two separators.
`,
};
