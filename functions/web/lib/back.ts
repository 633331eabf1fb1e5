// Has the browser's Back go back one step of a flow, and not out of the site. One spare entry in the
// history stands for all open steps, and is put back while any is left.
import { useEffect, useRef } from "preact/hooks";

const SPARE = "step";
const steps: { current: () => void }[] = [];
/** The address of the spare entry, while the browser is on it. */
let spareAt: string | undefined;

function addSpare(): void {
  if (steps.length === 0) return;
  if (history.state !== SPARE) history.pushState(SPARE, "");
  spareAt = location.href;
}

addEventListener("popstate", () => {
  const hasLeftSpare = spareAt === location.href && history.state !== SPARE;
  spareAt = history.state === SPARE ? location.href : undefined;
  if (!hasLeftSpare) return;
  const step = steps.at(-1);
  if (!step) return history.back();
  step.current();
  // Once the page has been drawn again.
  setTimeout(addSpare, 100);
});

/** While `isOpen`, Back calls `onBack`. The step that opened last comes first. */
export function useBack(onBack: () => void, isOpen = true): void {
  const step = useRef(onBack);
  step.current = onBack;
  useEffect(() => {
    if (!isOpen) return undefined;
    steps.push(step);
    addSpare();
    return () => void steps.splice(steps.indexOf(step), 1);
  }, [isOpen]);
}
