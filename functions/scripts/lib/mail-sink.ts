// Receives the mail and the webhook posts of the tests' emulated functions, for all test files at once.
import { once } from "node:events";
import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo, Server, Socket } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { HOST } from "../../src/cli/dev/ports.js";
import { scratchFolder } from "./processes.js";

export interface MailSink {
  /** Holds `mail.ndjson` and `posts.ndjson`. SMTP is down while it holds a file `outage`. */
  directory: string;
  smtpUrl: string;
  webhookUrl: string;
}

async function listenOnFreePort(server: Server): Promise<number> {
  await once(server.listen(0, HOST).unref(), "listening");
  return (server.address() as AddressInfo).port;
}

export async function startMailSink(): Promise<MailSink> {
  const directory = scratchFolder();
  const createLog = (name: string): ((record: unknown) => void) => {
    writeFileSync(join(directory, name), "");
    return (record) => appendFileSync(join(directory, name), `${JSON.stringify(record)}\n`);
  };
  const logMail = createLog("mail.ndjson");
  const logPost = createLog("posts.ndjson");

  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    onRcptTo({ address }, _session, done) {
      const unknownUser = Object.assign(new Error("No such user"), { responseCode: 550 });
      done(address.startsWith("unknown") ? unknownUser : undefined);
    },
    onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      simpleParser(stream).then(({ subject, text, html }) => {
        logMail({ recipients, subject, text, html });
        done();
      }, done);
    },
  });
  // A connection that is reset during an outage is also reported here.
  smtp.on("error", () => undefined);
  smtp.server.on("connection", (socket: Socket) => {
    if (existsSync(join(directory, "outage"))) socket.resetAndDestroy();
  });

  const webhook = createServer((request, response) => {
    void text(request).then((body) => {
      logPost(JSON.parse(body));
      response.end();
    });
  });
  return {
    directory,
    smtpUrl: `smtp://${HOST}:${await listenOnFreePort(smtp.server)}`,
    webhookUrl: `http://${HOST}:${await listenOnFreePort(webhook)}/`,
  };
}
