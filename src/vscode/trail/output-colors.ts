// The styles of stored output as an editor's decorations, in the theme's terminal colours.
import * as vscode from 'vscode';
import {
  BOLD,
  COLOR_BITS,
  DIM,
  INVERSE,
  ITALIC,
  RGB,
  STRIKE,
  type Style,
  UNDERLINE,
} from '../../trail/output/style';

const NAMES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];

const hex = (...parts: number[]): string =>
  `#${parts.map((part) => part.toString(16).padStart(2, '0')).join('')}`;

/** After the theme's 16 colours, xterm's palette has a cube of 6 by 6 by 6, and 24 greys. */
function toColor(color: number): string | vscode.ThemeColor | undefined {
  if (color === 0) return undefined;
  if (color & RGB) return hex((color >> 16) & 255, (color >> 8) & 255, color & 255);
  const index = color - 1;
  if (index < 16)
    return new vscode.ThemeColor(`terminal.ansi${index < 8 ? '' : 'Bright'}${NAMES[index % 8]}`);
  if (index >= 232) return hex(...Array<number>(3).fill(8 + (index - 232) * 10));
  const steps = [36, 6, 1].map((size) => Math.floor((index - 16) / size) % 6);
  return hex(...steps.map((step) => (step === 0 ? 0 : 55 + step * 40)));
}

/** The terminal lightens or darkens text that is too near its background; a decoration cannot. */
function isLostOnBackground(color: number): boolean {
  const { Light, HighContrastLight } = vscode.ColorThemeKind;
  const isLight = [Light, HighContrastLight].includes(vscode.window.activeColorTheme.kind);
  return isLight ? color === 16 : color === 1;
}

export function decorationFor({ ink, paper }: Style): vscode.DecorationRenderOptions {
  const isLost = paper === 0 && isLostOnBackground(ink & COLOR_BITS);
  const front =
    (isLost ? undefined : toColor(ink & COLOR_BITS)) ?? new vscode.ThemeColor('editor.foreground');
  const back = toColor(paper);
  const lines = [ink & UNDERLINE && 'underline', ink & STRIKE && 'line-through'].filter(Boolean);
  return {
    color: ink & INVERSE ? (back ?? new vscode.ThemeColor('editor.background')) : front,
    backgroundColor: ink & INVERSE ? front : back,
    fontWeight: ink & BOLD ? 'bold' : undefined,
    fontStyle: ink & ITALIC ? 'italic' : undefined,
    opacity: ink & DIM ? '0.7' : undefined,
    textDecoration: lines.join(' ') || undefined,
  };
}
