import type { FoundUser } from "mfa-admin/client";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useLocation } from "wouter-preact";
import { usePages } from "../../lib/loading.js";
import { inert, formatDateTime } from "../../lib/words.js";
import { Icon } from "../../ui/icons.js";
import { Badge, Form } from "../../ui/parts.js";
import { decoded, go, path } from "../address.js";
import { mfa } from "../api.js";
import { PagedTable, type Columns } from "../list.js";
import { PageHead, Person } from "../parts.js";
import { useMe } from "../session.js";
import { kindsOf } from "../words.js";

/** On every page. The key "/" leads to it. */
export function SearchBox(): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [, section, query = ""] = useLocation()[0].split("/");
  const { readsReports } = useMe();
  useEffect(() => {
    const jump = (event: KeyboardEvent): void => {
      if (event.key !== "/" || (event.target as Element).matches("input, select, dialog *")) return;
      event.preventDefault();
      input.current?.select();
      input.current?.focus();
    };
    addEventListener("keydown", jump);
    if (!section && !readsReports) input.current?.focus();
    return () => removeEventListener("keydown", jump);
  }, []);
  useEffect(() => {
    if (input.current) input.current.value = section === "search" ? decoded(query) : "";
  }, [section, query]);
  return (
    <Form
      role="search"
      class="search"
      onSend={({ query = "" }) => query.trim() && go(path("search", query.trim()))}
    >
      <Icon name="search" />
      <input
        ref={input}
        name="query"
        type="search"
        autocomplete="off"
        spellcheck={false}
        maxLength={256}
        aria-label="Find a user"
        placeholder="Find a user by name, email, uid or sign-in phone"
      />
      <kbd aria-hidden="true">/</kbd>
    </Form>
  );
}

const COLUMNS: Columns<FoundUser> = {
  User: (user) => (
    <>
      <Person user={user} /> {user.staff && <Badge tone="info">Staff</Badge>}{" "}
      {user.disabled && <Badge tone="bad">Disabled</Badge>}
    </>
  ),
  Name: ({ displayName }) => displayName && inert(displayName),
  Uid: ({ uid }) => <code class="soft">{inert(uid)}</code>,
  Factors: ({ factors }) => (
    <Badge tone={factors.length > 0 ? "good" : "warn"}>{kindsOf(factors)}</Badge>
  ),
  Match: ({ exact }) => (exact ? "Exact" : <span class="soft">Partial</span>),
};

export function SearchPage({ query, tenantId }: { query: string; tenantId?: string }): VNode {
  const [reportedAt, setReportedAt] = useState<string | null>();
  const pages = usePages([query, tenantId], async (pageToken) => {
    const page = await mfa.findMfaUsers({ query, tenantId, pageToken });
    setReportedAt(page.reportedAt);
    return { items: page.users, pageToken: page.pageToken };
  });
  const about = reportedAt
    ? `Partial matches are from the report of ${formatDateTime(reportedAt)}.`
    : reportedAt === null &&
      "Exact matches only: a partial one needs three characters, and a report.";
  return (
    <>
      <PageHead title={`Users matching “${inert(query)}”`} about={about || "Searching…"}>
        {!useMe().tenantId && (
          <Form class="inline" onSend={({ tenant }) => go(path("search", query, tenant?.trim()))}>
            <input
              key={tenantId}
              name="tenant"
              aria-label="Tenant id"
              placeholder="Tenant id (optional)"
              defaultValue={tenantId}
            />
            <button>Search there</button>
          </Form>
        )}
      </PageHead>
      <PagedTable
        pages={pages}
        columns={COLUMNS}
        loading="Searching…"
        empty="Nobody matches. For a user who is newer than the last report, type their whole email or uid, and name their tenant if they have one."
      />
    </>
  );
}
