import type { OrthographicCamera } from "three";
import type { Cast } from "./cast";

export interface Painter {
  readonly canvas: HTMLCanvasElement;
  /** Whether it is quick enough to show motion. */
  readonly moves: boolean;
  /** In CSS pixels. */
  resize(width: number, height: number): void;
  /** `toGo` is the share of its way that the next part still has before it. */
  paint(cast: Cast, camera: OrthographicCamera, toGo: number): void;
}
