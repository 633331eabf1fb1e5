import {
  areOwnCodesValid,
  hasLiveCodes,
  outlivesItsFactors,
  readCodes,
} from "../stores/recovery-codes.js";
import { removesAnything, type Plan } from "./plan.js";

/** Adds what `plan` does to the user's recovery codes, so that a dry run and the real change say the same. */
export async function withEffectOnCodes(plan: Plan): Promise<Plan> {
  const { before, after, revokesCodes } = plan;
  if (!before || !(revokesCodes || removesAnything(plan))) return plan;
  const codes = await readCodes(before);
  const invalidatesOwn = codes.own.length > 0 && !areOwnCodesValid(codes, after.factors);
  // A phone can be replaced in two steps, neither of which removes every factor.
  const deletesCodes = revokesCodes || invalidatesOwn || outlivesItsFactors(codes, after.factors);
  return { ...plan, deletesCodes, losesCodes: deletesCodes && hasLiveCodes(codes) };
}
