import { useEffect, useRef, useState } from "preact/hooks";

export interface Loaded<Value> {
  /** The last value, which stays while it is loaded again. */
  value: Value | undefined;
  error: unknown;
  reload(this: void): void;
}

/** Loads when `key` changes. An answer to an earlier key is dropped. */
export function useLoad<Value>(key: unknown, load: () => Promise<Value>): Loaded<Value> {
  const id = JSON.stringify(key);
  const [round, setRound] = useState(0);
  const [state, setState] = useState<{ id: string; value?: Value; error?: unknown }>();
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && setState({ id, value }),
      (error: unknown) => isCurrent && setState({ id, error }),
    );
    return () => void (isCurrent = false);
  }, [id, round]);
  const reload = (): void => {
    setState((was) => was && { ...was, error: undefined });
    setRound((was) => was + 1);
  };
  return state?.id === id
    ? { value: state.value, error: state.error, reload }
    : { value: undefined, error: undefined, reload };
}

/** For a component that shows an object which changes by itself. */
export function useRedraw(): () => void {
  const [, setRound] = useState(0);
  return () => setRound((was) => was + 1);
}

const PAGE_SIZE = 50;

export interface Page<Item> {
  items: Item[];
  pageToken?: string;
}

export interface Pages<Item> extends Page<Item> {
  isLoading: boolean;
  error: unknown;
  more(this: void): void;
}

/** Loads a screenful at a time. Pages may be short, so it shows each as it comes and goes on. */
export function usePages<Item>(
  key: unknown,
  load: (pageToken: string | undefined, room: number) => Promise<Page<Item>>,
  size = PAGE_SIZE,
): Pages<Item> {
  const id = JSON.stringify(key);
  const blank = { id, items: [] as Item[], isLoading: true, error: undefined as unknown };
  const [stored, setState] = useState<typeof blank & Page<Item>>(blank);
  const latestLoad = useRef(0);
  const fill = async (from: Page<Item>): Promise<void> => {
    const mine = ++latestLoad.current;
    const goal = from.items.length + size;
    let { items, pageToken } = from;
    try {
      do {
        setState({ ...blank, items, pageToken });
        const page = await load(pageToken, goal - items.length);
        if (mine !== latestLoad.current) return;
        items = [...items, ...page.items];
        pageToken = page.pageToken;
      } while (pageToken && items.length < goal);
      setState({ ...blank, items, pageToken, isLoading: false });
    } catch (error) {
      if (mine === latestLoad.current) setState({ id, items, pageToken, isLoading: false, error });
    }
  };
  useEffect(() => {
    void fill({ items: [] });
    return () => void latestLoad.current++;
  }, [id]);
  const state = stored.id === id ? stored : blank;
  return { ...state, more: () => void fill(state) };
}

export interface Task {
  isBusy: boolean;
  error: unknown;
  /** Does nothing while earlier work is under way, so a double click is one click. */
  run(this: void, work: () => Promise<unknown>): void;
  clear(this: void): void;
}

export function useTask(): Task {
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  const isBusy = useRef(false);
  const end = (error?: unknown): void => {
    isBusy.current = false;
    setState({ isBusy: false, error });
  };
  const run = (work: () => Promise<unknown>): void => {
    if (isBusy.current) return;
    isBusy.current = true;
    setState({ isBusy: true });
    work().then(() => end(), end);
  };
  return {
    isBusy: state.isBusy,
    error: state.error,
    run,
    clear: () => setState({ isBusy: isBusy.current }),
  };
}

export function newRequestId(): string {
  return [...crypto.getRandomValues(new Uint32Array(5))]
    .map((part) => part.toString(16).padStart(8, "0"))
    .join("");
}
