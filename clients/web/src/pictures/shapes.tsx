import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../text/text";
import type { Moment } from "../viewer/cast";
import type { Stage } from "../viewer/stage";
import type { Unit } from "../viewer/unit";
import type * as Viewer from "../viewer/viewer";
import { type Loaded, Shelf, type Source, unreadable, useFile } from "./files";

export interface Shapes {
  unit: Unit;
  stage: Stage;
}

let failures = 0;
let onlyStage: Stage | undefined;

const shelf = new Shelf<Shapes>(3, async (content) => {
  // A browser remembers that an address has failed, so each new try takes another.
  const address = `/viewer.js?try=${failures}`;
  const viewer = (await import(address).catch((failure: unknown) => {
    failures++;
    throw failure;
  })) as typeof Viewer;
  onlyStage ??= new viewer.Stage();
  return { unit: await viewer.readUnit(content).catch(unreadable), stage: onlyStage };
});

export function useShapes(source: Source): Loaded<Shapes> | undefined {
  return useFile(shelf, source);
}

/** At most one on a page. The label says in words what it shows. */
export function UnitView(props: { shapes: Shapes; moment: Moment; label: string }): JSX.Element {
  const { unit, stage } = props.shapes;
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => frame.current?.append(stage.canvas), [stage]);
  useLayoutEffect(() => {
    stage.canvas.tabIndex = 0;
    stage.canvas.setAttribute("role", "img");
    stage.canvas.setAttribute("aria-label", props.label);
  }, [stage, props.label]);
  // A plan that changes nothing in the picture must not take the view from whoever has turned it.
  const { fitted, inHand, next } = props.moment;
  const moment = JSON.stringify({ fitted: [...fitted].sort(), inHand: [...inHand].sort(), next });
  useLayoutEffect(() => stage.show(unit, JSON.parse(moment) as Moment), [stage, unit, moment]);
  return (
    <>
      <div ref={frame} class="unit-view" />
      {next && !unit.parts.has(next.partId) && <p class="small shapeless">{t.noShape}</p>}
      <button
        class="replay"
        aria-label={t.showAgain}
        title={t.showAgain}
        onClick={() => stage.replay()}
      >
        ↻
      </button>
    </>
  );
}
