// The script commands for other extensions: the API, and the command that takes a line.
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { ERROR } from '../../clips/script/command';
import type { Result } from '../../clips/script/types';
import type { UnitState } from '../../trail/clips/units';
import type { ClipChange, ClipOptions, ClipsApi } from './api';
import type { ClipsModel } from './model';
import { runTyped } from './typed-command';
import { workingFolder } from './window';

/** Fires for each unit whose clips or clipboard differ from the last status. */
function watchUnits(model: ClipsModel, fire: (change: ClipChange) => void): vscode.Disposable {
  let before: UnitState[] | undefined;
  const mark = (state?: UnitState): string => `${state?.revision} ${state?.current}`;
  return model.onDidChange(() => {
    const [old, now] = [before, model.status?.units];
    before = now;
    if (!old || !now) return;
    for (const unit of new Set([...old, ...now].map((state) => state.unit))) {
      const [was, is] = [old, now].map((units) => units.find((state) => state.unit === unit));
      if (mark(was) !== mark(is)) fire({ unit, items: is?.items ?? 0, size: is?.size ?? 0 });
    }
  });
}

export function registerScripting(model: ClipsModel): vscode.Disposable & { api: ClipsApi } {
  const changed = new vscode.EventEmitter<ClipChange>();

  async function whenReady(run: () => Promise<Result>): Promise<Result> {
    try {
      await model.services.settings.ready;
      return await run();
    } catch (error) {
      return { code: ERROR, message: describeError(error) };
    }
  }

  const api: ClipsApi = {
    call: (name, args, options) =>
      whenReady(() =>
        model.worker.runCall(options?.unit ?? 0, workingFolder(), name, args),
      ) as Promise<never>,
    run: (line, options) =>
      whenReady(() => model.worker.runLine(options?.unit ?? 0, workingFolder(), line)),
    onDidChange: changed.event,
  };
  const parts = vscode.Disposable.from(
    changed,
    watchUnits(model, (change) => changed.fire(change)),
    model.command('run', (line?: string, options?: ClipOptions) =>
      line === undefined ? runTyped(api, model.unit) : api.run(line, options),
    ),
  );
  return Object.assign(parts, { api });
}
