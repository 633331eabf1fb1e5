// What our own records say about everyone: their emails and names, and what links them to others.
import type { UserRef } from "../platform/keys.js";
import {
  approvalIdOf,
  isMention,
  keyOf,
  mapsIn,
  timeOf,
  type Fields,
  type Mention,
} from "./mentions.js";

export interface Person extends UserRef {
  /** In lower case. */
  emails: Set<string>;
  names: Set<string>;
  /** Masked. */
  phoneNumbers: Set<string>;
  /** The ids by which reports know their numbers. */
  phoneIds: Set<string>;
  /** The time of the newest audit entry that names them, in epoch ms. */
  lastSeenAt: number;
}

function addTo(index: Map<string, Set<Person>>, key: string, person: Person): void {
  index.set(key, (index.get(key) ?? new Set<Person>()).add(person));
}

export class Directory {
  private readonly people = new Map<string, Person>();
  private readonly byEmail = new Map<string, Set<Person>>();
  private readonly byApproval = new Map<string, Set<Person>>();
  private readonly requesters = new Map<string, Person>();
  /** By the key of the exempt user. */
  private readonly exemptionAuthors = new Map<string, Set<Person>>();

  private readonly recorded = new Set<Person>();

  /** The one `Person` for a uid and tenant. */
  personOf({ uid, tenantId }: UserRef): Person {
    const key = keyOf({ uid, tenantId });
    const person = this.people.get(key) ?? {
      uid,
      tenantId,
      emails: new Set(),
      names: new Set(),
      phoneNumbers: new Set(),
      phoneIds: new Set(),
      lastSeenAt: 0,
    };
    this.people.set(key, person);
    return person;
  }

  isRecorded(user: UserRef): boolean {
    return this.recorded.has(this.personOf(user));
  }

  /** Notes what a record says about a person. */
  add({ uid, tenantId, email, displayName }: Mention): Person {
    const person = this.personOf({ uid, tenantId });
    this.recorded.add(person);
    if (displayName?.trim()) person.names.add(displayName.trim());
    if (email) {
      person.emails.add(email.toLowerCase());
      addTo(this.byEmail, email.toLowerCase(), person);
    }
    return person;
  }

  learnFrom(doc: Fields): void {
    const maps = [...mapsIn(doc)];
    const approvalId = approvalIdOf(doc);
    for (const person of maps.filter(isMention).map((mention) => this.add(mention))) {
      if (approvalId) addTo(this.byApproval, approvalId, person);
      const isActivity = "actor" in doc && doc.action !== "erase";
      if (isActivity) person.lastSeenAt = Math.max(person.lastSeenAt, timeOf(doc) || 0);
    }
    const requester = doc.action === "requestApproval" ? doc.actor : doc.requester;
    if (approvalId && isMention(requester)) this.requesters.set(approvalId, this.add(requester));
    if (!isMention(doc.target)) return;
    if (doc.action === "setExemption" && isMention(doc.actor)) {
      addTo(this.exemptionAuthors, keyOf(doc.target), this.add(doc.actor));
    }
    for (const { phoneNumber } of maps) {
      if (typeof phoneNumber === "string") this.add(doc.target).phoneNumbers.add(phoneNumber);
    }
  }

  /** Everyone who has had this email, in any tenant. */
  withEmail(email: string): Person[] {
    return [...(this.byEmail.get(email) ?? [])];
  }

  partiesTo(approvalId: string | undefined): Person[] {
    return [...(this.byApproval.get(approvalId ?? "") ?? [])];
  }

  requesterOf(approvalId: string | undefined): Person | undefined {
    return this.requesters.get(approvalId ?? "");
  }

  exemptionAuthorsOf(user: UserRef): Person[] {
    return [...(this.exemptionAuthors.get(keyOf(user)) ?? [])];
  }

  /**
   * An exemption stores its author without a tenant. The audit trail has it. Where retention has
   * removed that entry, the author is an admin of the user's tenant or else of the project.
   */
  authorOf(exempt: UserRef, { uid, email }: { uid: string; email: string | null }): Person {
    const recorded = this.exemptionAuthorsOf(exempt).find((author) => author.uid === uid);
    const inTenant = this.people.get(keyOf({ uid, tenantId: exempt.tenantId }));
    if (recorded) return recorded;
    if (inTenant && (!email || inTenant.emails.has(email.toLowerCase()))) return inTenant;
    return this.add({ uid, tenantId: null, email });
  }
}
