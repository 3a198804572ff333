import { Presence, type ResourceView } from "#v1/resource_status";
import { t } from "../text/text";
import type { Parts } from "./hooks";
import { showTime } from "./time";

export function partName(parts: Parts | undefined, id: string): string {
  const name = parts?.get(id)?.name ?? "";
  return name === "" ? t.part(id) : name;
}

export function idOf(view: ResourceView): string {
  return view.resource?.id ?? "";
}

export function nameOf(thing: { id: string; name: string } | undefined): string {
  return thing?.name === "" ? thing.id : (thing?.name ?? "");
}

export function isAway(view: ResourceView): boolean {
  return view.presence !== Presence.THERE;
}

export function showReturn(view: ResourceView): string {
  return view.backTime ? t.backAt(showTime(view.backTime)) : t.noKnownEnd;
}

export function stationPath(id: string): string {
  return `/station/${encodeURIComponent(id)}`;
}
