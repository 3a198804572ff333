import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Step } from "#v1/plan";
import { needsOf, stationOf } from "../shared/models";
import { Dialog } from "../shared/widgets";
import { dotted, t } from "../text/text";
import { useRest } from "./gestures";
import { resourceName, type Scene } from "./scene";
import { IgnoredTap, TapButton } from "./tap_button";
import type { TapQueue } from "./taps";

function choicesOf(scene: Scene, stationId: string): [string, string[]][] {
  const used = (step: Step): string[] => [step.tool, ...needsOf(step, scene.parts)];
  const now = new Set([...scene.left.slice(0, 1).flatMap(used), stationId].filter(Boolean));
  const later = new Set(scene.left.flatMap(used).filter((id) => id && !now.has(id)));
  return [
    [t.forThisStep, [...now]],
    [t.forLaterSteps, [...later].slice(0, 60)],
  ];
}

/** The second of the two taps. */
export function Problem(props: { scene: Scene; taps: TapQueue; onClose: () => void }): JSX.Element {
  const { scene } = props;
  const { owner } = props.taps;
  const [step] = scene.left;
  const stationId = owner.kind === "person" && step ? stationOf(scene.plan, step) : owner.id;
  // Fixed on opening, so that no button moves under the finger.
  const [choices] = useState(() => choicesOf(scene, stationId).filter(([, ids]) => ids.length > 0));
  const [settled] = useRest("open");
  function report(resourceId: string): void {
    const reason = t.reportedAt(resourceName(scene, stationId));
    props.taps.add(
      { kind: "down", resourceId, reason },
      dotted(t.reportProblem, resourceName(scene, resourceId)),
    );
    props.onClose();
  }
  return (
    <Dialog title={t.whatFailed} onClose={props.onClose}>
      {choices.map(([heading, ids]) => (
        <div key={heading}>
          <h3 class="label">{heading}</h3>
          <div class="tiles">
            {ids.map((id) => (
              <TapButton key={id} bar={!settled && t.justChanged} onTap={() => report(id)}>
                {resourceName(scene, id)}
              </TapButton>
            ))}
          </div>
        </div>
      ))}
      <IgnoredTap />
    </Dialog>
  );
}
