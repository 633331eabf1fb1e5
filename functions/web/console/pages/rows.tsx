// The users of a report.
import type { Row, Status } from "mfa-admin/client";
import type { VNode } from "preact";
import { usePages } from "../../lib/loading.js";
import { day, inert, STATUS_NAMES } from "../../lib/words.js";
import { Badge, Choice, Field, type Tone } from "../../ui/parts.js";
import { filtersIn, go, path, withFilters, type Filters } from "../address.js";
import { mfa } from "../api.js";
import { Download } from "../download.js";
import { PagedTable, type Columns } from "../list.js";
import { PageHead, Person } from "../parts.js";
import { useMe } from "../session.js";
import { kindsOf } from "../words.js";

const TONES: Record<Status, Tone> = {
  enrolled: "good",
  unenrolled: "warn",
  exempt: "info",
  federated: "good",
  ineligible: "plain",
  disabled: "plain",
};
const CHANGES = {
  enrolled: "Enrolled",
  lost: "Lost their last factor",
  swapped: "Factors swapped",
};

const COLUMNS: Columns<Row> = {
  User: (row) => (
    <>
      <Person user={row} /> {row.admin && <Badge tone="info">Admin</Badge>}{" "}
      {row.helpDesk && <Badge tone="info">Help desk</Badge>}{" "}
      {row.auditor && <Badge tone="info">Auditor</Badge>}{" "}
      {row.appAdmin && <Badge tone="info">App admin</Badge>}
      {row.displayName && <p class="soft">{inert(row.displayName)}</p>}
    </>
  ),
  Status: ({ status, reason }) => (
    <>
      <Badge tone={TONES[status]}>{status}</Badge>{" "}
      {reason === "email-unverified" && <span class="soft">Email not verified</span>}
    </>
  ),
  Factors: ({ factors }) => (factors.length > 0 ? kindsOf(factors) : null),
  "Enrol by": ({ policyState, enrollBy }) => {
    if (policyState === "overdue") return <Badge tone="bad">Overdue</Badge>;
    return enrollBy && day(enrollBy);
  },
  Change: ({ change, changedElsewhere, newAdmin }) => {
    if (change) return `${CHANGES[change]}${changedElsewhere ? ", elsewhere" : ""}`;
    return newAdmin ? "Became an admin" : null;
  },
};

/** Each menu sets one of its own filters at a time. An option's value is those filters, as in an address. */
const MENUS: Record<string, [string, string][]> = {
  Status: [
    ["", "Any"],
    ["exposed=true", "Without a factor"],
    ...Object.entries(STATUS_NAMES).map(([status, name]): [string, string] => [
      `status=${status}`,
      name,
    ]),
  ],
  Role: [
    ["", "Any"],
    ["admin=true", "Admins"],
    ["staff=true", "All staff"],
  ],
  Policy: [
    ["", "Any"],
    ["inGrace=true", "With time left"],
    ["overdue=true", "Overdue"],
  ],
  Change: [
    ["", "Any, or none"],
    ["changed=true", "Any change"],
    ...Object.entries(CHANGES).map(([change, text]): [string, string] => [
      `change=${change}`,
      text,
    ]),
    ["newAdmin=true", "Became an admin"],
  ],
};

export function RowsPage({ filters }: { filters: Filters }): VNode {
  const me = useMe();
  const input = Object.fromEntries(
    Object.entries(filters).map(([name, value]) => [
      name,
      value === "true" && name !== "tenantId" ? true : value,
    ]),
  );
  const pages = usePages(filters, async (token, maxResults) => {
    const { rows, pageToken } = await mfa.listCoverageRows({
      ...input,
      maxResults,
      pageToken: token,
    });
    return { items: rows, pageToken };
  });
  const show = (changed: Filters): void =>
    go(withFilters(path("rows"), { ...filters, ...changed }));
  const isSet = (option: string): boolean =>
    Object.entries(filtersIn(option)).some(([name, value]) => filters[name] === value);
  const choose = (options: [string, string][], option: string): void => {
    const names = options.flatMap(([other]) => Object.keys(filtersIn(other)));
    show({ ...Object.fromEntries(names.map((name) => [name, undefined])), ...filtersIn(option) });
  };
  return (
    <>
      <PageHead
        title={filters.sharedPhone ? "Users who share this phone" : "Users in the report"}
        about={
          filters.reportId && me.readsReports ? (
            <a href={path("reports", filters.reportId)}>Back to the report</a>
          ) : (
            "As the newest report found them"
          )
        }
      >
        {me.readsReports && (
          <Download label="CSV" parts={() => mfa.exportParts({ ...input, format: "csv" })} />
        )}
      </PageHead>
      <div class="filters">
        {Object.entries(MENUS).map(([label, options]) => (
          <Choice
            key={label}
            label={label}
            options={options}
            value={options.find(([option]) => isSet(option))?.[0] ?? ""}
            onChoose={(option) => choose(options, option)}
          />
        ))}
        {!me.tenantId && (
          <Field
            key={filters.tenantId}
            label="Tenant id"
            defaultValue={filters.tenantId}
            onChange={({ currentTarget }) => show({ tenantId: currentTarget.value.trim() })}
          />
        )}
      </div>
      <PagedTable pages={pages} columns={COLUMNS} empty="No user fits these filters." />
    </>
  );
}
