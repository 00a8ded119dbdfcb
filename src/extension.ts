import type { ExtensionContext } from 'vscode';
import { registerClips } from './vscode/clips';
import type { BacktrailApi } from './vscode/clips/api';
import { registerConsole } from './vscode/console';
import { Services } from './vscode/shared/services';
import { registerTrail } from './vscode/trail';
import { registerTranslate } from './vscode/translate';

export function activate(context: ExtensionContext): BacktrailApi | undefined {
  const services = new Services(context);
  context.subscriptions.push(services);
  services.start('Console', registerConsole);
  const clips = services.start('Clips', registerClips);
  services.start('Translate', registerTranslate);
  services.start('Trail', registerTrail);
  return clips?.api;
}
