// The parts of zod that we use. The build bundles this module, since all of zod, loaded file by
// file, would be a third of a cold start.
export {
  array,
  boolean,
  enum,
  int,
  iso,
  literal,
  NEVER,
  number,
  object,
  record,
  strictObject,
  string,
  tuple,
  union,
  unknown,
} from "zod";
export type { core, input, output, ZodObject, ZodRawShape, ZodString, ZodType } from "zod";
