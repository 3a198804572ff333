import { Box3, Matrix4, Vector3 } from "three";
import type { Piece } from "./unit";

/** Finds what is nearest at each pixel of a parallel view, with no help from a graphics card. */
export class Raster {
  /** The mark of the piece that is seen. 0 is none. */
  readonly marks: Int32Array;
  /** In pixels, and more is nearer. */
  readonly depths: Float32Array;
  /** How squarely the surface faces a lamp above the eye, from 0 to 1. */
  readonly lights: Float32Array;
  private readonly toPixels: Matrix4;

  /** The eye looks down its own z axis, at the middle of the picture. */
  constructor(
    readonly width: number,
    readonly height: number,
    eye: Matrix4,
    pixelsPerUnit: number,
  ) {
    this.marks = new Int32Array(width * height);
    this.depths = new Float32Array(width * height).fill(-Infinity);
    this.lights = new Float32Array(width * height);
    this.toPixels = new Matrix4()
      .makeScale(pixelsPerUnit, -pixelsPerUnit, pixelsPerUnit)
      .setPosition(width / 2, height / 2, 0)
      .multiply(eye.clone().invert());
  }

  count(mark: number): number {
    return this.marks.reduce((sum, other) => sum + Number(other === mark), 0);
  }

  draw({ geometry, matrix, box }: Piece, mark: number): void {
    const { min, max } = new Box3().copy(box).applyMatrix4(this.toPixels);
    if (max.x < 0 || max.y < 0 || min.x > this.width || min.y > this.height) return;
    const place = this.toPixels.clone().multiply(matrix);
    const corners = geometry.getAttribute("position");
    const { index } = geometry;
    const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];
    const read = (corner: Vector3, i: number): Vector3 =>
      corner.fromBufferAttribute(corners, index ? index.getX(i) : i).applyMatrix4(place);
    for (let i = 0; i + 2 < (index ?? corners).count; i += 3)
      this.fill(read(a, i), read(b, i + 1), read(c, i + 2), mark);
  }

  private fill(a: Vector3, b: Vector3, c: Vector3, mark: number): void {
    const top = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y)));
    const bottom = Math.min(this.height - 1, Math.max(a.y, b.y, c.y));
    const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    if (top > bottom || Math.abs(area) < 1e-9) return;
    const slopeX = ((b.z - a.z) * (c.y - a.y) - (c.z - a.z) * (b.y - a.y)) / area;
    const slopeY = ((c.z - a.z) * (b.x - a.x) - (b.z - a.z) * (c.x - a.x)) / area;
    const light = Math.max(0, (0.3 * slopeX + 0.6 * slopeY + 0.74) / Math.hypot(slopeX, slopeY, 1));
    for (let y = top; y <= bottom; y++) {
      const [ab, bc, ca] = [crossing(a, b, y), crossing(b, c, y), crossing(c, a, y)];
      const left = Math.min(ab ?? Infinity, bc ?? Infinity, ca ?? Infinity);
      const right = Math.min(this.width - 1, Math.max(ab ?? -1, bc ?? -1, ca ?? -1));
      for (let x = Math.max(0, Math.ceil(left)); x <= right; x++) {
        const pixel = y * this.width + x;
        const depth = a.z + slopeX * (x - a.x) + slopeY * (y - a.y);
        if (depth <= (this.depths[pixel] ?? 0)) continue;
        this.depths[pixel] = depth;
        this.marks[pixel] = mark;
        this.lights[pixel] = light;
      }
    }
  }
}

/** Where an edge meets a row of pixels, if it does. */
function crossing(from: Vector3, to: Vector3, y: number): number | undefined {
  const share = (y - from.y) / (to.y - from.y);
  return share >= 0 && share <= 1 ? from.x + share * (to.x - from.x) : undefined;
}
