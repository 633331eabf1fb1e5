import type { CountryCode } from "libphonenumber-js/min";
import metadata from "libphonenumber-js/min/metadata";

// Settings are read whenever the host app's functions load, which zod would slow by half.

export interface Rule<Value> {
  /** Completes "It must be…". */
  expects: string;
  /** `undefined` for a wrong value. */
  parse(text: string): Value | undefined;
}

export function text(expects: string, isRight: RegExp | ((text: string) => boolean)): Rule<string> {
  const test = (value: string): boolean =>
    isRight instanceof RegExp ? isRight.test(value) : isRight(value);
  return { expects, parse: (value) => (test(value) ? value : undefined) };
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Rule<Choice> {
  return {
    expects: choices.join(" or "),
    parse: (value) => choices.find((choice) => choice === value),
  };
}

export function whole(min: number, max: number): Rule<number> {
  return {
    expects: `a whole number from ${min} to ${max}`,
    parse: (value) => (/^\d+$/.test(value) && +value >= min && +value <= max ? +value : undefined),
  };
}

export const flag: Rule<boolean> = {
  expects: "true or false",
  parse: (value) => (/^(true|false)$/i.test(value) ? /^t/i.test(value) : undefined),
};

/** `true` for every callable, `false` for none, or the names of some. */
export const callableNames: Rule<boolean | string[]> = {
  expects: "true or false, or callables' names separated by commas",
  parse(value) {
    const names = value.split(",").map((item) => item.trim());
    const isList = names.every((name) => /^[a-z]+([A-Z][a-z]+)+$/.test(name));
    return flag.parse(value) ?? (isList ? names : undefined);
  },
};

export const share: Rule<number> = {
  expects: "a share from 0 to 1, such as 0.95",
  parse: (value) => (/^\d*\.?\d+$/.test(value) && +value <= 1 ? +value : undefined),
};

export const country: Rule<CountryCode> = {
  expects: "a two-letter country code such as US",
  parse(value) {
    const code = value.toUpperCase() as CountryCode;
    return Object.hasOwn(metadata.countries, code) ? code : undefined;
  },
};

const ADDRESS = /^[\w.+'-]+@[a-z0-9-]+(\.[a-z0-9-]+)+$/i;

export const address = text("an email address", ADDRESS);

export const addresses: Rule<string[]> = {
  expects: "email addresses, separated by commas",
  parse(value) {
    const list = value.split(",").map((item) => item.trim());
    return list.every((item) => ADDRESS.test(item)) ? list : undefined;
  },
};

export const date = text("a date such as 2027-03-01, or a time with a zone", (value) => {
  const day = /^(\d{4}-\d\d-\d\d)(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/.exec(value)?.[1];
  // Date.parse would roll 30 February over into March.
  return day !== undefined && Date.parse(value) > 0 && new Date(day).toISOString().startsWith(day);
});

export const timeZone = text("a time zone such as Europe/Paris", (value) => {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone: value }));
  } catch {
    return false;
  }
});

const CRON = /^[\d*,/-]+( +[\d*,/-]+){2}( +[\w*,/-]+){2}$/;
const IN_WORDS = /^(every|\d|first|second|third|fourth|fifth).*(\d\d:\d\d|hours|minutes|mins)/;

export const schedule = text(
  'a schedule such as "0 4 * * *"',
  (value) => CRON.test(value) || IN_WORDS.test(value),
);

export const url = text(
  "an http or https URL",
  (value) => /^https?:\/\/\S+$/.test(value) && URL.canParse(value),
);

/** Claims that Firebase or we give their meaning. */
const TAKEN_CLAIM =
  /^(acr|amr|at_hash|aud|auth_time|azp|cnf|c_hash|exp|iat|iss|jti|nbf|nonce|sub|firebase|email|email_verified|name|picture|user_id|phone_number|mfaHelpDesk|mfaAuditor|mfaState|mfaEnrollBy)(=|$)/;

export const claimRule = text(
  "a custom claim's name, or name=value|value, such as role=owner|admin",
  (value) =>
    /^[^\s=|"',]+(=[^=|"',]*[^\s=|"',](\|[^=|"',]*[^\s=|"',])*)?$/.test(value) &&
    !/[=|]\s/.test(value) &&
    !TAKEN_CLAIM.test(value),
);

export function providers(examples: string, isAlsoRight = /$^/): Rule<string[]> {
  return {
    expects: `provider ids, separated by commas, such as ${examples}`,
    parse(value) {
      const list = value.split(",").map((item) => item.trim());
      const isRight = (id: string): boolean =>
        /^((saml|oidc)\.[\w.-]+|[a-z]+\.com)$/.test(id) || (id !== "" && isAlsoRight.test(id));
      return list.every(isRight) ? [...new Set(list)] : undefined;
    },
  };
}

export const days: Rule<number[]> = {
  expects: "days from 1 to 365, separated by commas, such as 14,7,1",
  parse(value) {
    const list = value.split(",").map((item) => whole(1, 365).parse(item.trim()));
    return list.every((item) => item !== undefined) ? list : undefined;
  },
};

export const languages: Rule<string[]> = {
  expects: "language tags, separated by commas, such as en,de,pt-BR",
  parse(value) {
    const list = value.split(",").map((item) => item.trim().replaceAll("_", "-"));
    if (!list.every((tag) => /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i.test(tag)))
      return undefined;
    return [...new Set(list.map((tag) => tag.replace(/^[a-z]+/i, (base) => base.toLowerCase())))];
  },
};

export const colour: Rule<string> = {
  expects: 'six hex digits such as 2a56c6, or "#2a56c6" in quotes',
  parse: (value) =>
    /^#?[\da-f]{6}$/i.test(value) ? `#${value.slice(-6).toLowerCase()}` : undefined,
};
