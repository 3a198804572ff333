import type { Timestamp } from "@bufbuild/protobuf/wkt";
import { useCallback, useEffect, useState } from "preact/hooks";
import type { WatchPlansResponse } from "#v1/plan_calls";
import { api, refusalOf, sleep } from "./api";
import { now, setClock } from "./time";

export interface Link {
  state: "connecting" | "live" | "lost";
  /** When the daemon was last heard, once it is lost. */
  lastHeard?: number;
  refusal?: string;
}

// Two missed heartbeats: a dead Wi-Fi link raises no error of its own.
const PATIENCE_MS = 11_000;

// A flood of plans is read in slices of this length, so that the page still follows a finger.
const SLICE_MS = 10;

/** Follows a stream that has heartbeats, and reconnects by itself. */
export function useStream<News extends { time?: Timestamp }>(
  open: (signal: AbortSignal) => AsyncIterable<News>,
  onNews: (news: News) => void,
): Link {
  const [link, setLink] = useState<Link>({ state: "connecting" });

  useEffect(() => {
    const page = new AbortController();
    let attempt = new AbortController();
    let lastHeard: number | undefined;
    const hangUp = (): void => attempt.abort();

    async function listen(): Promise<void> {
      attempt = new AbortController();
      let watchdog = setTimeout(hangUp, PATIENCE_MS);
      let sliceEnd = 0;
      try {
        for await (const news of open(attempt.signal)) {
          clearTimeout(watchdog);
          watchdog = setTimeout(hangUp, PATIENCE_MS);
          if (news.time) setClock(news.time);
          lastHeard = now();
          onNews(news);
          setLink((old) => (old.state === "live" ? old : { state: "live" }));
          if (performance.now() < sliceEnd) continue;
          await sleep(0);
          sliceEnd = performance.now() + SLICE_MS;
        }
      } catch (error) {
        setLink({ state: "lost", lastHeard, refusal: refusalOf(error) });
      }
      clearTimeout(watchdog);
    }

    void (async () => {
      while (!page.signal.aborted) {
        // A browser has six connections to a host, which hidden tabs must not use up.
        if (!document.hidden) await listen();
        await sleep(300 + 700 * Math.random());
      }
    })();
    addEventListener("offline", hangUp, page);
    document.addEventListener(
      "visibilitychange",
      () => {
        if (document.hidden) hangUp();
      },
      page,
    );
    return () => {
      page.abort();
      hangUp();
    };
  }, [open, onNews]);

  return link;
}

/** Follows a station's plan, or with an empty id every order's. */
export function usePlanStream(stationId: string, onNews: (news: WatchPlansResponse) => void): Link {
  const open = useCallback(
    (signal: AbortSignal) => api.watchPlans({ stationId }, { signal }),
    [stationId],
  );
  return useStream(open, onNews);
}
