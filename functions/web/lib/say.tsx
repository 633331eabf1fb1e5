// The messages of the one language that the page was served in.
import type { ComponentChildren, VNode } from "preact";
import { config, root } from "./config.js";
import {
  fill,
  language,
  createTranslator,
  type Catalogue,
  type Key,
  type Values,
} from "./words.js";

const catalogue = JSON.parse(root.dataset.sentences ?? "") as Catalogue;

export const say = createTranslator(catalogue, language, config.appName, config.supportEmail);

function Support(): VNode {
  const address = config.supportEmail;
  return address ? <a href={`mailto:${address}`}>{address}</a> : <>{say("support")}</>;
}

/** Like `say`, with markup for values. Each keeps its own direction. */
export function show<K extends Key>(key: K, ...[values]: Values<K, ComponentChildren>): VNode {
  const all: Record<string, ComponentChildren> = {
    app: config.appName,
    support: <Support />,
    ...values,
  };
  return (
    <>
      {fill(catalogue[key], (name) => (
        <bdi>{all[name]}</bdi>
      ))}
    </>
  );
}
