export interface Progress {
  readonly label: string;
  readonly done: number;
  /** Absent where the end is not known. */
  readonly total?: number;
}
