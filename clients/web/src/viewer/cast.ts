import { CylinderGeometry, Matrix4, Quaternion, Vector3 } from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import { boxOf, type Piece, pieceOf, radiusOf, type Unit } from "./unit";

/** A point in a unit's assembly, by part ids. */
export interface Moment {
  fitted: string[];
  /** Others are fitting these. */
  inHand: string[];
  next?: { partId: string; direction: string };
}

export const COLOURS = { fitted: 0xd3d7dc, inHand: 0xb5cfee, next: 0x1f78e0, arrow: 0x1d2227 };
export type Role = keyof typeof COLOURS;
export const ROLES = Object.keys(COLOURS) as Role[];

/** Fitted parts take turns among three greys, so that a round one stands out from what is behind it. */
export function colourOf(role: Role, { number }: Piece): number {
  return COLOURS[role] - (role === "fitted" ? 0x161514 * (number % 3) : 0);
}

/** What is in the picture. */
export type Cast = Record<Role, Piece[]> & {
  /** From where the next part's motion begins to its place. Zero if its direction is unknown. */
  way: Vector3;
};

// Of length 1, along y, with its tip at the origin.
const ARROW = mergeGeometries([
  new CylinderGeometry(0, 0.15, 0.36, 24).translate(0, -0.18, 0),
  new CylinderGeometry(0.055, 0.055, 0.64, 16).translate(0, -0.68, 0),
]);

/** The middle of the side that comes last as these move along the direction. */
function rearOf(pieces: Piece[], direction: Vector3): Vector3 {
  const centre = boxOf(pieces).getCenter(new Vector3());
  const corner = new Vector3();
  let least = 0;
  for (const { geometry, matrix } of pieces) {
    const corners = geometry.getAttribute("position");
    for (let i = 0; i < corners.count; i++) {
      corner.fromBufferAttribute(corners, i).applyMatrix4(matrix).sub(centre);
      least = Math.min(least, corner.dot(direction));
    }
  }
  return centre.addScaledVector(direction, least);
}

export function castOf(unit: Unit, moment: Moment): Cast {
  const piecesOf = (ids: string[]): Piece[] => ids.flatMap((id) => unit.parts.get(id) ?? []);
  const cast: Cast = {
    fitted: piecesOf(moment.fitted),
    inHand: piecesOf(moment.inHand),
    next: piecesOf(moment.next ? [moment.next.partId] : []),
    arrow: [],
    way: new Vector3(),
  };
  const direction = unit.directions.get(moment.next?.direction ?? "");
  if (!direction || cast.next.length === 0) return cast;
  const length = Math.min(
    0.45 * radiusOf([...cast.fitted, ...cast.next]),
    2.5 * radiusOf(cast.next),
  );
  const place = new Matrix4().compose(
    rearOf(cast.next, direction).addScaledVector(direction, -0.08 * length),
    new Quaternion().setFromUnitVectors(new Vector3(0, 1, 0), direction),
    new Vector3().setScalar(length),
  );
  return { ...cast, arrow: [pieceOf(ARROW, place)], way: direction.clone().multiplyScalar(length) };
}
