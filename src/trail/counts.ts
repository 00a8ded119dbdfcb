/** How many entries were imported, exported or forgotten. */
export interface Counts {
  commands: number;
  clips: number;
}
