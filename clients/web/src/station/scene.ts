import type { Plan, Step } from "#v1/plan";
import type { Part } from "#v1/product";
import type { ResourceView } from "#v1/resource_status";
import { type Model, needsOf } from "../shared/models";
import { idOf, isPerson, nameOf } from "../shared/names";
import type { Work } from "./work";

/** What a tablet shows at one moment. */
export interface Scene extends Work, Model {
  plan: Plan;
  /** The order's plan with everybody's steps, once it is known. */
  whole?: Plan;
  resources: ResourceView[];
  /** Other people may have other steps of the unit in hand. */
  hasCrew: boolean;
}

export function resourceName({ resources }: Pick<Scene, "resources">, id: string): string {
  const view = resources.find((other) => idOf(other) === id);
  return view ? nameOf(view.resource) : id;
}

export function peopleOf({ parts, resources }: Scene, step: Step): string[] {
  return needsOf(step, parts).filter((id) =>
    resources.some((view) => idOf(view) === id && isPerson(view)),
  );
}

/** Where a product has only one direction, it tells the assembler nothing. */
export function directionOf({ product }: Scene, step: Step): string {
  return product.directions.length === 1 ? "" : step.direction;
}

/** What a scanner reads from the part. */
export function codeOf(part: Part | undefined): string | undefined {
  return part?.barcode === "" ? part.id : part?.barcode;
}
