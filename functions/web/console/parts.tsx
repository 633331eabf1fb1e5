// The small pieces that only the console has.
import type { ComponentChildren, VNode } from "preact";
import { useContext, useEffect, useRef } from "preact/hooks";
import { inert } from "../lib/words.js";
import { Badge, type Parent } from "../ui/parts.js";
import { path, withFilters } from "./address.js";
import { TenantNames, useMe, type Someone } from "./session.js";
import { nameOf } from "./words.js";

/** A page's heading takes the focus, so that a screen reader and the keyboard follow a link. */
export function PageHead({
  title,
  about,
  children,
}: Parent & { title: string; about?: ComponentChildren }): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · MFA console`;
    if (!document.activeElement?.matches("input, select, dialog *"))
      heading.current?.focus({ preventScroll: true });
  }, [title]);
  return (
    <div class="page-head">
      <div>
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {about && <div class="soft about">{about}</div>}
      </div>
      <div class="actions">{children}</div>
    </div>
  );
}

/** The entries about someone, or by them. An email may have changed, so they are found by uid. */
export function trailOf({ uid, tenantId }: Someone, as: "user" | "actor"): string {
  return withFilters(
    path("audit"),
    as === "user" ? { uid, tenantId: tenantId ?? undefined } : { actorUid: uid },
  );
}

/** A link to a user's page. For those who may not open one, it leads to that user's entries. */
export function Person({ user, href }: { user: Someone; href?: string }): VNode {
  const { helpsUsers } = useMe();
  const tenant = useContext(TenantNames)?.get(user.tenantId) ?? user.tenantId;
  return (
    <span class="person">
      <a
        href={href ?? (helpsUsers ? path("users", user.uid, user.tenantId) : trailOf(user, "user"))}
      >
        {nameOf(user)}
      </a>
      {tenant && <Badge>{inert(tenant)}</Badge>}
    </span>
  );
}
