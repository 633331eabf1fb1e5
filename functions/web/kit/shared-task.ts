// Lets concurrent calls share one dialog, and so one text message.
import type { Auth } from "firebase/auth";

export interface SharedTask<Result> {
  key: string;
  result: Promise<Result>;
  isPending: boolean;
}

function startTask<Result>(key: string, run: () => Promise<Result>): SharedTask<Result> {
  const task: SharedTask<Result> = {
    key,
    isPending: true,
    result: run().finally(() => (task.isPending = false)),
  };
  return task;
}

/**
 * Returns a function that joins the task of `key` which is pending now, or which begins before the
 * function is called, and otherwise starts one. So a slow response opens no second dialog.
 */
export function prepareTask<Result>(
  tasks: WeakMap<Auth, SharedTask<Result>>,
  auth: Auth,
): (key: string, run: () => Promise<Result>) => Promise<Result> {
  const settledTask = tasks.get(auth)?.isPending ? undefined : tasks.get(auth);
  return (key, run) => {
    let task = tasks.get(auth);
    if (task === settledTask || task?.key !== key) tasks.set(auth, (task = startTask(key, run)));
    return task.result;
  };
}
