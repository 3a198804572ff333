import type { Product } from "#v1/product";

export interface Precedence {
  earlier: string;
  later: string;
  kind: "after" | "locates" | "obstructs";
}

/** An obstruction orders two parts only where it blocks every way in. */
export function precedencesOf(product: Product): Precedence[] {
  const all =
    product.directions.length > 0 ? product.directions : ["+x", "-x", "+y", "-y", "+z", "-z"];
  const arcs = product.parts.flatMap((part): Precedence[] => {
    const blockers = (part.directions.length > 0 ? part.directions : all).map(
      (direction) =>
        new Set(part.obstructions.flatMap((o) => (o.direction === direction ? o.parts : []))),
    );
    const walls = [...(blockers[0] ?? [])].filter((id) => blockers.every((ids) => ids.has(id)));
    return [
      ...part.after.map((earlier) => ({ earlier, later: part.id, kind: "after" as const })),
      ...part.locatedBy
        .flatMap((group) => group.parts)
        .map((earlier) => ({ earlier, later: part.id, kind: "locates" as const })),
      ...walls.map((later) => ({ earlier: part.id, later, kind: "obstructs" as const })),
    ];
  });
  const followers = new Set(arcs.map((arc) => arc.later));
  const first = product.basePart
    ? product.parts.filter(({ id }) => id !== product.basePart && !followers.has(id))
    : [];
  return [
    ...arcs,
    ...first.map(({ id }) => ({ earlier: product.basePart, later: id, kind: "after" as const })),
  ];
}
