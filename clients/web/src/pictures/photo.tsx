// A photo is drawn on a canvas. An <img> could not send the token, and the pages' security policy
// allows it no address of the page's own making.
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Dialog } from "../shared/widgets";
import { t } from "../text/text";
import { type Loaded, Shelf, type Source, unreadable, useFile } from "./files";

/** No tablet shows more pixels than this along a side. */
export const LONGEST_SIDE = 2560;

export async function decodePhoto(file: Blob): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(file).catch(unreadable);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.round(scale * bitmap.width));
  canvas.height = Math.max(1, Math.round(scale * bitmap.height));
  const context = canvas.getContext("2d");
  if (context) context.imageSmoothingQuality = "high";
  context?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  return canvas;
}

const shelf = new Shelf(4, (content) => decodePhoto(new Blob([content.slice()])));

export function usePhoto(source: Source): Loaded<HTMLCanvasElement> | undefined {
  return useFile(shelf, source);
}

function Print({ photo, label }: { photo: HTMLCanvasElement; label: string }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    context?.clearRect(0, 0, photo.width, photo.height);
    context?.drawImage(photo, 0, 0);
  }, [photo]);
  return (
    <canvas ref={canvas} width={photo.width} height={photo.height} role="img" aria-label={label} />
  );
}

/** A tap enlarges it. */
export function Photo({ photo, name }: { photo: HTMLCanvasElement; name: string }): JSX.Element {
  const [isLarge, setLarge] = useState(false);
  const print = <Print photo={photo} label={t.pictureOf(name)} />;
  return (
    <>
      <button class="photo" onClick={() => setLarge(true)}>
        {print}
      </button>
      {isLarge && (
        <Dialog title={name} onClose={() => setLarge(false)}>
          <Print photo={photo} label={t.pictureOf(name)} />
        </Dialog>
      )}
    </>
  );
}
