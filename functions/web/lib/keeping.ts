// Helps a reader keep what a page shows once only.
import { useEffect } from "preact/hooks";

export function saveFile(name: string, parts: BlobPart[]): void {
  const link = document.createElement("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

let question: string | undefined;

// Before any router's listener, so that it can keep a change of address from them. Back is one.
addEventListener("hashchange", (event) => {
  if (mayLeave()) return;
  event.stopImmediatePropagation();
  history.pushState(null, "", event.oldURL);
});

/** Asks first, if the page shows something that would be lost. */
export function mayLeave(): boolean {
  return question === undefined || confirm(question);
}

/** While the component is shown, leaving the page asks first. */
export function useLeaveWarning(text: string): void {
  useEffect(() => {
    const hold = (event: Event): void => event.preventDefault();
    question = text;
    addEventListener("beforeunload", hold);
    return () => {
      question = undefined;
      removeEventListener("beforeunload", hold);
    };
  }, []);
}
