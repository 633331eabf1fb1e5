// The small pieces that every page is made of.
import type { ComponentChildren, InputHTMLAttributes, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { messageFor } from "../lib/errors.js";
import type { Loaded } from "../lib/loading.js";
import { say } from "../lib/say.js";
import { formatDateTime } from "../lib/words.js";
import { Icon } from "./icons.js";

export type Tone = "good" | "warn" | "bad" | "info" | "plain";

export interface Parent {
  children?: ComponentChildren;
}

export function Card({
  title,
  aside,
  children,
}: Parent & { title?: string; aside?: ComponentChildren }): VNode {
  return (
    <section class="card">
      {title && (
        <div class="card-head">
          <h2>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}

export function Badge({ tone = "plain", children }: Parent & { tone?: Tone }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

const ICONS = {
  good: "approvals",
  info: "info",
  warn: "alert",
  bad: "alert",
  plain: "alert",
} as const;

export function Notice({ tone, children }: Parent & { tone: Tone }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <Icon name={ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

export function Failure({ error, retry }: { error: unknown; retry?: () => void }): VNode | null {
  if (!error) return null;
  return (
    <Notice tone="bad">
      {messageFor(error)}{" "}
      {retry && (
        <button type="button" class="link" onClick={retry}>
          {say("page.retry")}
        </button>
      )}
    </Notice>
  );
}

export function Loading({ children = say("page.loading") }: Parent): VNode {
  return (
    <p class="state" role="status">
      <span class="spinner" />
      {children}
    </p>
  );
}

export function Empty({ children }: Parent): VNode {
  return <p class="state">{children}</p>;
}

export function Awaiting<Value>({
  loaded,
  children,
}: {
  loaded: Loaded<Value>;
  children: (value: Value) => ComponentChildren;
}): VNode {
  if (loaded.error) return <Failure error={loaded.error} retry={loaded.reload} />;
  return loaded.value === undefined ? <Loading /> : <>{children(loaded.value)}</>;
}

export function Field({
  label,
  hint,
  ...input
}: InputHTMLAttributes<HTMLInputElement> & { label: string; hint?: string }): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} autocomplete="off" aria-describedby={hint && `${id}-hint`} {...input} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** `required` alone accepts a box that holds only spaces. */
export const NOT_BLANK = ".*\\S.*";

/** With `type="email"`, a browser refuses josé@example.com, and rewrites ann@bücher.example. */
export function EmailField(input: InputHTMLAttributes<HTMLInputElement>): VNode {
  return (
    <Field
      label={say("page.email")}
      name="email"
      inputMode="email"
      autocomplete="username"
      autocapitalize="none"
      spellcheck={false}
      dir="ltr"
      required
      pattern={NOT_BLANK}
      {...input}
    />
  );
}

interface CheckProps extends Parent {
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}

export function Check({ isOn, onChange, children }: CheckProps): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={isOn} onChange={() => onChange(!isOn)} />
      {children}
    </label>
  );
}

/** With `onChoose`, its owner holds the value. Without, `value` is only the first, and its form reads it by `name`. */
export function Choice({
  label,
  name,
  value,
  options,
  required,
  onChoose,
}: {
  label: string;
  name?: string;
  value: string;
  options: [value: string, text: string][];
  required?: boolean;
  onChoose?: (value: string) => void;
}): VNode {
  const id = useId();
  const [own, setOwn] = useState(value);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        name={name}
        required={required}
        value={onChoose ? value : own}
        onChange={({ currentTarget }) => (onChoose ?? setOwn)(currentTarget.value)}
      >
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A form that is handed over as text by field name, and never sent by the browser. */
export function Form({
  onSend,
  children,
  ...rest
}: Parent & {
  class?: string;
  role?: "search";
  onSend: (fields: Record<string, string>) => void;
}): VNode {
  const send = (event: Event): void => {
    event.preventDefault();
    onSend(
      Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) as Record<
        string,
        string
      >,
    );
  };
  return (
    <form {...rest} onSubmit={send}>
      {children}
    </form>
  );
}

export function When({ time }: { time: string | null }): VNode {
  return time ? (
    <time dateTime={time} title={time}>
      {formatDateTime(time)}
    </time>
  ) : (
    <span class="soft">Unknown</span>
  );
}
