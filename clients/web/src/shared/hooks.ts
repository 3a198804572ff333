import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { t } from "../text/text";
import { explain, refusalOf, sleep } from "./api";

/**
 * Loads now, again after each interval, and whenever the returned function is called.
 * The text says why the last load failed, if it did.
 */
export function usePolled<T>(
  load: () => Promise<T>,
  intervalMs: number,
): [T | undefined, () => void, string] {
  const [value, setValue] = useState<T>();
  const [error, setError] = useState("");
  const hurry = useRef<() => void>();
  useEffect(() => {
    const mounted = new AbortController();
    void (async () => {
      while (!mounted.signal.aborted) {
        const hurried = new Promise<void>((resolve) => (hurry.current = resolve));
        if (!document.hidden) {
          await load().then(
            (loaded) => {
              if (!mounted.signal.aborted) setValue(loaded);
              setError("");
            },
            (failure: unknown) => setError(refusalOf(failure) ?? t.unreachable),
          );
        }
        await Promise.all([sleep(150), Promise.race([hurried, sleep(intervalMs)])]);
      }
    })();
    return () => mounted.abort();
  }, [load, intervalMs]);
  return [value, useCallback(() => hurry.current?.(), []), error];
}

export interface Action {
  /** Ignored while another is under way, so a double click counts once. */
  run: (work: () => Promise<unknown>) => void;
  busy: boolean;
  error: string;
  clear: () => void;
}

export function useAction(afterwards?: () => void): Action {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState("");
  function run(work: () => Promise<unknown>): void {
    if (busy) return;
    setBusy(true);
    setError("");
    void work()
      .catch((failure: unknown) => setError(explain(failure)))
      .finally(() => {
        setBusy(false);
        afterwards?.();
      });
  }
  return { run, busy, error, clear: () => setError("") };
}
