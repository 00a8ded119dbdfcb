import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { Turns } from '../../../base/turns';
import type { Problem, Span } from '../../../translate/rules/model';
import type { Services } from '../../shared/services';
import { isOnDisk, LANGUAGE } from '../documents';
import { TranslateWorker } from '../worker';

export type Checked = Awaited<ReturnType<TranslateWorker['api']['check']>>;

/** A rule that is half typed is not yet a mistake. */
const TYPING_PAUSE_MS = 300;

export const rangeOf = ({ line, column, length }: Span): vscode.Range =>
  new vscode.Range(line - 1, column - 1, line - 1, column - 1 + length);

export function diagnosticOf(problem: Problem): vscode.Diagnostic {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const severity = problem.severity === 'error' ? Error : Warning;
  const diagnostic = new vscode.Diagnostic(rangeOf(problem), problem.message, severity);
  diagnostic.source = 'Backtrail';
  return diagnostic;
}

/** Parses open rule files in a thread, once for each version, and shows their problems. */
export class RuleChecker implements vscode.Disposable {
  private readonly worker = new TranslateWorker();
  private readonly diagnostics = vscode.languages.createDiagnosticCollection('backtrail.translate');
  private readonly checks = new Map<
    vscode.TextDocument,
    { version: number; result: Promise<Checked | undefined> }
  >();
  /** One check at a time, so that typing in a huge file cannot pile them up. */
  private readonly turns = new Turns();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => void this.check(document)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => void this.check(document)),
    vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.checkAll()),
  );

  constructor(private readonly services: Services) {
    this.checkAll();
  }

  /** Undefined if the document changes or closes first. */
  check(document: vscode.TextDocument): Promise<Checked | undefined> {
    if (document.languageId !== LANGUAGE) return Promise.resolve(undefined);
    const { version } = document;
    const known = this.checks.get(document);
    if (known?.version === version) return known.result;
    const result = pause(known ? TYPING_PAUSE_MS : 0).then(() =>
      this.turns.take(() => this.parse(document, version)),
    );
    this.checks.set(document, { version, result });
    return result;
  }

  private async parse(
    document: vscode.TextDocument,
    version: number,
  ): Promise<Checked | undefined> {
    const isCurrent = (): boolean => this.checks.get(document)?.version === version;
    if (!isCurrent()) return undefined;
    const { uri } = document;
    try {
      const withList = isOnDisk(uri) && vscode.workspace.isTrusted;
      const rules = { path: uri.fsPath, unsaved: document.getText() };
      const checked = await this.worker.api.check(rules, withList);
      if (!isCurrent()) return undefined;
      this.diagnostics.set(uri, checked.problems.map(diagnosticOf));
      return checked;
    } catch (error) {
      if (isCurrent()) this.services.reportOnce(error);
      return undefined;
    }
  }

  private checkAll(): void {
    this.checks.clear();
    for (const document of vscode.workspace.textDocuments) void this.check(document);
  }

  private forget(document: vscode.TextDocument): void {
    if (!this.checks.delete(document)) return;
    this.diagnostics.delete(document.uri);
    if (this.checks.size === 0) this.worker.dispose();
  }

  dispose(): void {
    this.checks.clear();
    vscode.Disposable.from(this.listeners, this.diagnostics, this.worker).dispose();
  }
}
