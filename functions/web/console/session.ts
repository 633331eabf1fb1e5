// Who is signed in, and what to show them. The server decides again at every call.
import { onAuthStateChanged, type User } from "firebase/auth";
import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { meets } from "../../src/platform/auth/claim-rule.js";
import { config } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { useLoad } from "../lib/loading.js";
import { mfa } from "./api.js";

export interface Me {
  uid: string;
  tenantId: string | null;
  email: string | null;
  role: "Admin" | "Help desk" | "Auditor" | null;
  isAdmin: boolean;
  helpsUsers: boolean;
  audits: boolean;
  /** Summaries are about the whole project, so a tenant's staff have none. */
  readsReports: boolean;
}

/** The one with the most power. */
export function roleOf(held: { admin?: boolean; helpDesk: boolean; auditor: boolean }): Me["role"] {
  if (held.admin) return "Admin";
  if (held.helpDesk) return "Help desk";
  return held.auditor ? "Auditor" : null;
}

async function describe(user: User): Promise<Me> {
  const { claims } = await user.getIdTokenResult();
  const isAdmin = meets(claims, config.adminClaim);
  const isHelpDesk = claims.mfaHelpDesk === true;
  const isAuditor = claims.mfaAuditor === true;
  const audits = isAdmin || isAuditor;
  const { uid, tenantId, email } = user;
  const role = roleOf({ admin: isAdmin, helpDesk: isHelpDesk, auditor: isAuditor });
  return {
    uid,
    tenantId,
    email,
    role,
    isAdmin,
    helpsUsers: isAdmin || isHelpDesk,
    audits,
    readsReports: audits && !tenantId,
  };
}

/** `undefined` until it is known. */
export function useSignedIn(): Me | null | undefined {
  const [me, setMe] = useState<Me | null>();
  useEffect(
    () =>
      onAuthStateChanged(auth, (user) => {
        if (user) describe(user).then(setMe, () => setMe(null));
        else setMe(null);
      }),
    [],
  );
  return me;
}

export const Session = createContext<Me | null>(null);

export function useMe(): Me {
  return useContext(Session) as Me;
}

export interface Someone {
  uid: string;
  tenantId: string | null;
  email?: string | null;
}

export function isSame(a: Someone, b: Someone): boolean {
  return a.uid === b.uid && a.tenantId === b.tenantId;
}

/** The names of the tenants that the reader may know of: their own, or those in the newest report. */
export function useTenantNames(
  me: Me | null | undefined,
): Map<string | null, string | null> | undefined {
  return useLoad([me?.uid, me?.tenantId], async () => {
    if (me?.role && me.tenantId)
      return new Map([
        [me.tenantId, (await mfa.getMyMfaStatus({ details: true })).details?.tenantName ?? null],
      ]);
    const tenants = me?.readsReports ? (await mfa.getCoverageReport()).report.byTenant : [];
    return new Map(tenants.map(({ tenantId, displayName }) => [tenantId, displayName]));
  }).value;
}

export const TenantNames = createContext<ReturnType<typeof useTenantNames>>(undefined);
