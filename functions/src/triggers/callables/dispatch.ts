// From a session and an input to an answer, by what contract.ts declares.
import type { StaffCall } from "../../access/call.js";
import type { Declaration } from "../../access/declaration.js";
import {
  admitFreshUser,
  admitStaff,
  admitUser,
  assertWithinRole,
  confine,
  type Session,
} from "../../access/guard.js";
import { CALLABLES, type CallableName } from "../../contract.js";
import type { Actor } from "../../model/types/actor.js";
import { fieldOf, invalidInput } from "../../platform/errors.js";
import { parseInput } from "../../platform/input/fields.js";
import type * as z from "../../platform/input/zod.js";
import { log } from "../../platform/log.js";
import { settings } from "../../platform/settings/settings.js";

type Declared = Declaration<z.ZodType, unknown>;

function declarationOf(name: CallableName): Declared {
  return CALLABLES[name] as Declared;
}

/** A name that came in an input, at `path`, if a signed-in user can call it on this project. */
export function offered(name: string, path: string): CallableName {
  const declared = Object.hasOwn(CALLABLES, name) ? declarationOf(name as CallableName) : undefined;
  if (!declared) throw invalidInput({ path, message: "There is no such callable." });
  if (declared.who === "anyone")
    throw invalidInput({ path, message: "Call that one by its own name." });
  if (declared.deployedBy && !settings()[declared.deployedBy]) {
    throw invalidInput({ path, message: `It is switched off. Set ${declared.deployedBy}=true.` });
  }
  return name as CallableName;
}

/** No input is parsed, and no feature loaded, until the caller has been let in. */
async function admit(
  name: CallableName,
  session: Session | null,
  data: unknown,
): Promise<{ call: StaffCall; input: object; answer: (input: object) => Promise<unknown> }> {
  const declared = declarationOf(name);
  if (typeof declared.who === "string") throw new Error(`${name} is not for staff`);
  const call: StaffCall = {
    ...(await admitStaff(session, declared.who, declared.kind)),
    async prepare(action, given) {
      const other = await admit(offered(action, "action"), session, given);
      return {
        input: other.input,
        dryRun: (expectedVersion) =>
          other.answer({ ...other.input, dryRun: true, expectedVersion }),
      };
    },
  };
  const input = confine(call, parseInput(await declared.input(), data) as object);
  assertWithinRole(call, declared.who, input);
  const answer = await declared.answer();
  return { call, input, answer: (given) => answer(given, call) };
}

function holdsWholeNumber(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  const number = fieldOf(value, "phoneNumber");
  return (
    (typeof number === "string" && !number.includes("*")) ||
    Object.values(value).some(holdsWholeNumber)
  );
}

/** Logs the result and not the input, because a search query may be a phone number. */
function logRead(action: CallableName, actor: Actor, result: unknown): void {
  const list = fieldOf(result, "users") ?? fieldOf(result, "rows") ?? fieldOf(result, "approvals");
  const user = fieldOf(result, "user") ?? fieldOf(fieldOf(result, "approval"), "target");
  const target = user && { uid: fieldOf(user, "uid"), tenantId: fieldOf(user, "tenantId") };
  const count = Array.isArray(list) ? list.length : undefined;
  log("INFO", "mfa.read", { action, actor, target, count, fileName: fieldOf(result, "fileName") });
}

export async function dispatch(
  name: CallableName,
  session: Session | null,
  data: unknown,
): Promise<unknown> {
  const declared = declarationOf(name);
  const parse = async (): Promise<unknown> => parseInput(await declared.input(), data);
  switch (declared.who) {
    case "anyone":
      return (await declared.answer())(await parse(), null);
    case "user": {
      const account = await admitUser(session);
      return (await declared.answer())(await parse(), account);
    }
    case "fresh-user": {
      const user = await admitFreshUser(session);
      return (await declared.answer())(await parse(), user);
    }
    default: {
      const { call, input, answer } = await admit(name, session, data);
      const result = await answer(input);
      const seesNumbers = call.actor.kind !== "help-desk";
      // A dry run, a repeat and a change to nothing give numbers too, and leave no entry.
      if (declared.discloses || (seesNumbers && !call.isLogged && holdsWholeNumber(result)))
        logRead(name, call.actor, result);
      if (seesNumbers) return result;
      return (await import("../../model/masked-view.js")).maskResult(result);
    }
  }
}
