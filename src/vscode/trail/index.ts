import * as vscode from 'vscode';
import { toMarkdown } from '../../trail/commands/describe';
import type { Command, Day } from '../../trail/commands/list';
import { type MenuRows, requireRows } from '../shared/menu-rows';
import type { Services } from '../shared/services';
import { CommandsView, type Row } from './commands-view';
import { Comparer } from './compare';
import { TrailDocuments } from './documents';
import { forgetCommands, forgetEverything, forgetMatching } from './forgetting';
import { manageHistory } from './manage';
import { registerOtherTerminals } from './other-terminals';
import { showRecentCommands } from './recent-pick';
import { copy, insertCommand, runCommand } from './reuse';
import { registerSearch } from './search';
import { registerStatusBar } from './status-bar';
import { TrailClient } from './trail-client';
import { exportHistory, importHistory } from './transfer';

function registerRowCommands(
  services: Services,
  trail: TrailClient,
  view: CommandsView,
  documents: TrailDocuments,
): vscode.Disposable[] {
  const chosen = (...[row, rows]: MenuRows<Row>): Command[] =>
    (rows ?? (row ? [row] : view.selection)).flatMap((each) =>
      each.kind === 'command' ? [each.command] : [],
    );
  const comparer = new Comparer(trail, (error) => services.report(error));
  const actions: Record<string, (command: Command) => unknown> = {
    openOutput: (command) => documents.openOutput(command),
    compare: (command) => comparer.compare(command, false),
    compareWithPassed: (command) => comparer.compare(command, true),
    insert: (command) => insertCommand(command),
    run: runCommand,
    copyCommand: ({ command }) => copy(command),
    copyOutput: async (command) => copy(await documents.outputOf(command)),
    copyMarkdown: async (command) => copy(toMarkdown(command, await trail.quick.text(command.id))),
  };
  return [
    comparer,
    services.command('backtrail.trail.ignoreTimes', () => comparer.setSteady(true)),
    services.command('backtrail.trail.compareExactly', () => comparer.setSteady(false)),
    ...Object.entries(actions).map(([name, handle]) =>
      services.command(`backtrail.trail.${name}`, (...given: MenuRows<Row>) => {
        const [command] = chosen(requireRows(given)[0]);
        return command && handle(command);
      }),
    ),
    services.command('backtrail.trail.forget', (...given: MenuRows<Row>) =>
      forgetCommands(trail, chosen(...requireRows(given))),
    ),
    services.command('backtrail.trail.showMore', (day?: Day) => view.showMore(day)),
  ];
}

export function registerTrail(services: Services): vscode.Disposable {
  const trail = new TrailClient();
  const view = new CommandsView(trail);
  const report = (error: unknown): void => services.report(error);
  const documents = new TrailDocuments(trail, report);

  return vscode.Disposable.from(
    trail,
    view,
    documents,
    registerStatusBar(services, trail),
    registerOtherTerminals(services),
    ...registerRowCommands(services, trail, view, documents),
    registerSearch(services, trail, documents),
    services.command('backtrail.trail.manage', manageHistory),
    services.command('backtrail.trail.runRecent', () =>
      showRecentCommands(trail, documents, report),
    ),
    services.command('backtrail.trail.import', () => importHistory(trail, services)),
    services.command('backtrail.trail.export', () => exportHistory(trail)),
    services.command('backtrail.trail.forgetMatching', () => forgetMatching(trail)),
    services.command('backtrail.trail.forgetAll', () => forgetEverything(trail)),
    services.command('backtrail.trail.toggleTimes', () => documents.editors.toggleTimes()),
    services.command('backtrail.trail.doctor', () => documents.openDoctor()),
  );
}
