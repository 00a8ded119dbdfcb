import { until } from './until';
import type { Workbench } from './workbench';

/** VS Code shows no toasts under its smoke-test driver, so this starts `code` without that. */
export function withToasts(code: Workbench) {
  const [serverOptions, ready] = [code['serverOptions'].bind(code), code.ready.bind(code)];
  code['serverOptions'] = (port) => {
    const options = serverOptions(port);
    return { ...options, flags: options.flags.filter((flag) => !/vscode-option|smoke/.test(flag)) };
  };
  code.ready = async () => {
    await until(() =>
      code.page.evaluate('performance.getEntriesByName("code/didStartWorkbench").length'),
    );
    await code.page.evaluate('window.driver = { whenWorkbenchRestored: async () => {} }');
    await ready();
  };
  return code;
}
