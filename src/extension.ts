import type { ExtensionContext } from 'vscode';
import { registerClips } from './vscode/clips';
import { registerConsole } from './vscode/console';
import { Services } from './vscode/shared/services';
import { registerTrail } from './vscode/trail';
import { registerTranslate } from './vscode/translate';

export function activate(context: ExtensionContext): void {
  const services = new Services(context);
  context.subscriptions.push(services);
  services.start('Console', registerConsole);
  services.start('Clips', registerClips);
  services.start('Translate', registerTranslate);
  services.start('Trail', registerTrail);
}
