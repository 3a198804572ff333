import {
  AmbientLight,
  type BufferGeometry,
  DirectionalLight,
  DoubleSide,
  EdgesGeometry,
  GreaterDepth,
  Group,
  LineBasicMaterial,
  LineSegments,
  type Material,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  type OrthographicCamera,
  Scene,
  WebGLRenderer,
} from "three";
import { type Cast, colourOf, COLOURS } from "./cast";
import type { Painter } from "./painter";
import { type Piece, trianglesIn } from "./unit";

// Edges are slow to find and to draw, so only this much of the unit gets them.
const MOST_EDGED_TRIANGLES = 150_000;

const EDGE = new LineBasicMaterial({ color: 0x2b3138 });

/** The next part, only where something is in front of it. */
const GHOST = new MeshBasicMaterial({
  color: COLOURS.next,
  opacity: 0.3,
  transparent: true,
  depthFunc: GreaterDepth,
  depthWrite: false,
});

/** Drawn after the ghost, which would tint it. */
const ARROW = new MeshLambertMaterial({ color: COLOURS.arrow, transparent: true });

const paints = new Map<number, Material>();

function paintOf(color: number): Material {
  // Set back a little, so that the edges are not lost in it.
  const setBack = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  const paint =
    paints.get(color) ?? new MeshLambertMaterial({ color, side: DoubleSide, ...setBack });
  paints.set(color, paint);
  return paint;
}

export class GlPainter implements Painter {
  readonly moves = true;
  private readonly renderer: WebGLRenderer;
  private readonly lamp = new DirectionalLight(0xffffff, 1.9);
  private readonly resting = new Group();
  private readonly moving = new Group();
  private readonly scene = new Scene();
  private readonly edges = new WeakMap<BufferGeometry, BufferGeometry>();
  private used = new Set<BufferGeometry>();
  private cast?: Cast;

  constructor(
    readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
  ) {
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.setClearColor(0, 0);
    this.scene.add(new AmbientLight(0xffffff, 1.35), this.lamp, this.resting, this.moving);
  }

  resize(width: number, height: number): void {
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
  }

  paint(cast: Cast, camera: OrthographicCamera, toGo: number): void {
    if (cast !== this.cast) this.arrange(cast);
    this.moving.position.copy(cast.way).multiplyScalar(-toGo);
    this.lamp.position.set(-0.3, 0.6, 0.74).applyQuaternion(camera.quaternion);
    this.renderer.render(this.scene, camera);
  }

  private arrange(cast: Cast): void {
    const before = this.used;
    this.cast = cast;
    this.used = new Set();
    this.resting.clear();
    this.moving.clear();
    let edged = 0;
    for (const piece of cast.next) this.put(this.moving, piece, new Mesh(piece.geometry, GHOST));
    for (const piece of cast.arrow)
      this.put(
        this.moving,
        piece,
        Object.assign(new Mesh(piece.geometry, ARROW), { renderOrder: 1 }),
      );
    // The next part has first claim on edges.
    for (const role of ["next", "inHand", "fitted"] as const) {
      const group = role === "next" ? this.moving : this.resting;
      for (const piece of cast[role]) {
        this.put(group, piece, new Mesh(piece.geometry, paintOf(colourOf(role, piece))));
        if (edged + trianglesIn(piece.geometry) > MOST_EDGED_TRIANGLES) continue;
        edged += trianglesIn(piece.geometry);
        this.put(group, piece, new LineSegments(this.edgesOf(piece.geometry), EDGE));
      }
    }
    for (const geometry of before) if (!this.used.has(geometry)) geometry.dispose();
  }

  private put(group: Group, piece: Piece, object: Object3D & { geometry: BufferGeometry }): void {
    object.matrixAutoUpdate = false;
    object.matrix.copy(piece.matrix);
    this.used.add(object.geometry);
    group.add(object);
  }

  private edgesOf(geometry: BufferGeometry): BufferGeometry {
    const edges = this.edges.get(geometry) ?? new EdgesGeometry(geometry, 35);
    this.edges.set(geometry, edges);
    return edges;
  }
}
