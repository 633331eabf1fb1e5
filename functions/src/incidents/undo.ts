// An undo is a plan for the one write path, and so is held to every rule that a direct change is.
import { targetOfEntry } from "../access/authority.js";
import type { Call } from "../access/call.js";
import { requestOf } from "../changes/request.js";
import { changeFactors } from "../changes/write-path.js";
import type { Change } from "../model/types/user.js";
import { isSameUser } from "../platform/keys.js";
import { planUndo, type UndoInput } from "./undo-plan.js";
import { readUserState } from "./user-state.js";

export async function undoMfaChange(input: UndoInput, call: Call): Promise<Change> {
  const target = await targetOfEntry(input.auditId, call.actor);
  return changeFactors(requestOf(call, "undoMfaChange", input, target), async ({ existing }) => {
    const user = existing();
    const plan = planUndo(await readUserState(user), input);
    return { ...plan, selfServed: isSameUser(call.actor, user) };
  });
}
