import { Box3, type BufferGeometry, LoadingManager, type Matrix4, type Mesh, Vector3 } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/** Triangles, and where they are. Several pieces may share their triangles. */
export interface Piece {
  geometry: BufferGeometry;
  matrix: Matrix4;
  box: Box3;
  /** Its place in the file. */
  number: number;
}

/** A product's shapes. */
export interface Unit {
  /** By part id. */
  parts: ReadonlyMap<string, Piece[]>;
  /** By the product's labels, such as "+x". */
  directions: ReadonlyMap<string, Vector3>;
}

export function pieceOf(geometry: BufferGeometry, matrix: Matrix4, number = 0): Piece {
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  return {
    geometry,
    matrix,
    number,
    box: new Box3().copy(geometry.boundingBox ?? new Box3()).applyMatrix4(matrix),
  };
}

export function boxOf(pieces: Piece[]): Box3 {
  return pieces.reduce((box, piece) => box.union(piece.box), new Box3());
}

export function radiusOf(pieces: Piece[]): number {
  return boxOf(pieces).getSize(new Vector3()).length() / 2;
}

export function trianglesIn(geometry: BufferGeometry): number {
  return (geometry.index ?? geometry.getAttribute("position")).count / 3;
}

function directionsOf(extras: unknown): Map<string, Vector3> {
  // Where the file does not say, the product's z is upwards, which is glTF's y.
  const axes = { "direction x": "1,0,0", "direction y": "0,0,-1", "direction z": "0,1,0" };
  const directions = new Map<string, Vector3>();
  for (const [key, text] of Object.entries<unknown>({ ...axes, ...(extras as object) })) {
    const name = /^direction (.+)/.exec(key)?.[1];
    const vector = new Vector3().fromArray(String(text).split(",").map(Number));
    if (!name || !(vector.length() > 0)) continue;
    directions.set(`+${name}`, vector.normalize()).set(`-${name}`, vector.clone().negate());
  }
  return directions;
}

export async function readUnit(file: Uint8Array): Promise<Unit> {
  const sealed = new LoadingManager().setURLModifier(() => {
    throw new Error("the shapes refer to another file");
  });
  const loader = new GLTFLoader(sealed).register(() => ({
    // Colours mean states here, so the file's own textures are of no use.
    name: "plain",
    loadTexture: () => Promise.resolve(null as never),
  }));
  const { scene, asset } = await loader.parseAsync(file.slice().buffer, "");
  scene.updateMatrixWorld(true);
  const parts = new Map<string, Piece[]>();
  let pieces = 0;
  scene.traverse((node) => {
    if (!("isMesh" in node)) return;
    const { geometry, matrixWorld } = node as Mesh;
    if (!geometry.hasAttribute("position")) return;
    if (!geometry.hasAttribute("normal")) geometry.computeVertexNormals();
    const piece = pieceOf(geometry, matrixWorld, pieces++);
    // The loader rewrites names, and keeps the file's own here. A part may be a group of nodes.
    for (let owner: typeof node.parent = node; owner; owner = owner.parent) {
      const id: unknown = owner.userData.name;
      if (typeof id !== "string") continue;
      if (!parts.has(id)) parts.set(id, []);
      parts.get(id)?.push(piece);
    }
  });
  return { parts, directions: directionsOf(asset.extras) };
}
