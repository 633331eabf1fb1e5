import { randomId } from "../../src/platform/keys.js";

export class Refusal extends Error {
  constructor(
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

/** The users of a project or tenant, under the rules that production has and the emulator lacks. */
export class Users {
  /** What a tenant's entry in the list of tenants holds besides its name. */
  config: any = { mfaConfig: { state: "ENABLED", enabledProviders: ["PHONE_SMS"] } };
  private readonly byUid = new Map<string, any>();
  private sorted: string[] | undefined;

  get(uid: string) {
    return this.byUid.get(uid);
  }

  put(user: any) {
    if (!this.byUid.has(user.localId)) this.sorted = undefined;
    this.byUid.set(user.localId, user);
  }

  delete(uid: string) {
    this.byUid.delete(uid);
    this.sorted = undefined;
  }

  withEmail(email: string) {
    return [...this.byUid.values()].filter((user) => user.email === email.toLowerCase());
  }

  withPhone(phoneNumber: string) {
    return [...this.byUid.values()].filter((user) => user.phoneNumber === phoneNumber);
  }

  /** Sorts the uids now, so that a benchmark does not time that. */
  prepare() {
    this.page(undefined, 1);
  }

  page(after: string | undefined, size: number) {
    const uids = (this.sorted ??= [...this.byUid.keys()].sort());
    let [low, high] = [0, uids.length];
    while (after !== undefined && low < high) {
      const middle = (low + high) >> 1;
      if (uids[middle] <= after) low = middle + 1;
      else high = middle;
    }
    return uids.slice(low, low + size).map((uid) => this.byUid.get(uid));
  }

  private checked(user: any, enrollments: any[]) {
    const numbers = enrollments.map(({ phoneInfo }) => phoneInfo);
    if (numbers.includes(undefined)) throw new Refusal("UNSUPPORTED_SECOND_FACTOR");
    if (numbers.some((n) => !/^\+\d{4,15}$/.test(n))) throw new Refusal("INVALID_PHONE_NUMBER");
    const adds = numbers.some((n) => !user.mfaInfo?.some((held: any) => held.phoneInfo === n));
    if (adds && !user.emailVerified) throw new Refusal("UNVERIFIED_EMAIL : Need to verify email");
    if (enrollments.length > 5) throw new Refusal("SECOND_FACTOR_LIMIT_EXCEEDED");
    if (new Set(numbers).size < numbers.length) throw new Refusal("SECOND_FACTOR_EXISTS");
    const enrolledAt = new Date().toISOString();
    return enrollments.map((given) => ({ mfaEnrollmentId: randomId(), enrolledAt, ...given }));
  }

  create({ password, mfaInfo = [], ...given }: any) {
    if (this.byUid.has(given.localId)) throw new Refusal("DUPLICATE_LOCAL_ID");
    if (this.withEmail(given.email).length > 0) throw new Refusal("EMAIL_EXISTS");
    const providerUserInfo = password ? [{ providerId: "password" }] : [];
    const user = { ...given, providerUserInfo, createdAt: `${Date.now()}` };
    this.put({ ...user, mfaInfo: this.checked(user, mfaInfo) });
  }

  update({ localId, mfa, deletePasskey, disableUser, ...given }: any) {
    const user = this.byUid.get(localId);
    if (!user) throw new Refusal("USER_NOT_FOUND");
    this.put({
      ...user,
      ...given,
      ...(disableUser !== undefined && { disabled: disableUser }),
      ...(deletePasskey && {
        passkeyInfo: user.passkeyInfo.filter(
          (key: any) => !deletePasskey.includes(key.credentialId),
        ),
      }),
      ...(mfa && { mfaInfo: this.checked(user, mfa.enrollments ?? []) }),
    });
  }
}
