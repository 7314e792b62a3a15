/** A broken promise: what the path does, and just before or on which span. */
export interface Flaw {
  readonly what: string;
  readonly span: number;
}
