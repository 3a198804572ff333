import type { Plan } from "#v1/plan";
import type { ResourceView } from "#v1/resource_status";
import type { Parts } from "../shared/hooks";
import { idOf, nameOf } from "../shared/names";
import type { Work } from "./work";

/** What a station's screen shows at one moment. */
export interface Scene extends Work {
  plan: Plan;
  parts: Parts;
  resources: ResourceView[];
}

export function resourceName({ resources }: Pick<Scene, "resources">, id: string): string {
  const view = resources.find((other) => idOf(other) === id);
  return view ? nameOf(view.resource) : id;
}
