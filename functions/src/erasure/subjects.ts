// The people who are to be erased. A person is a uid in a tenant: an email is only a way to find them.
import type { Account } from "../platform/auth/account.js";
import type { UserRef } from "../platform/keys.js";
import { Directory, type Person } from "./directory.js";
import { isMention, type Mention } from "./mentions.js";

export class Subjects {
  readonly directory = new Directory();

  /** By uid, in the order in which they became known. */
  private readonly found = new Map<string, Person>();
  /** The creation times of the accounts that have or had a given email, and still exist. */
  private readonly living = new Map<Person, number>();

  constructor(
    readonly tenantId: string | null,
    readonly givenUids: string[],
    readonly givenEmails: Set<string>,
  ) {
    for (const uid of givenUids) this.found.set(uid, this.directory.personOf({ uid, tenantId }));
  }

  get people(): Person[] {
    return [...this.found.values()];
  }

  get users(): UserRef[] {
    return this.people.map(({ uid, tenantId }) => ({ uid, tenantId }));
  }

  has(user: UserRef): boolean {
    return user.tenantId === this.tenantId && this.found.has(user.uid);
  }

  isNamedBy(value: unknown): boolean {
    return isMention(value) && this.has(value);
  }

  /** Everyone in the subjects' tenant who has had this email. */
  holdersOf(email: string): Person[] {
    return this.directory.withEmail(email).filter(({ tenantId }) => tenantId === this.tenantId);
  }

  /** Makes a subject of each person in the directory who has had a given email. */
  matchEmails(): void {
    for (const person of [...this.givenEmails].flatMap((email) => this.holdersOf(email))) {
      if (!this.living.has(person)) this.found.set(person.uid, person);
    }
  }

  /** Returns the subject whom a report's row is about, if any, and records what the row says. */
  matchRow(row: Mention): Person | undefined {
    const hasGivenEmail = this.givenEmails.has(row.email?.toLowerCase() ?? "");
    if (row.tenantId !== this.tenantId || !(hasGivenEmail || this.has(row))) return undefined;
    const person = this.directory.add(row);
    if (this.living.has(person)) return undefined;
    this.found.set(person.uid, person);
    return person;
  }

  /** An account that exists is never a subject. */
  spare(account: Account): void {
    this.living.set(this.directory.add(account), account.createdAt ?? 0);
    this.found.delete(account.uid);
  }

  /** Whether an email, in a text that was written at `time` about `parties`, means a subject. */
  ownsEmail(email: string, parties: Person[], time: number): boolean {
    const holders = this.directory.withEmail(email);
    const subjects = holders.filter((person) => this.has(person));
    if (subjects.length === 0 && !this.givenEmails.has(email)) return false;
    if (subjects.some((person) => parties.includes(person))) return true;
    const lastSeenAt = Math.max(0, ...subjects.map((person) => person.lastSeenAt));
    const isMeant = (other: Person): boolean => {
      if (parties.includes(other)) return true;
      if (other.tenantId !== this.tenantId) {
        const isInTheirTenant = parties.some(({ tenantId }) => tenantId === other.tenantId);
        const isInOurs =
          this.tenantId && parties.some(({ tenantId }) => tenantId === this.tenantId);
        return isInTheirTenant && !isInOurs;
      }
      // A new account has taken over the address.
      return time > Math.max(this.living.get(other) ?? Infinity, lastSeenAt);
    };
    return !holders.some((person) => !this.has(person) && isMeant(person));
  }
}
