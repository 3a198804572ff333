import { useCallback, useEffect } from "preact/hooks";
import { type Plan, type Step, StepState } from "#v1/plan";
import type { Pictures } from "../pictures/figure";
import type { Source } from "../pictures/files";
import { usePhoto } from "../pictures/photo";
import { useShapes } from "../pictures/shapes";
import { api, promptly } from "../shared/api";
import { usePolled } from "../shared/hooks";
import type { Moment } from "../viewer/cast";
import type { Scene } from "./scene";

export function isPictured({ product }: Scene): boolean {
  return product.shapesFileId !== "" || product.parts.some((part) => part.pictureFileId);
}

export function useStepPictures(scene: Scene): Pictures {
  const { productId, productRevision } = scene.plan;
  const stored = (fileId = ""): Source =>
    fileId ? { productId, productRevision, fileId } : undefined;
  const photoOf = (step?: Step): Source =>
    stored(step && scene.parts.get(step.partId)?.pictureFileId);
  const photo = usePhoto(photoOf(scene.left[0]));
  // Fetched ahead, so that it is there even if the Wi-Fi is not.
  usePhoto(photoOf(scene.left[1]));
  return { shapes: useShapes(stored(scene.product.shapesFileId)), photo };
}

/** `whole` is the order's full plan. The scene may have fewer steps, but knows of later taps. */
export function momentAt(step: Step, { done, left }: Scene, whole: Plan): Moment {
  const known = new Set([...done, ...left].map(({ partId }) => partId));
  const others = whole.steps.filter(({ partId }) => !known.has(partId));
  const idsOf = (steps: Step[], state: StepState): string[] =>
    steps.filter((other) => other.state === state && other !== step).map(({ partId }) => partId);
  return {
    fitted: [...done.map(({ partId }) => partId), ...idsOf(others, StepState.DONE)],
    inHand: idsOf([...left, ...others], StepState.RUNNING),
    next: { partId: step.partId, direction: step.direction },
  };
}

/** A person's stream brings only their own steps, but their picture has everybody's parts. */
export function useWholePlan(scene: Scene | undefined): Plan | undefined {
  const orderId = scene?.product.shapesFileId ? scene.plan.orderId : "";
  const [plan, reload] = usePolled(
    useCallback(
      async () => (orderId ? (await api.getPlan({ orderId }, promptly)).plan : undefined),
      [orderId],
    ),
    5000,
  );
  useEffect(reload, [reload, scene?.plan.revision]);
  return plan?.orderId === orderId ? plan : undefined;
}
