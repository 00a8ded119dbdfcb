import * as vscode from 'vscode';

export interface Toggle {
  icon: string;
  name: string;
}

/** Buttons that switch something on and off. A button cannot look pressed, so a title must say. */
export class Toggles<Key extends string> {
  private readonly keys = new WeakMap<vscode.QuickInputButton, Key>();

  constructor(
    private readonly toggles: Record<Key, Toggle>,
    readonly on = new Set<Key>(),
  ) {}

  get buttons(): vscode.QuickInputButton[] {
    return (Object.entries(this.toggles) as [Key, Toggle][]).map(([key, { icon, name }]) => {
      const tooltip = this.on.has(key) ? vscode.l10n.t('{0} (on)', name) : name;
      const button = { iconPath: new vscode.ThemeIcon(icon), tooltip };
      this.keys.set(button, key);
      return button;
    });
  }

  /** The names of those that are on. */
  get names(): string[] {
    return [...this.on].map((key) => this.toggles[key].name);
  }

  /** Undefined for a button that is none of these. */
  keyOf(button: vscode.QuickInputButton): Key | undefined {
    return this.keys.get(button);
  }

  flip(key: Key): void {
    if (!this.on.delete(key)) this.on.add(key);
  }
}
