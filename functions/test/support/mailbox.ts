import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { simpleParser, type ParsedMail } from "mailparser";
import { SMTPServer } from "smtp-server";

/**
 * A real SMTP server on loopback. It refuses "unknown…" for good, and those in `full` for now.
 * It takes the next mail to one in `unconfirmed`, but does not say so.
 */
export async function openMailbox() {
  const mails: (ParsedMail & { recipients: string[] })[] = [];
  const [full, unconfirmed] = [new Set<string>(), new Set<string>()];
  const passwords: string[] = [];
  const greetings: string[] = [];
  /** `reply` may refuse a mail with a line such as "550 5.4.5 Over quota". */
  const script: { reply(stage: "RCPT" | "DATA", address: string): string | false } = {
    reply: () => false,
  };
  const scripted = (stage: "RCPT" | "DATA", address: string) => {
    const line = script.reply(stage, address);
    return line
      ? Object.assign(new Error(line.slice(4)), { responseCode: parseInt(line) })
      : undefined;
  };
  const smtp = new SMTPServer({
    onMailFrom(_address, { hostNameAppearsAs, transaction }: any, done) {
      if (transaction === 1) greetings.push(hostNameAppearsAs);
      done();
    },
    authOptional: true,
    allowInsecureAuth: true,
    onAuth({ username, password = "" }, _session, done) {
      passwords.push(password);
      done(null, { user: username });
    },
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _session, done) {
      const responseCode = address.startsWith("unknown") ? 550 : full.has(address) && 452;
      done(
        responseCode
          ? Object.assign(new Error("Not taken"), { responseCode })
          : scripted("RCPT", address),
      );
    },
    onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const refused = scripted("DATA", recipients[0]);
      if (refused) return void stream.on("end", () => done(refused)).resume();
      const fault = unconfirmed.delete(recipients[0])
        ? Object.assign(new Error("Timed out"), { responseCode: 421 })
        : undefined;
      simpleParser(stream).then((mail) => (mails.push({ ...mail, recipients }), done(fault)), done);
    },
  });
  const server = smtp.listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    mails,
    script,
    /** Those that it has received, in plain text. */
    passwords,
    /** One for each connection that began a mail. */
    greetings,
    full,
    unconfirmed,
    to: (address: string) => mails.filter(({ recipients }) => recipients.includes(address)),
    url: `smtp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => new Promise<void>((resolve) => smtp.close(resolve)),
  };
}
