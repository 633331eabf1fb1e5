// The build replaces this module with its value, so that no server code reaches a browser.
import { CALLABLES } from "../contract.js";

export const KINDS = Object.fromEntries(
  Object.entries(CALLABLES).map(([name, { kind }]) => [name, kind]),
);
