import * as vscode from 'vscode';
import type { Services } from '../../shared/services';
import type { TrailDocuments } from '../documents';
import type { TrailClient } from '../trail-client';
import { SearchEditors } from './editors';
import { SearchFilters, type Wording } from './filters';
import { SearchPick, type SearchParts } from './pick';
import { Searcher } from './searcher';

export function registerSearch(
  services: Services,
  trail: TrailClient,
  documents: TrailDocuments,
): vscode.Disposable {
  const [searcher, editors] = [new Searcher(), new SearchEditors()];
  const report = (error: unknown): void => services.report(error);
  // In memory only, since people search for what they would not want stored.
  const last = { text: '', wording: new Set<Wording>() };
  const parts: SearchParts = { trail, documents, searcher, editors, report, last };
  return vscode.Disposable.from(
    searcher,
    editors,
    trail.onDidForget(() => {
      last.text = '';
      editors.closeAll().catch(report);
    }),
    services.command('backtrail.trail.search', (text?: unknown) => {
      // A caller's text is plain words, whatever the last search was.
      if (typeof text === 'string') Object.assign(last, { text, wording: new Set() });
      new SearchPick(parts, new SearchFilters(last.wording)).show();
    }),
    services.command('backtrail.trail.openHit', (page: string, index: number) => {
      const hit = editors.hitAt(page, index);
      if (!hit) return undefined;
      if (!hit.command) return documents.openClip(hit);
      return documents.openOutput(hit.command, hit.kind === 'output' ? hit.match : undefined);
    }),
  );
}
