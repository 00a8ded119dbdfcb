import type { ExtensionContext } from 'vscode';
import { registerAgents } from './vscode/agents';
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
  const agents = services.start('Agents', registerAgents);
  return clips && agents && { clips: clips.api, trail: agents.api };
}
