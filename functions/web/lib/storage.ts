// Web Storage, which a browser may block. A value is then not kept.

export interface StoredValue {
  read(this: void): string | null;
  /** `null` deletes the value. */
  write(this: void, value: string | null): void;
}

export function createStoredValue(
  area: "localStorage" | "sessionStorage",
  name: string,
): StoredValue {
  const key = `mfa-admin-${name}`;
  const access = (use: (storage: Storage) => string | null | void): string | null => {
    try {
      return use(window[area]) ?? null;
    } catch {
      return null;
    }
  };
  return {
    read: () => access((storage) => storage.getItem(key)),
    write: (value) =>
      void access((storage) => (value ? storage.setItem(key, value) : storage.removeItem(key))),
  };
}

/** The URL that the user left in the app. It has not been checked against the allowed hosts. */
export const continueUrl = createStoredValue("sessionStorage", "continue-url");

/** Fills in the account page's forms, and proves nothing. */
export const emailHint = createStoredValue("sessionStorage", "email-hint");
