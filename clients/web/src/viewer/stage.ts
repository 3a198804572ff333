import { MathUtils, OrthographicCamera, Spherical, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { type Cast, castOf, type Moment } from "./cast";
import { FlatPainter } from "./flat_painter";
import { GlPainter } from "./gl_painter";
import type { Painter } from "./painter";
import { radiusOf, type Unit } from "./unit";
import { bestSide, framed, type Viewpoint } from "./viewpoint";

const TURN_MS = 500;
// The part waits, goes in and rests. After a few times it stays, and the battery is spared.
const STROKE_MS = 1900;
const STROKES = 3;

function newPainter(): Painter {
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("webgl2", { antialias: true, alpha: true });
  try {
    if (context) return new GlPainter(canvas, context);
  } catch {
    // A context that is lost as soon as it is made is as good as none.
  }
  return new FlatPainter();
}

/** Round the upright axis by the shorter way, so that the unit never rolls over. */
function between(from: Viewpoint, to: Viewpoint, share: number): Viewpoint {
  const [a, b] = [
    new Spherical().setFromVector3(from.side),
    new Spherical().setFromVector3(to.side),
  ];
  const turn = MathUtils.euclideanModulo(b.theta - a.theta + Math.PI, 2 * Math.PI) - Math.PI;
  const phi = MathUtils.lerp(a.phi, b.phi, share);
  return {
    side: new Vector3().setFromSphericalCoords(1, phi, a.theta + share * turn),
    target: from.target.clone().lerp(to.target, share),
    reach: from.reach * (to.reach / from.reach) ** share,
  };
}

/**
 * A canvas that shows one moment of a unit, and that a finger, a mouse or the arrow keys turn.
 * Browsers allow few WebGL contexts, so a page makes one stage and moves it to where it is needed.
 */
export class Stage {
  private readonly painter = newPainter();
  readonly canvas = this.painter.canvas;
  private readonly camera = new OrthographicCamera();
  private readonly controls = new OrbitControls(this.camera, this.canvas);
  private shown?: { unit: Unit; cast: Cast; side: Vector3; radius: number };
  /** Where the camera sets out from. Unset once a person has taken it over. */
  private start?: Viewpoint;
  private began = 0;
  private frame = 0;

  constructor() {
    this.controls.addEventListener("start", () => (this.start = undefined));
    this.controls.addEventListener("change", () => this.start ?? this.redraw());
    this.canvas.addEventListener("keydown", (event) => this.turnByKey(event));
    this.canvas.addEventListener("webglcontextrestored", () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(this.canvas);
  }

  show(unit: Unit, moment: Moment): void {
    const cast = castOf(unit, moment);
    const before = this.shown?.unit === unit ? this.shown : undefined;
    const radius = before?.radius ?? radiusOf([...unit.parts.values()].flat());
    this.shown = { unit, cast, side: bestSide(cast), radius };
    this.camera.near = 0;
    this.camera.far = 8 * radius;
    this.controls.minZoom = 0.2 / radius;
    this.controls.maxZoom = 2000 / radius;
    if (!before) this.lookFrom(framed(cast, this.shown.side, this.camera.right));
    this.replay();
  }

  /** Goes back to the chosen view, and moves the part in again. */
  replay(): void {
    const { target } = this.controls;
    const side = this.camera.position.clone().sub(target).normalize();
    this.start = { side, target: target.clone(), reach: 1 / this.camera.zoom };
    this.began = performance.now();
    this.redraw();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    this.painter.resize(width, height);
    this.camera.right = width / height;
    this.camera.left = -width / height;
    // At once, since resizing has wiped the canvas.
    this.draw();
  }

  private turnByKey(event: KeyboardEvent): void {
    const left = Number(event.key === "ArrowLeft") - Number(event.key === "ArrowRight");
    const up = Number(event.key === "ArrowUp") - Number(event.key === "ArrowDown");
    if (!left && !up) return;
    event.preventDefault();
    this.start = undefined;
    this.controls.rotateLeft((-left * Math.PI) / 12);
    this.controls.rotateUp((-up * Math.PI) / 12);
  }

  private lookFrom({ side, target, reach }: Viewpoint): void {
    this.controls.target.copy(target);
    this.camera.position.copy(target).addScaledVector(side, 4 * (this.shown?.radius ?? 1));
    this.camera.zoom = 1 / reach;
    this.camera.lookAt(target);
  }

  private redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  private draw(): void {
    if (!this.shown || !this.canvas.isConnected) return;
    const { cast, side } = this.shown;
    const moves = this.painter.moves && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const elapsed = moves ? performance.now() - this.began : Infinity;
    if (this.start) {
      const end = framed(cast, side, this.camera.right);
      this.lookFrom(between(this.start, end, MathUtils.smoothstep(elapsed, 0, TURN_MS)));
    }
    const isGoing = cast.arrow.length > 0 && elapsed < STROKES * STROKE_MS;
    const toGo = isGoing ? 1 - MathUtils.smoothstep((elapsed / STROKE_MS) % 1, 0.2, 0.65) : 0;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    this.painter.paint(cast, this.camera, toGo);
    if (isGoing || elapsed < TURN_MS) this.redraw();
  }
}
