import { stringify } from "csv-stringify/browser/esm/sync";
import type { Exemption, ExportPart } from "mfa-admin/client";
import type { VNode } from "preact";
import { usePages } from "../../lib/loading.js";
import { inert, relative } from "../../lib/words.js";
import { When } from "../../ui/parts.js";
import { mfa } from "../api.js";
import { Download } from "../download.js";
import { PagedTable, type Columns } from "../list.js";
import { PageHead, Person } from "../parts.js";
import { authorName } from "../words.js";

const COLUMNS: Columns<Exemption> = {
  User: (exemption) => <Person user={exemption} />,
  Reason: ({ reason }) => inert(reason),
  "Granted by": ({ author }) => authorName(author),
  Ends: ({ expiresAt }) => (
    <>
      <When time={expiresAt} /> <p class="soft">{relative(expiresAt)}</p>
    </>
  ),
};

/** As in the server's files, text that a spreadsheet would run as a formula gets a leading apostrophe. */
function defused(text: string): string {
  return text.replace(/(^|;)(?=["\s]*[=+\-@＝＋－＠])/g, "$1'");
}

async function* asCsv(): AsyncGenerator<Omit<ExportPart, "pageToken">> {
  const records: (string | null)[][] = [
    ["uid", "tenantId", "email", "reason", "authorUid", "authorEmail", "createdAt", "expiresAt"],
  ];
  for await (const { uid, tenantId, email, reason, author, createdAt, expiresAt } of mfa.exemptions(
    { maxResults: 1000 },
  )) {
    records.push([uid, tenantId, email, reason, author.uid, author.email, createdAt, expiresAt]);
  }
  const content = stringify(records, {
    bom: true,
    quoted: true,
    record_delimiter: "windows",
    cast: { string: defused },
  });
  yield { content, contentType: "text/csv", fileName: "mfa-exemptions.csv" };
}

export function ExemptionsPage(): VNode {
  const pages = usePages("exemptions", async (token, maxResults) => {
    const { exemptions, pageToken } = await mfa.listExemptions({ maxResults, pageToken: token });
    return { items: exemptions, pageToken };
  });
  return (
    <>
      <PageHead title="Exemptions" about="Those in force, the soonest to end first">
        <Download label="CSV" parts={asCsv} />
      </PageHead>
      <PagedTable pages={pages} columns={COLUMNS} empty="No exemption is in force." />
    </>
  );
}
