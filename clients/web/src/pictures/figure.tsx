import type { JSX } from "preact";
import { dotted, t } from "../text/text";
import type { Moment } from "../viewer/cast";
import type { Loaded } from "./files";
import { Photo } from "./photo";
import { type Shapes, UnitView } from "./shapes";

/** What there is to see of a step. Either is undefined where the product has none. */
export interface Pictures {
  shapes?: Loaded<Shapes>;
  photo?: Loaded<HTMLCanvasElement>;
}

/** The unit with the part's photo in a corner, or whichever of the two there is. */
export function Figure(
  props: Pictures & {
    /** Of the part. */
    name: string;
    /** Undefined until it is known what has been fitted. */
    moment?: Moment;
  },
): JSX.Element | null {
  const { shapes, photo, moment, name } = props;
  const hasShapes = shapes && !shapes.error;
  if (!hasShapes && (!photo || photo.error)) return null;
  const view = shapes?.value && moment && (
    <UnitView
      shapes={shapes.value}
      moment={moment}
      label={
        moment.next ? t.goesIn(name, moment.next.direction, moment.fitted.length) : t.finishedUnit
      }
    />
  );
  return (
    <div class={hasShapes ? "figure with-shapes" : "figure"}>
      {view}
      {!(hasShapes ? view : photo?.value) && <p class="empty">{t.loading}</p>}
      {photo?.value && <Photo photo={photo.value} name={name} />}
    </div>
  );
}

/** Says what cannot be shown. The words of the step stand without it, so it is no alarm. */
export function MissingPictures({ shapes, photo }: Pictures): JSX.Element | null {
  const text = dotted(
    shapes?.error && t.noView(shapes.error),
    photo?.error && t.noPhoto(photo.error),
  );
  return text ? <p class="small">{text}</p> : null;
}
