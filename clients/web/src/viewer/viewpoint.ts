// From where to look at a step, and how closely.
import { Box3, MathUtils, Matrix4, Vector3 } from "three";
import type { Cast } from "./cast";
import { Raster } from "./raster";
import { boxOf, type Piece, radiusOf } from "./unit";

export interface Viewpoint {
  /** From the target to the eye, of length 1. */
  side: Vector3;
  target: Vector3;
  /** Half of the height that is in view. */
  reach: number;
}

const UP = new Vector3(0, 1, 0);

function sideAt(turn: number, rise: number): Vector3 {
  const { degToRad } = MathUtils;
  return new Vector3().setFromSphericalCoords(1, degToRad(90 - rise), degToRad(turn));
}

const USUAL = sideAt(55, 35);
const SIDES = [35, 62, -30, -58].flatMap((rise) =>
  [55, 125, -55, -125, 25, 155, -25, -155].map((turn) => sideAt(turn, rise)),
);

function eyeAt(side: Vector3, target: Vector3): Matrix4 {
  return new Matrix4().lookAt(side, new Vector3(), UP).setPosition(target);
}

/** From 0 to 1, whatever is in the way. The unit turns only for a reason. */
function appealOf(side: Vector3, way: Vector3): number {
  const steadiness = 1 - (0.25 * side.angleTo(USUAL)) / Math.PI;
  if (way.lengthSq() === 0) return steadiness;
  // Best from the side that the part comes from, but not so squarely that the arrow is a dot.
  const facing = -side.dot(way) / way.length();
  if (facing < 0) return 0.5 * steadiness;
  return facing > 0.85 ? 0.65 * steadiness : steadiness;
}

/** From 0 to 1: how much of the next part is left uncovered, and how little it is seen edge on. */
function clarityOf(side: Vector3, cast: Cast): number {
  const PIXELS = 64;
  const centre = boxOf(cast.next).getCenter(new Vector3());
  const raster = new Raster(PIXELS, PIXELS, eyeAt(side, centre), PIXELS / 2 / radiusOf(cast.next));
  for (const piece of cast.next) raster.draw(piece, 1);
  const whole = raster.count(1);
  for (const piece of [...cast.fitted, ...cast.inHand]) raster.draw(piece, 2);
  const breadth = Math.min(1, whole / (0.1 * PIXELS ** 2));
  return (0.15 + (0.85 * raster.count(1)) / Math.max(1, whole)) * (0.8 + 0.2 * breadth);
}

export function bestSide(cast: Cast): Vector3 {
  if (cast.next.length === 0) return USUAL;
  const sides = SIDES.map((side) => ({ side, appeal: appealOf(side, cast.way) }));
  // A slow tablet with a heavy product settles for the best of the likeliest sides.
  const deadline = performance.now() + 300;
  let best = { side: USUAL, score: 0 };
  for (const { side, appeal } of sides.sort((a, b) => b.appeal - a.appeal)) {
    if (appeal <= best.score) break;
    const score = appeal * clarityOf(side, cast);
    if (score > best.score) best = { side, score };
    if (performance.now() > deadline) break;
  }
  return best.side;
}

/** Shows the whole unit, unless the next part would then be a speck. */
export function framed(cast: Cast, side: Vector3, aspect: number): Viewpoint {
  const eye = eyeAt(side, new Vector3());
  const toEye = eye.clone().invert();
  function fit(pieces: Piece[]): { centre: Vector3; reach: number } {
    const seen = new Box3();
    for (const { box } of pieces) seen.union(box.clone().applyMatrix4(toEye));
    const size = seen.getSize(new Vector3());
    return {
      centre: seen.getCenter(new Vector3()),
      reach: 0.54 * Math.max(size.y, size.x / aspect),
    };
  }
  const focus = [...cast.next, ...cast.arrow];
  const whole = fit([...cast.fitted, ...cast.inHand, ...focus]);
  const close = focus.length > 0 ? fit(focus) : whole;
  const reach = Math.min(whole.reach, 4 * close.reach) || 1;
  // The closer the view, the nearer its middle is to the part, which thus stays in it.
  const centre = close.centre.lerp(
    whole.centre,
    (reach - close.reach) / (whole.reach - close.reach || 1),
  );
  return { side, target: centre.applyMatrix4(eye), reach };
}
