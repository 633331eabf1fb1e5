// The evidence as one printable page. It leads with the gaps.
import { htmlPage } from "../coverage/formats/html.js";
import { note, table, whole } from "../coverage/formats/html-sections.js";
import { traitsOf } from "../model/actions.js";
import type { Actor } from "../model/types/actor.js";
import type { AuditEntry } from "../model/types/audit.js";
import type { Evidence, EvidenceDay } from "../model/types/evidence.js";
import { counted, number, percent, plain } from "../model/words.js";
import { markup, type Content, type Markup } from "../platform/text/markup.js";
import { coverageChart } from "./chart.js";

interface About {
  projectId: string;
  timeZone: string;
}

type FormatTime = (time: string) => Markup;

function who(person: (AuditEntry["target"] & Partial<Pick<Actor, "kind">>) | null): string {
  if (!person) return "Nobody";
  const name = plain(person.email ?? person.uid);
  if (person.kind === "cli") return person.email ? `${name} (command line)` : "The command line";
  return person.tenantId ? `${name} (tenant ${plain(person.tenantId)})` : name;
}

function section(title: string, ifEmpty: string, headings: string[], rows: Content[][]): Markup {
  return markup`<h2>${title}</h2>${rows.length > 0 ? table(headings, rows) : note(ifEmpty)}\n`;
}

function gapsSection({ days, gaps, notes }: Evidence): Markup {
  const complete = days.filter(({ status }) => status === "complete");
  const manual = complete.filter(({ source }) => source !== "schedule").length;
  const unknown = complete.filter(({ mfaEnabled }) => mfaEnabled === null).length;
  const lead = [
    gaps.length === 0
      ? "No gap was found in this period."
      : `This period has ${counted(gaps.length, "gap")}.`,
    `There is a complete report for ${complete.length} of ${counted(days.length, "day")}.`,
    manual > 0 &&
      `On ${counted(manual, "day")}, that report was run by hand and not by the schedule.`,
    unknown > 0 &&
      `On ${counted(unknown, "day")}, it is unknown whether MFA was switched on in the project.`,
  ];
  return markup`<h2>Gaps</h2><p class="lead">${lead.filter(Boolean).join(" ")}</p>
${gaps.map(({ text }) => markup`<p class="caution">${text}</p>\n`)}${notes.map(note)}`;
}

function trailSections({ exemptions, resets, disputes }: Evidence, at: FormatTime): Markup[] {
  const none = "The audit trail holds none for this period.";
  return [
    section(
      "Exemptions in force",
      none,
      ["User", "From", "Until", "Given by", "Approved by", "Reason"],
      exemptions.map((one) => [
        who(one.target),
        at(one.time),
        at(one.endedAt ?? one.expiresAt),
        who(one.actor),
        who(one.approver),
        plain(one.reason ?? ""),
      ]),
    ),
    section(
      "Resets",
      none,
      ["Time", "User", "Change", "Asked by", "Approved by", "Reason"],
      resets.map((one) => [
        at(one.time),
        who(one.target),
        traitsOf(one.action).name +
          (one.outcome === "succeeded" ? "" : ` (outcome ${one.outcome})`),
        who(one.actor),
        who(one.approver),
        plain(one.reason ?? ""),
      ]),
    ),
    section(
      "Disputes",
      none,
      ["Raised", "User", "State", "Closed by", "Reason"],
      disputes.map(({ time, target, isOpen, closed }) => [
        at(time),
        who(target),
        closed
          ? markup`Closed ${at(closed.time)}`
          : isOpen
            ? markup`<span class="flag">Still open</span>`
            : "Ended",
        closed && who(closed.actor),
        plain(closed?.reason ?? ""),
      ]),
    ),
  ];
}

function dayRow(day: EvidenceDay): Content[] {
  if (day.status !== "complete") {
    const status = markup`<span class="flag">${day.status === "failed" ? "Failed" : "Missing"}</span>`;
    return [whole(day.date), status, "–", "–", "–", "–", "–"];
  }
  const count = (value: number | null): string => (value === null ? "Unknown" : number(value));
  return [
    whole(day.date),
    day.source === "schedule" ? "Scheduled" : "Manual",
    day.enforcement,
    day.mfaEnabled === null ? "Unknown" : day.mfaEnabled ? "On" : "Off",
    percent(day.coverage),
    count(day.exposedAdmins),
    count(day.changedElsewhere),
  ];
}

export function renderEvidence(evidence: Evidence, { projectId, timeZone }: About): string {
  const { from, to, days, settingChanges } = evidence;
  const format = new Intl.DateTimeFormat("sv", {
    timeZone,
    dateStyle: "short",
    timeStyle: "short",
  });
  const at: FormatTime = (time) => {
    const [date = "", clock = ""] = format.format(new Date(time)).split(" ");
    return markup`${whole(date)}<br>${clock}`;
  };
  const lastDay = days.at(-1)?.date ?? to;
  const body = markup`${lastDay < to && note(`The period has not ended yet. This covers the days up to ${lastDay}.`)}
${gapsSection(evidence)}
<h2>Coverage</h2>${coverageChart(days)}
${section(
  "Changes of settings",
  "The reports show no change.",
  ["First seen", "Setting", "Before", "After"],
  settingChanges.map(({ date, setting, before, after }) => [
    whole(date),
    setting,
    before ?? "Not set",
    after ?? "Not set",
  ]),
)}
${trailSections(evidence, at)}
<h2>Day by day</h2>
${note("Users change their own factors directly with Firebase, so mfa-admin's audit trail does not hold those changes. “Changed elsewhere” counts the users whose factors differed from the report before with no audit entry to explain it. Identity Platform's activity log is the record of each such change.")}
${table(["Date", "Report", "Enforcement", "MFA", "#Coverage", "#Admins without a factor", "#Changed elsewhere"], days.map(dayRow))}
<footer><p>Each report shows one moment, so a setting that was changed and changed back between two reports is not seen. Dates and times are in ${timeZone}. Made by mfa-admin on ${format.format(Date.now())}.</p></footer>`;
  return htmlPage("MFA evidence", `${projectId} · ${from} to ${to}`, body);
}
