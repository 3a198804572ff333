import { useEffect, useState } from "preact/hooks";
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

/** Follows a station's plan, or with an empty id every order's, and reconnects by itself. */
export function usePlanStream(stationId: string, onNews: (news: WatchPlansResponse) => void): Link {
  const [link, setLink] = useState<Link>({ state: "connecting" });

  useEffect(() => {
    const page = new AbortController();
    let attempt = new AbortController();
    let lastHeard: number | undefined;
    const hangUp = (): void => attempt.abort();

    async function listen(): Promise<void> {
      attempt = new AbortController();
      let watchdog = setTimeout(hangUp, PATIENCE_MS);
      try {
        for await (const news of api.watchPlans({ stationId }, { signal: attempt.signal })) {
          clearTimeout(watchdog);
          watchdog = setTimeout(hangUp, PATIENCE_MS);
          if (news.time) setClock(news.time);
          lastHeard = now();
          onNews(news);
          setLink((old) => (old.state === "live" ? old : { state: "live" }));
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
  }, [stationId, onNews]);

  return link;
}
