// VS Code reads icon names in labels and links in notifications. Users' text goes through here.
import { oneLine, visible } from '../../base/format';

const ZERO_WIDTH_SPACE = '\u200b';

/** One line for a quick pick, tree row or status item, in which `$(icon)` stays text. */
export const label = (text: string, width?: number): string =>
  oneLine(text, width).replaceAll('$(', `$${ZERO_WIDTH_SPACE}(`);

/** A notification's or input box's message, in which `[text](command:…)` stays text. */
export const notice = (text: string): string =>
  visible(text).replaceAll('](', `]${ZERO_WIDTH_SPACE}(`);
