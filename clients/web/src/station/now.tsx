import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type Step, StepState, WaitReason } from "#v1/plan";
import { Figure, MissingPictures } from "../pictures/figure";
import { needsOf, stationOf } from "../shared/models";
import { partName } from "../shared/names";
import { MINUTE, msOf, showDuration, showTime, useNow } from "../shared/time";
import { isHeld, showWait, showWaitEnd } from "../shared/waits";
import { Notice } from "../shared/widgets";
import { dotted, listed, t } from "../text/text";
import { useRest, useScanner } from "./gestures";
import { codeOf, directionOf, peopleOf, resourceName, type Scene } from "./scene";
import { momentAt, useStepPictures } from "./step_pictures";
import { TapButton } from "./tap_button";
import type { Owner, TapQueue } from "./taps";

function Facts({ scene, step, owner }: { scene: Scene; step: Step; owner: Owner }): JSX.Element {
  const names = (ids: string[]): string => ids.map((id) => resourceName(scene, id)).join(t.comma);
  const minutes = Math.ceil((scene.parts.get(step.partId)?.durationSeconds ?? 0) / 60);
  const needs = needsOf(step, scene.parts);
  const people = peopleOf(scene, step);
  const method = [
    [t.tool, names([step.tool])],
    [t.direction, directionOf(scene, step)],
    [t.duration, minutes > 0 ? showDuration(minutes * MINUTE) : ""],
  ];
  const facts =
    owner.kind === "person"
      ? [
          [t.where, names([stationOf(scene.plan, step)])],
          [t.order, scene.plan.orderId],
          [t.withOthers, names(people.filter((id) => id !== owner.id))],
          ...method,
          [t.equipment, names(needs.filter((id) => !people.includes(id)))],
        ]
      : [...method, [t.station, names([step.stationId])], [t.fixtures, names(needs)]];
  return (
    <dl>
      {facts
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name} class={name === t.fixtures || name === t.equipment ? "wide" : ""}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

function Hindrance({ scene, step }: { scene: Scene; step: Step }): JSX.Element | null {
  const names = (ids: string[]): string => listed(ids.map((id) => resourceName(scene, id)));
  if (step.failedResourceIds.length > 0)
    return <Notice tone="error">{t.failedMidStep(names(step.failedResourceIds))}</Notice>;
  if (step.state !== StepState.WAITING) return null;
  return (
    <Notice tone="warning">
      {dotted(
        showWait(step, (id) => resourceName(scene, id)),
        !isHeld(step) && showWaitEnd(step),
      )}
    </Notice>
  );
}

export function Now({
  scene,
  step,
  taps,
}: {
  scene: Scene;
  step: Step;
  taps: TapQueue;
}): JSX.Element {
  const { partId, direction, tool } = step;
  const part = scene.parts.get(partId);
  const name = partName(scene.parts, partId);
  const running = step.state === StepState.RUNNING;
  const waits = step.state === StepState.WAITING;
  // What it waits for may be promised to work that has not begun, and then the daemon lets it go first.
  const mayStart = !waits || step.waitReason === WaitReason.BUSY;
  const { owner } = taps;
  const isPersonal = owner.kind === "person";
  // A unit that travels is shown at each of its stations, but worked at one.
  const isStop =
    !isPersonal &&
    [...scene.parts.values()].some((other) => Object.keys(other.stations).includes(owner.id));
  const elsewhere = isStop && step.stationId !== owner.id;
  const stationId = isStop || isPersonal ? step.stationId : "";
  // By the time that a tap arrives, the step may be planned for someone else.
  const resourceIds = step.assignments
    .map((job) => job.resourceId)
    .filter((id) => isPersonal && id === owner.id);
  const [rested, rest] = useRest(String(running));
  const bar = elsewhere ? t.workedElsewhere : !rested && t.justChanged;
  const tap = (kind: "start" | "pause" | "done"): void => {
    rest();
    taps.add(
      { kind, orderId: scene.plan.orderId, partId, direction, tool, stationId, resourceIds },
      dotted(t[kind], name),
    );
  };

  const [scan, setScan] = useState<{ wrong?: string }>();
  useScanner((code) => {
    const matches = [...scene.parts.values()].filter((other) => codeOf(other) === code);
    if (part && matches.includes(part)) {
      if (!running && !waits && !elsewhere) tap("start");
      setScan({});
      return;
    }
    setScan({
      wrong: matches[0] ? t.wrongPart(partName(scene.parts, matches[0].id)) : t.unknownCode(code),
    });
  });

  const pictures = useStepPictures(scene);
  const start = msOf(step.plannedStartTime) ?? 0;
  const isLater = start > useNow() + MINUTE && isPersonal;
  function heading(): string {
    if (elsewhere) return t.elsewhere;
    if (running) return t.inProgress;
    if (isLater) return t.yourNext(showTime(start));
    return waits ? t.mustWait : t.doNow;
  }
  const title = (
    <>
      <p class="label">
        {dotted(
          heading(),
          part?.name && t.part(partId),
          step.paused && !running && t.paused,
          step.pinned && t.pinned,
        )}
      </p>
      <h2 aria-live="polite">{name}</h2>
    </>
  );
  // Beside a picture, a long name would leave no room for the instructions.
  const isAbove = name.length > 24 && (pictures.shapes ?? pictures.photo);
  return (
    <section class={running ? "panel now running" : "panel now"} aria-label={t.doNow}>
      {isAbove && <div class="long-title">{title}</div>}
      <div class="step">
        <div class="details" tabIndex={0}>
          {!isAbove && title}
          <Hindrance scene={scene} step={step} />
          {scan?.wrong && (
            <Notice tone="error" onDismiss={() => setScan(undefined)}>
              {scan.wrong}
            </Notice>
          )}
          {scan && !scan.wrong && (
            <p class="confirmed" role="status">
              ✓ {t.rightPart}
            </p>
          )}
          <Facts scene={scene} step={step} owner={owner} />
          {part?.instructions && <p class="instructions">{part.instructions}</p>}
          <MissingPictures {...pictures} />
        </div>
        <Figure
          {...pictures}
          name={name}
          moment={scene.whole && momentAt(step, scene, scene.whole)}
        />
      </div>
      <div class="row big">
        <TapButton
          class={running || waits || isLater ? "" : "primary"}
          bar={mayStart ? bar : showWait(step, (id) => resourceName(scene, id))}
          onTap={() => tap(running ? "pause" : "start")}
        >
          {running ? t.pause : t.start}
        </TapButton>
        <TapButton class={running ? "primary" : ""} bar={bar} onTap={() => tap("done")}>
          {t.done}
        </TapButton>
      </div>
    </section>
  );
}
