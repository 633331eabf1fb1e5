// What a deploy works on: a project, and the folder that says what it should have.
import type { Google } from "../cloud/google.js";
import type { Action, Step } from "../cloud/step.js";
import { firebase, withRetries } from "../cloud/tools.js";
import type { Wanted } from "./folder.js";
import type { Kind } from "./questions.js";

export interface Site {
  google: Google;
  folder: string;
  wanted: Wanted;
  /** The kinds of factor to switch on. After the first deploy there are none, unless they are named. */
  factors: Kind[];
  /** The secrets that this run was given, by name. */
  secrets: Record<string, string>;
  redeploys: boolean;
}

/** Reads the project, and gives what is left to do. No state is kept, so a killed run is finished by the next. */
export type Planner = (site: Site) => Promise<Step | null>;

export function byFirebase({ google, folder }: Site, ...args: string[]): Action {
  const all = [...args, "--project", google.projectId];
  return {
    shown: ["npx", "firebase", ...all],
    run: () => withRetries(() => firebase(folder, all)),
  };
}
