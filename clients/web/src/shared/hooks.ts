import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import type { Plan } from "#v1/plan";
import type { Part } from "#v1/product";
import { api, explain, promptly, refusalOf, sleep } from "./api";

/** Loads now, again after each interval, and whenever the returned function is called. */
export function usePolled<T>(
  load: () => Promise<T>,
  intervalMs: number,
): [T | undefined, () => void] {
  const [value, setValue] = useState<T>();
  const hurry = useRef<() => void>();
  useEffect(() => {
    const mounted = new AbortController();
    void (async () => {
      while (!mounted.signal.aborted) {
        const hurried = new Promise<void>((resolve) => (hurry.current = resolve));
        if (!document.hidden) {
          await load().then((loaded) => {
            if (!mounted.signal.aborted) setValue(loaded);
          }, refusalOf);
        }
        await Promise.all([sleep(150), Promise.race([hurried, sleep(intervalMs)])]);
      }
    })();
    return () => mounted.abort();
  }, [load, intervalMs]);
  return [value, useCallback(() => hurry.current?.(), [])];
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

export type Parts = ReadonlyMap<string, Part>;

/** The parts of the plan's product, once they have been loaded. */
export function useParts(plan: Plan | undefined): Parts | undefined {
  const productId = plan?.productId;
  const revision = plan?.productRevision;
  const [loaded, setLoaded] = useState<{ productId: string; revision: bigint; parts: Parts }>();
  useEffect(() => {
    if (!productId || !revision) return;
    const mounted = new AbortController();
    const load = (): void => {
      api
        .getProduct(
          { productId, revision },
          { timeoutMs: 4 * promptly.timeoutMs, signal: mounted.signal },
        )
        .then(
          ({ product }) =>
            setLoaded({
              productId,
              revision,
              parts: new Map(product?.parts.map((part) => [part.id, part])),
            }),
          () => mounted.signal.aborted || setTimeout(load, 1000),
        );
    };
    load();
    return () => mounted.abort();
  }, [productId, revision]);
  return loaded?.productId === productId && loaded?.revision === revision
    ? loaded?.parts
    : undefined;
}
