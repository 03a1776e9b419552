// What the page and its worker send each other. Replies.cs has the planner's side.
export type FileName = "domain" | "problem";
export type Task = Record<FileName, string>;
export interface Mistake { file: FileName; line: number; column: number; isError: boolean; text: string }
export interface Loaded { isValid: boolean; mistakes: Mistake[] }
export interface Budget { name: string; start: number; left: number }
export interface Progress { status: string; measure: string; value: number | null; bound: number | null; plan: string[]; budgets: Budget[] }
export interface Point { budget: number; value: number; plan: string[] }
export interface Curve { isProven: boolean; points: Point[] }

/** The exports of Session.cs, with their JSON parsed. */
export interface Session {
  Load(domain: string, problem: string): Loaded;
  Advance(milliseconds: number): Progress;
  DrawCurve(budget: string, milliseconds: number): Curve;
}

/** The files of the .NET runtime by name, gzipped and in base 64. */
export type Runtime = Record<string, string>;
export interface Call { method: keyof Session; values: (string | number)[]; runtime?: Runtime }
export type Reply = { json: string } | { failure: string };
export interface Bundle { worker: string; runtime: Runtime; examples: (Task & { title: string })[] }
