// Buttons that follow points of a 3-D figure. Unlike Plotly's own picking, they work through
// translucent faces, by touch and by keyboard.

import type { Target } from "../messages.ts";
import { byId, element, refill } from "./dom.ts";

/** Plotly publishes no projection. Its version is pinned, and a browser test holds it to this. */
interface Scene {
  readonly container: HTMLElement;
  readonly dataScale: readonly number[];
  readonly glplot?: {
    readonly cameraParams: Record<"model" | "view" | "projection", ArrayLike<number>>;
  } | null;
}

interface Plot extends HTMLElement {
  readonly _fullLayout?: { readonly scene?: { readonly _scene?: Scene } };
}

/** The matrix is 4×4, by columns. */
const transform = (point: readonly number[], matrix: ArrayLike<number>) =>
  point.map((_, row) => point.reduce((sum, x, column) => sum + matrix[4 * column + row] * x, 0));

let frame = 0;

function follow(targets: readonly Target[], buttons: readonly HTMLElement[]): void {
  const scene = (byId("plot") as Plot)._fullLayout?.scene?._scene;
  if (scene?.glplot) {
    const { model, view, projection } = scene.glplot.cameraParams;
    const [box, stage] = [scene.container, byId("targets")].map((part) =>
      part.getBoundingClientRect(),
    );
    targets.forEach(({ cartesian }, n) => {
      const scaled = [...cartesian.map((x, axis) => x * scene.dataScale[axis]), 1];
      const [x, y, , w] = [model, view, projection].reduce<number[]>(transform, scaled);
      buttons[n].style.left = `${box.left - stage.left + (box.width * (1 + x / w)) / 2}px`;
      buttons[n].style.top = `${box.top - stage.top + (box.height * (1 - y / w)) / 2}px`;
    });
  }
  frame = requestAnimationFrame(() => {
    follow(targets, buttons);
  });
}

export function showTargets(targets: readonly Target[], choose: (key: string) => void): void {
  cancelAnimationFrame(frame);
  const parent = byId("targets");
  const signature = JSON.stringify(targets);
  // A button that is replaced between a press and its release would lose the click.
  if (parent.dataset.signature !== signature) {
    parent.dataset.signature = signature;
    const buttons = targets.map(({ key, label, prominent }) =>
      element("button", {
        value: key,
        ariaLabel: label,
        className: prominent ? "prominent" : "",
        tabIndex: prominent ? 0 : -1,
        onclick: () => {
          choose(key);
        },
      }),
    );
    refill(parent, buttons);
  }
  if (targets.length > 0) follow(targets, [...parent.querySelectorAll("button")]);
}
