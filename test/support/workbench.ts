// A real VS Code, with the packaged extension installed, driven through Chromium.
import { createVSIX } from '@vscode/vsce';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import {
  installCodeServer,
  installVsix,
  startCodeServer,
  stopCodeServer,
} from '../../scripts/lib/code-server';
import { CACHE, which } from '../../scripts/lib/project';
import { THIS_TARGET, writeVsix } from '../../scripts/lib/vsix';
import { needs } from './needs';
import { REAL_ENV, sandbox, tempDir, writeFiles } from './sandbox';
import { until } from './until';

/** The first run sets code-server up. */
export const SETUP_TIMEOUT_MS = 600_000;

const SETTINGS_FILE = 'user/User/settings.json';
const QUIET_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.editor.useModal': 'off',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'remote.autoForwardPorts': false,
  'terminal.integrated.gpuAcceleration': 'off',
  'terminal.integrated.initialHint': false,
};
const CHROMIUM_FLAGS = [
  ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking'],
  ...['--disable-component-update', '--disable-sync'],
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];
const THEMES = {
  light: ['Light Modern', 'vs'],
  dark: ['Dark Modern', 'vs-dark'],
  contrast: ['Dark High Contrast', 'hc-black'],
};

let packaged;
/** This platform's VSIX, packed once a run. */
export const vsix = () => (packaged ??= quietly(() => writeVsix(THIS_TARGET, tempDir('vsix'))));

export async function quietly(work) {
  const { log } = console;
  console.log = () => {};
  try {
    return await work();
  } finally {
    console.log = log;
  }
}

export interface WorkbenchOptions {
  /** The workspace's files, and the home folder's. */
  files?: object;
  home?: object;
  /** User settings. */
  settings?: object;
  /** Added to the server's environment, such as DISPLAY. */
  env?: object;
  /** The files of an extension to install beside Backtrail. */
  otherExtension?: object;
  /** Leaves the question of the first start unanswered. */
  isFirstStart?: boolean;
  /** Leaves the workspace untrusted. */
  restricted?: boolean;
  /** Loads the extension from the checkout and runs this file's tests inside the extension host. */
  hostTests?: { extension: string; tests: string };
}

export class Workbench {
  /** The user's home, data folder and `cli`. */
  user: ReturnType<typeof sandbox>;
  /** The workspace's path. */
  folder: string;
  profile = tempDir('profile');
  page: Page;
  private browser: Browser;
  private server;
  private options: WorkbenchOptions;

  async start(options: WorkbenchOptions = {}) {
    this.options = options;
    this.user = sandbox({ '.bashrc': "PS1='\\W \\$ '\n", ...options.home });
    this.folder = join(this.user.home, 'project');
    mkdirSync(this.folder, { recursive: true });
    writeFiles(this.folder, options.files ?? {});
    writeFiles(this.profile, {
      [SETTINGS_FILE]: JSON.stringify({ ...QUIET_SETTINGS, ...options.settings }),
    });
    installCodeServer(REAL_ENV);
    if (!options.hostTests) installVsix(await vsix(), this.serverOptions());
    if (options.otherExtension) await this.install(options.otherExtension);
    this.browser = await chromium.launch({
      executablePath: which('chromium'),
      args: CHROMIUM_FLAGS,
    });
    const context = await this.browser.newContext({
      viewport: { width: 1280, height: 800 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    context.setDefaultTimeout(45_000);
    this.page = await context.newPage();
    await this.serve();
    if (!options.hostTests && !options.isFirstStart) await this.declineToRecord();
    return this;
  }

  private async declineToRecord() {
    if (this.options.settings?.['backtrail.console.recordOtherTerminals']) return;
    // Its toast may have gone, or been crowded out.
    await this.command('Notifications: Show Notifications');
    await this.page.locator('.notifications-center').getByText('Not Now').click();
    await this.page.keyboard.press('Escape');
  }

  private serverOptions(port?: number) {
    // The host's suite needs this driver, but under it VS Code shows no notifications.
    const flags = this.options.hostTests ? ['--vscode-option', 'enable-smoke-test-driver'] : [];
    if (!this.options.restricted) flags.push('--disable-workspace-trust');
    const env = { ...this.user.env, SHELL: which('bash'), ...this.options.env };
    return { profile: this.profile, env, flags, port };
  }

  private async serve(port?: number) {
    this.server = await startCodeServer(this.serverOptions(port));
    const { child } = this.server;
    process.once('exit', () => child.signalCode ?? stopCodeServer(child));
    const url = new URL(this.server.url);
    url.searchParams.set('folder', this.folder);
    if (this.options.hostTests) {
      const remote = (path) => `vscode-remote://${url.host}${path}`;
      const { extension, tests } = this.options.hostTests;
      const payload = [
        ['extensionDevelopmentPath', remote(extension)],
        ['extensionTestsPath', remote(tests)],
      ];
      url.searchParams.set('payload', JSON.stringify(payload));
    }
    await this.page.goto(url.href);
    if (!this.options.hostTests) await this.ready();
  }

  /** Waits until the workbench is up and Backtrail's commands are in the palette. */
  async ready() {
    await this.page.waitForSelector('.monaco-workbench .statusbar');
    await until(() =>
      this.page.evaluate('performance.getEntriesByName("code/didStartWorkbench").length'),
    );
    await until(async () => {
      await this.openPalette('Backtrail: ');
      const found = await this.picks().filter({ hasText: 'Backtrail: ' }).count();
      await this.page.keyboard.press('Escape');
      return found;
    }, "Backtrail's commands");
  }

  private async install(files) {
    const cwd = writeFiles(tempDir('extension'), files);
    const packagePath = join(tempDir('vsix'), 'other.vsix');
    const lenient = { allowMissingRepository: true, allowStarActivation: true, skipLicense: true };
    await quietly(() => createVSIX({ cwd, packagePath, dependencies: false, ...lenient }));
    installVsix(packagePath, this.serverOptions());
  }

  /** Quits VS Code, server and all, and starts it again. */
  async restart() {
    const { port } = new URL(this.server.url);
    await this.page.goto('about:blank');
    await this.stopServer();
    await this.serve(Number(port));
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.ready();
  }

  private async stopServer() {
    const { child } = this.server;
    stopCodeServer(child);
    await until(() => child.signalCode ?? child.exitCode !== null, 'the server to end');
  }

  async stop() {
    await this.browser?.close();
    if (this.server) await this.stopServer();
  }

  /** Changes user settings in the settings editor. Extensions hear of it a moment later. */
  async configure(changes) {
    const file = join(this.profile, SETTINGS_FILE);
    const read = () => JSON.stringify(JSON.parse(readFileSync(file, 'utf8')));
    const text = JSON.stringify({ ...JSON.parse(read()), ...changes });
    await this.command('Preferences: Open User Settings (JSON)');
    const editor = this.page.locator('.monaco-editor.focused[data-uri$="settings.json"]');
    await editor.waitFor();
    await this.page.keyboard.press('Control+a');
    // A paste event of our own leaves the clipboard alone, and closes no brackets.
    await this.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      document.activeElement.dispatchEvent(
        new ClipboardEvent('paste', { clipboardData, bubbles: true }),
      );
    }, text);
    await until(async () => {
      await this.page.keyboard.press('Control+s');
      return read() === text;
    }, 'the settings to be saved');
    await this.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    await this.command('View: Close Editor');
  }

  async theme(name: keyof typeof THEMES) {
    const [title, className] = THEMES[name];
    await this.command('Preferences: Color Theme');
    await this.page.waitForSelector('.quick-input-box input[placeholder*="Theme"]');
    await this.input().fill(title);
    await this.pick(title);
    await this.page.waitForSelector(`.monaco-workbench.${className}`);
  }

  /** Saves a picture as NAME.png in the cache's screenshots folder, and returns its path. */
  async screenshot(name) {
    const path = join(CACHE, 'screenshots', `${name}.png`);
    await this.page.screenshot({ path });
    return path;
  }

  /** The rows of the open quick pick. */
  picks() {
    return this.page.locator('.quick-input-widget .monaco-list-row:visible');
  }

  /** The text box of the open quick pick or input box. */
  input() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  /** Clicks the first row of the open quick pick that holds `text`. */
  async pick(text) {
    // A pointer that rests on one row raises a tooltip, which covers the next.
    await this.page.mouse.move(0, 0);
    await this.picks().filter({ hasText: text }).first().locator('.label-name').first().click();
  }

  async openPalette(text) {
    await this.page.keyboard.press('F1');
    await this.input().fill(`>${text}`, { timeout: 5000 });
  }

  /** Runs a command from the palette, by its whole title. */
  async command(title) {
    const exact = this.page.locator('.label-name').getByText(title, { exact: true });
    const row = this.picks().filter({ has: exact });
    // The palette lists what applied when it opened, so a late command needs it opened again.
    await until(async () => {
      await this.openPalette(title);
      try {
        await row.locator('.label-name').first().hover({ timeout: 3000 });
      } catch (error) {
        await this.page.keyboard.press('Escape');
        throw error;
      }
      await row.locator('.label-name').first().click({ timeout: 10_000 });
      return true;
    }, `"${title}" in the palette`);
  }

  /** Opens a workspace's file and waits for its editor to have the focus. */
  async open(name) {
    await this.command('Go to File...');
    await this.input().fill(join(this.folder, name));
    await this.pick(name.split('/').pop());
    await this.page.waitForSelector(`.monaco-editor.focused[data-uri$="${encodeURI(name)}"]`);
  }

  /** Right-clicks `target` (a locator) and chooses an entry of its menu. */
  async contextMenu(target, entry) {
    const name = this.page.locator('.action-label').getByText(entry, { exact: true });
    const item = this.page.locator('.monaco-menu .action-item').filter({ has: name });
    // A menu lists what applied when it opened, and closes if the focus moves.
    await until(async () => {
      if (await this.page.locator('.monaco-menu').count()) await this.page.keyboard.press('Escape');
      await target.click({ button: 'right' });
      await item.hover({ timeout: 3000 });
      await item.and(this.page.locator('.focused')).waitFor({ timeout: 3000 });
      return true;
    }, `"${entry}" in the menu`);
    // It ignores clicks for a moment after it opens; keys work at once.
    await this.page.keyboard.press('Enter');
  }

  /** Answers the open file dialog. While it lists a folder it resets its text, and Enter can jam it. */
  async chooseFile(path) {
    const progress = this.page.locator('.quick-input-progress.active');
    await this.picks().filter({ hasText: '..' }).first().waitFor();
    await progress.waitFor({ state: 'detached' });
    await this.input().fill(path);
    await until(
      async () => {
        const listed = await this.picks().evaluateAll((rows) =>
          rows
            .map((row) => row.querySelector('.label-name'))
            // The dialog itself draws a name's `$(icon)` as that icon.
            .filter((name) => !name.querySelector('.codicon'))
            .map((name) => name.textContent),
        );
        return listed.every((name) => existsSync(join(dirname(path), name)));
      },
      `the dialog to list ${dirname(path)}`,
    );
    await progress.waitFor({ state: 'detached' });
    await until(async () => {
      await this.input().fill(path);
      await this.page.keyboard.press('Enter');
      await this.input().waitFor({ state: 'hidden', timeout: 3000 });
      return true;
    }, `the dialog to take ${path}`);
  }

  /** Ctrl-clicks a link in an editor. VS Code redraws it under Ctrl, which a locator's click cannot follow. */
  async followLink(link) {
    const { keyboard, mouse } = this.page;
    await keyboard.down('Control');
    await until(async () => {
      if (await this.page.locator('.detected-link-active').count()) return true;
      const { x, y, height } = await link.boundingBox();
      await mouse.move(x + 10, y + height / 2);
      await mouse.move(x + 20, y + height / 2);
    }, 'the link to light up');
    await mouse.down();
    await mouse.up();
    await keyboard.up('Control');
  }

  focusTerminal() {
    const screen = '.terminal-wrapper.active .xterm-screen:not(.terminal-sticky-scroll *)';
    return this.page.locator(screen).last().click();
  }

  /** The notifications on screen that hold `text`. */
  notification(text) {
    return this.page.locator('.notification-toast').filter({ hasText: text });
  }

  /** The visible lines of the active editor, in order. */
  editorText(editor = '.editor-group-container.active .editor-instance') {
    return this.page.locator(`${editor} .view-line`).evaluateAll((lines) =>
      lines
        .sort((a, b) => parseFloat(a.style.top) - parseFloat(b.style.top))
        .map((line) => line.textContent.replaceAll('\u00a0', ' '))
        .join('\n'),
    );
  }

  async terminalText() {
    const rows = await this.page
      .locator('.terminal-wrapper.active .xterm-rows:not(.terminal-sticky-scroll *) > div')
      .allTextContents();
    return rows
      .map((row) => row.replaceAll('\u00a0', ' ').trimEnd())
      .join('\n')
      .trimEnd();
  }

  terminalShows(pattern: RegExp) {
    return until(
      async () => pattern.exec(await this.terminalText()),
      async () => `${pattern} in the terminal:\n${await this.terminalText()}`,
    );
  }

  /** Types a line and Enter into whatever has the focus. */
  async enter(line) {
    await this.page.keyboard.type(line);
    await this.page.keyboard.press('Enter');
  }
}

/**
 * Gives the enclosing `describe` one VS Code, and saves a screenshot of each failure.
 * `options` may be a function, called once the earlier `before` hooks have run.
 */
export function useWorkbench(options: WorkbenchOptions | (() => WorkbenchOptions) = {}) {
  const code = new Workbench();
  before(async function () {
    needs(this, 'chromium');
    this.timeout(SETUP_TIMEOUT_MS);
    await code.start(typeof options === 'function' ? options() : options);
  });
  afterEach(async function () {
    if (this.currentTest.state !== 'failed') return;
    const name = `failed-${this.currentTest.title.replace(/\W+/g, '-').slice(0, 60)}`;
    console.log(`      screenshot: ${await code.screenshot(name)}`);
  });
  after(() => code.stop());
  return code;
}
