// The evidence of a period, for an auditor.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Card, Choice, Field } from "../../ui/parts.js";
import { mfa } from "../api.js";
import { Download } from "../download.js";

/** The first and last day of some whole months. `first` counts from this quarter's first month. */
function months(first: number, count: number): { from: string; to: string } {
  const now = new Date();
  const start = now.getMonth() - (now.getMonth() % 3) + first;
  const dateOf = (month: number, day: number): string =>
    new Date(Date.UTC(now.getFullYear(), month, day)).toISOString().slice(0, 10);
  return { from: dateOf(start, 1), to: dateOf(start + count, 0) };
}

const PERIODS: Record<string, () => { from: string; to: string }> = {
  "Last quarter": () => months(-3, 3),
  "This quarter": () => months(0, 3),
  "The last four quarters": () => months(-12, 12),
};

const OTHER = "Other dates";

export function EvidenceCard(): VNode {
  const [name, setName] = useState("Last quarter");
  const [dates, setDates] = useState(() => months(-3, 3));
  const choose = (chosen: string): void => {
    setName(chosen);
    setDates(PERIODS[chosen]?.() ?? dates);
  };
  const dateField = (label: string, field: "from" | "to"): VNode => (
    <Field
      label={label}
      type="date"
      value={dates[field]}
      onInput={({ currentTarget }) => {
        setName(OTHER);
        setDates({ ...dates, [field]: currentTarget.value });
      }}
    />
  );
  const options = [...Object.keys(PERIODS), OTHER].map((text): [string, string] => [text, text]);
  return (
    <Card title="Evidence for an auditor">
      <div class="stack">
        <p class="soft">
          One page for a whole period: its gaps, daily coverage, changes of settings, exemptions,
          resets and disputes.
        </p>
        <div class="filters">
          <Choice label="Period" value={name} options={options} onChoose={choose} />
          {dateField("From", "from")}
          {dateField("To", "to")}
        </div>
        <div class="actions">
          <Download
            label="Evidence"
            parts={() => mfa.exportEvidence({ ...dates, format: "html" })}
          />
          <Download
            label="Evidence as JSON"
            parts={() => mfa.exportEvidence({ ...dates, format: "json" })}
          />
        </div>
      </div>
    </Card>
  );
}
