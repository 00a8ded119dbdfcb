// The emulator's cell attributes, as the styles that the trail keeps.
import type { IBufferCell, IBufferLine, Terminal } from '@xterm/headless';
import {
  BOLD,
  DIM,
  INVERSE,
  ITALIC,
  RGB,
  STRIKE,
  type Style,
  UNDERLINE,
} from '../../trail/output/style';

/** `fg` and `bg` hold all attributes, and are compared because the getters are too slow for each cell. */
type Cell = IBufferCell & { fg: number; bg: number };

const colorOf = (isDefault: boolean, isRgb: boolean, value: number): number =>
  isDefault ? 0 : isRgb ? value | RGB : value + 1;

function styleOf(cell: IBufferCell): Style {
  const flags =
    (cell.isBold() && BOLD) |
    (cell.isDim() && DIM) |
    (cell.isItalic() && ITALIC) |
    (cell.isUnderline() && UNDERLINE) |
    (cell.isInverse() && INVERSE) |
    (cell.isStrikethrough() && STRIKE);
  return {
    ink: flags | colorOf(cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor()),
    paper: colorOf(cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor()),
  };
}

/** The style that the next character would get. No public call tells it; a test holds this to account. */
export function currentStyle(terminal: Terminal): Style {
  const { _core } = terminal as unknown as { _core: { _inputHandler: { _curAttrData: Cell } } };
  return styleOf(_core._inputHandler._curAttrData);
}

/** The styles of `text`, which is the row from `column` on: offset, ink and paper of each change. */
export function rowStyles(
  line: IBufferLine | undefined,
  column: number,
  text: string,
  cell: IBufferCell,
): number[] {
  const styles = [0, 0, 0];
  const isOneToOne = !/[^ -~]/.test(text);
  let [fg, bg] = [0, 0];
  for (let x = column, offset = 0; offset < text.length && line?.getCell(x, cell); x++) {
    if (!isOneToOne && cell.getWidth() === 0 && x > column && cell.getChars() === '') continue;
    if ((cell as Cell).fg !== fg || (cell as Cell).bg !== bg) {
      ({ fg, bg } = cell as Cell);
      const { ink, paper } = styleOf(cell);
      styles.push(offset, ink, paper);
    }
    offset += isOneToOne ? 1 : cell.getChars().length || 1;
  }
  return styles;
}
