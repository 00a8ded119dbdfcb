import * as vscode from 'vscode';

export interface RecordingState {
  /** Whether new terminals are recorded, or a console is open. */
  isOn: boolean;
  /** Why the active console's commands are not being recorded, with the cure. */
  problem?: string;
}

export const START_RECORDING = 'backtrail.console.makeDefault';

let state: RecordingState = { isOn: true };
const changed = new vscode.EventEmitter<void>();

/** The console feature tells the others whether terminals are being recorded. */
export const recording = {
  onDidChange: changed.event,
  get state(): RecordingState {
    return state;
  },
  update(next: RecordingState): void {
    state = next;
    void vscode.commands.executeCommand('setContext', 'backtrail.nothingRecorded', !next.isOn);
    changed.fire();
  },
};
