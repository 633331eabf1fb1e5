// The way out of a web view, in which a provider's pop-up does not open.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ownAddress } from "../lib/config.js";
import { say } from "../lib/say.js";
import { Notice } from "../ui/parts.js";

/** In one, a pop-up may fail without a word. Android's says so, and iOS's lacks Safari's name. */
export const isWebView = /; wv\)|iP(hone|ad)(?!.*Safari\/)/.test(navigator.userAgent);

export function OpenInBrowser({ tenantId }: { tenantId: string | null }): VNode {
  const [isCopied, setCopied] = useState<boolean>();
  const address = ownAddress(tenantId);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(address);
      setCopied(true);
    } catch {
      setCopied(false);
    }
  };
  return (
    <>
      <Notice tone="info">{say("signIn.inBrowser")}</Notice>
      <button onClick={() => void copy()}>{say("signIn.copyAddress")}</button>
      <p role="status" class="soft">
        {isCopied && say("page.copied")}
        {isCopied === false && <code class="key">{address}</code>}
      </p>
    </>
  );
}
