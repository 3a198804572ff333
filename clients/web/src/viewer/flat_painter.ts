import type { OrthographicCamera } from "three";
import { type Cast, colourOf, COLOURS, ROLES } from "./cast";
import type { Painter } from "./painter";
import { Raster } from "./raster";

/** For a browser with no WebGL: the same picture, worked out pixel by pixel, and standing still. */
export class FlatPainter implements Painter {
  readonly moves = false;
  readonly canvas = document.createElement("canvas");

  resize(width: number, height: number): void {
    // The browser smooths it by scaling it down.
    this.canvas.width = Math.ceil(1.5 * width);
    this.canvas.height = Math.ceil(1.5 * height);
  }

  paint(cast: Cast, camera: OrthographicCamera): void {
    const { width, height } = this.canvas;
    const blank = (): Raster =>
      new Raster(width, height, camera.matrixWorld, (camera.zoom * height) / 2);
    const [all, nextAlone] = [blank(), blank()];
    const colours = [0];
    for (const role of ROLES)
      for (const piece of cast[role]) all.draw(piece, colours.push(colourOf(role, piece)) - 1);
    for (const piece of cast.next) nextAlone.draw(piece, 1);

    const image = new ImageData(width, height);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const isEdge = differ(all, pixel, pixel + 1) || differ(all, pixel, pixel + width);
      if (!all.marks[pixel] && !isEdge) continue;
      const colour = colours[all.marks[pixel] ?? 0] ?? 0;
      const light = isEdge ? 0.3 : 0.66 + 0.36 * (all.lights[pixel] ?? 0);
      // The next part shows through whatever covers it.
      const ghost = nextAlone.marks[pixel] && colour !== COLOURS.arrow ? 0.3 : 0;
      for (let channel = 0; channel < 3; channel++) {
        const shift = 16 - 8 * channel;
        const mixed =
          (1 - ghost) * ((colour >> shift) & 255) + ghost * ((COLOURS.next >> shift) & 255);
        image.data[4 * pixel + channel] = light * mixed;
      }
      image.data[4 * pixel + 3] = 255;
    }
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}

/** Whether another piece, a fold or a step lies between two pixels. */
function differ({ marks, lights, depths }: Raster, a: number, b: number): boolean {
  if (b >= marks.length) return false;
  const gap = (values: Float32Array): number => Math.abs((values[a] ?? 0) - (values[b] ?? 0));
  return marks[a] !== marks[b] || (marks[a] !== 0 && (gap(lights) > 0.45 || gap(depths) > 8));
}
