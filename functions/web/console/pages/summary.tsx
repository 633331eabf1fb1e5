// One report at a glance. Each count opens the users behind it.
import type { Alert, Report, Results, Status } from "mfa-admin/client";
import type { ComponentChildren, VNode } from "preact";
import {
  inert,
  coveredBy,
  counted,
  dotted,
  number,
  percent,
  STATUS_NAMES,
} from "../../lib/words.js";
import { Badge, Card, Empty, Notice } from "../../ui/parts.js";
import { path, withFilters, type Filters } from "../address.js";
import { Person } from "../parts.js";
import { roleOf } from "../session.js";
import { Trend } from "./trend.js";

const STATUSES = Object.entries(STATUS_NAMES) as [Status, string][];

function rowsOf({ id }: Report, filters: Filters): string {
  return withFilters(path("rows"), { reportId: id, ...filters });
}

function Count({
  href,
  value,
  label,
  isBad,
}: {
  href: string;
  value: number;
  label: string;
  isBad?: boolean;
}): VNode {
  return (
    <a class={`count${isBad && value > 0 ? " bad" : ""}`} href={href}>
      <strong>{number(value)}</strong> <span>{label}</span>
    </a>
  );
}

function Coverage({ report, history }: { report: Report; history: Report[] }): VNode {
  const { totals, coverage, coverageWithoutExemptions: bare, previous } = report;
  const gain =
    coverage !== null && typeof previous?.coverage === "number"
      ? (coverage - previous.coverage) * 100
      : 0;
  return (
    <Card>
      <div class="coverage">
        <div>
          <h2>Coverage</h2>
          <p class="figure">
            {percent(coverage)}{" "}
            {Math.abs(gain) >= 0.05 && (
              <Badge tone={gain > 0 ? "good" : "bad"}>
                {gain > 0 ? "Up" : "Down"} {Math.abs(gain).toFixed(1)} points
              </Badge>
            )}
          </p>
          <p class="soft">
            {number(totals.enrolled)} of the {counted(totals.enrolled + totals.unenrolled, "user")}{" "}
            who could have a second factor
          </p>
          {typeof bare === "number" && (
            <p class="soft">
              <strong>{percent(bare)}</strong> without exemptions
            </p>
          )}
        </div>
        <Trend reports={history} />
      </div>
      <div class="bar" aria-hidden="true">
        {STATUSES.map(
          ([status]) =>
            totals[status] > 0 && (
              <span key={status} class={status} style={{ flexGrow: totals[status] }} />
            ),
        )}
      </div>
      <div class="legend">
        {STATUSES.filter(([status]) => status !== "federated" || totals.federated > 0).map(
          ([status, label]) => (
            <a key={status} href={rowsOf(report, { status })}>
              <i class={status} />
              {label} <strong>{number(totals[status])}</strong>
            </a>
          ),
        )}
      </div>
    </Card>
  );
}

const NAMED_STAFF = 6;

function ExposedStaff({ report }: { report: Report }): VNode {
  const staff = [
    ...report.exposedAdmins.map((user) => ({ user, role: "Admin" })),
    ...(report.exposedStaff ?? []).map((user) => ({
      user,
      role: roleOf(user) ?? "App admin",
    })),
  ];
  return (
    <Card
      title="Staff without a factor"
      aside={
        staff.length > 0 && <a href={rowsOf(report, { staff: "true", exposed: "true" })}>See all</a>
      }
    >
      {staff.length === 0 ? (
        <Empty>Every member of staff has one.</Empty>
      ) : (
        <ul class="lines">
          {staff.slice(0, NAMED_STAFF).map(({ user, role }, at) => (
            <li key={at}>
              <Person user={user} />
              <Badge tone="warn">{role}</Badge>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function SharedPhones({ report }: { report: Report }): VNode | null {
  if (!report.sharedPhones) return null;
  const { numbers, users, minUsers, listed } = report.sharedPhones;
  return (
    <Card
      title="Shared phones"
      aside={
        numbers > 0 && (
          <span class="soft">
            {counted(users, "user")} on {counted(numbers, "number")}
            {numbers > listed.length && `; the ${listed.length} largest`}
          </span>
        )
      }
    >
      {numbers === 0 ? (
        <Empty>No number is on {minUsers} or more accounts.</Empty>
      ) : (
        <ul class="lines">
          {listed.map((phone) => (
            <li key={phone.id}>
              <a href={rowsOf(report, { sharedPhone: phone.id })}>{dotted(phone.phoneNumber)}</a>
              <span>
                {phone.admins > 0 && <Badge tone="bad">{counted(phone.admins, "admin")}</Badge>}{" "}
                <strong>{counted(phone.users, "user")}</strong>
              </span>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function WhatChanged({ report }: { report: Report }): VNode {
  const { changes } = report;
  const line = (label: string, filters: Filters, total: number, elsewhere = 0): VNode => (
    <li>
      <a href={rowsOf(report, filters)}>{label}</a>
      <span>
        {elsewhere > 0 && <Badge tone="bad">{number(elsewhere)} elsewhere</Badge>}{" "}
        <strong>{number(total)}</strong>
      </span>
    </li>
  );
  return (
    <Card title="Since the report before">
      {changes ? (
        <ul class="lines">
          {line("Enrolled", { change: "enrolled" }, changes.enrolled.total)}
          {line(
            "Lost their last factor",
            { change: "lost" },
            changes.lost.total,
            changes.lost.elsewhere,
          )}
          {line(
            "Had factors swapped",
            { change: "swapped" },
            changes.swapped.total,
            changes.swapped.elsewhere,
          )}
          {line("Became an admin", { newAdmin: "true" }, changes.newAdmins.total)}
        </ul>
      ) : (
        <Empty>There is nothing earlier to compare with.</Empty>
      )}
    </Card>
  );
}

/** The users whom an alert is about. Of shared phones, those on the largest. */
function usersOf({ kind }: Alert, { sharedPhones }: Report): Filters {
  if (kind === "admin-without-factor") return { admin: "true", exposed: "true" };
  if (kind === "factor-lost-elsewhere") return { change: "lost" };
  return kind === "shared-phone"
    ? { sharedPhone: sharedPhones?.listed[0]?.id }
    : { status: "unenrolled" };
}

/** The alert is about mfa-admin itself, so it has no users to list. */
export function isAboutHealth({ kind }: Alert): boolean {
  return kind === "run-failed" || kind === "report-missed" || kind === "mail-undelivered";
}

export function Summary({
  view,
  history,
  children,
}: {
  view: Results["getCoverageReport"];
  history: Report[];
  children?: ComponentChildren;
}): VNode {
  const { report, alerts, cautions } = view;
  const due = report.reminders?.due;

  return (
    <>
      {alerts.length + cautions.length > 0 && (
        <Notice tone="warn">
          <ul aria-label="Alerts">
            {alerts.map((alert) => (
              <li key={alert.kind}>
                {isAboutHealth(alert) ? (
                  alert.text
                ) : (
                  <a href={rowsOf(report, usersOf(alert, report))}>{alert.text}</a>
                )}
              </li>
            ))}
            {cautions.map((text) => (
              <li key={text}>{text}</li>
            ))}
          </ul>
        </Notice>
      )}
      <Coverage report={report} history={history} />
      <div class="counts">
        <Count href={rowsOf(report, {})} value={report.totals.users} label="Users in all" />
        <Count
          href={rowsOf(report, { admin: "true", exposed: "true" })}
          value={report.admins.unenrolled}
          label="Admins without a factor"
          isBad
        />
        <Count
          href={rowsOf(report, { inGrace: "true" })}
          value={report.policy.inGrace}
          label={`With time left to enrol${due ? `; ${number(due)} due a reminder` : ""}`}
        />
        <Count
          href={rowsOf(report, { overdue: "true" })}
          value={report.policy.overdue}
          label="Overdue"
          isBad
        />
      </div>
      {report.policy.requiredByClaim && (
        <p class="soft">A factor is required for {inert(coveredBy(report.policy))}.</p>
      )}
      <div class="columns">
        <WhatChanged report={report} />
        <ExposedStaff report={report} />
        {children}
        <SharedPhones report={report} />
      </div>
    </>
  );
}
