import type { Command } from 'commander';

export function addClipCommands(_program: Command): void {}
