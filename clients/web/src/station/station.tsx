import type { JSX } from "preact";
import { useCallback, useEffect, useMemo, useReducer, useState } from "preact/hooks";
import type { Plan } from "#v1/plan";
import type { WatchPlansResponse } from "#v1/plan_calls";
import { api, listAll, promptly } from "../shared/api";
import { LanguageButton, useTitle } from "../shared/frame";
import { useParts, usePolled } from "../shared/hooks";
import { usePlanStream } from "../shared/plan_stream";
import { showTime } from "../shared/time";
import { LinkNotice, Notice } from "../shared/widgets";
import { dotted, t } from "../text/text";
import { useSteady } from "./gestures";
import { Now } from "./now";
import { Changes, Upcoming, Waits } from "./outlook";
import { Problem } from "./problem";
import { resourceName, type Scene } from "./scene";
import { TapQueue } from "./taps";
import { UndoButton } from "./undo";
import { workOf } from "./work";

function useTaps(stationId: string): TapQueue {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const taps = useMemo(() => new TapQueue(stationId, () => redraw(undefined)), [stationId]);
  useEffect(() => void taps.deliver(), [taps]);
  return taps;
}

function summaryOf({ plan, done, parts }: Scene): string {
  const isTimed = [...parts.values()].some((part) => part.durationSeconds > 0);
  return dotted(
    t.orderOf(plan.orderId, done.length, plan.steps.length),
    isTimed && plan.plannedFinishTime && t.finishAt(showTime(plan.plannedFinishTime)),
  );
}

export function StationPage({ stationId }: { stationId: string }): JSX.Element {
  const taps = useTaps(stationId);
  const [plan, setPlan] = useState<Plan | "none">();
  // The last plan that moved anything, until it is dismissed or the next step is done.
  const [replan, setReplan] = useState<Plan>();
  const [reporting, setReporting] = useState(false);
  const [resources = [], reloadResources] = usePolled(
    useCallback(
      () =>
        listAll(
          (paging) => api.listResources({ ...paging, stationId }, promptly),
          (page) => page.resources,
        ),
      [stationId],
    ),
    15_000,
  );
  const onNews = useCallback(
    (news: WatchPlansResponse) => {
      if (news.noOrder) setPlan("none");
      if (!news.plan) return;
      setPlan(news.plan);
      if (news.plan.moves.length > 0) setReplan(news.plan);
      reloadResources();
    },
    [reloadResources],
  );
  const liveLink = usePlanStream(stationId, onNews);
  useEffect(() => taps.forgetAccepted(), [taps, liveLink.state]);
  const offered = plan === "none" ? undefined : plan;
  const parts = useParts(offered);
  const [dismissed, setDismissed] = useState<bigint>();

  const { scene, link, changed, unsent, refused } = useSteady({
    scene: offered && parts && { plan: offered, parts, resources, ...workOf(offered, taps) },
    link: liveLink,
    changed: replan?.floorRevision === dismissed ? undefined : replan,
    unsent: taps.unsent().length,
    refused: taps.refused(),
  });
  const step = scene?.left[0];
  const isNews =
    changed &&
    changed.orderId === scene?.plan.orderId &&
    changed.steps.filter((other) => other.finishTime).length === scene.done.length;
  const name = resourceName({ resources }, stationId);
  useTitle(name);

  return (
    <div class={link.state === "lost" ? "station stale" : "station"}>
      <header class="row">
        <h1>{name}</h1>
        <p class="grow">{scene && summaryOf(scene)}</p>
        <span role="status">{unsent > 0 && link.state !== "lost" && t.unsent(unsent)}</span>
        <LanguageButton />
      </header>
      <main>
        <div class="notices">
          <LinkNotice link={link}>{unsent > 0 && t.unsent(unsent)}</LinkNotice>
          {refused.map((tap) => (
            <Notice key={tap.requestId} tone="error" onDismiss={() => taps.remove(tap)}>
              <strong>{t.refused(tap.label)}</strong>
              <div>{tap.refusal}</div>
            </Notice>
          ))}
        </div>
        <div class="task">
          {scene && step ? (
            <Now
              key={JSON.stringify([scene.plan.orderId, step.partId])}
              scene={scene}
              step={step}
              taps={taps}
            />
          ) : (
            <section class="panel now idle">
              <h2>{scene ? t.allDone : plan === "none" ? t.noOrder : t.connecting}</h2>
              {(scene ?? plan === "none") && <p>{t.noOrderHelp}</p>}
            </section>
          )}
          <div class="row lesser">
            <UndoButton scene={scene} taps={taps} />
            <button disabled={!scene} onClick={() => setReporting(true)}>
              {t.reportProblem}
            </button>
          </div>
        </div>
        {scene && (
          <div class="outlook">
            {isNews && (
              <Changes
                scene={scene}
                replan={changed}
                onDismiss={() => setDismissed(changed.floorRevision)}
              />
            )}
            <Waits scene={scene} taps={taps} />
            <Upcoming scene={scene} />
          </div>
        )}
        {reporting && scene && (
          <Problem
            scene={scene}
            stationId={stationId}
            taps={taps}
            onClose={() => setReporting(false)}
          />
        )}
      </main>
    </div>
  );
}
