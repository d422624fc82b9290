export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no #${id}`);
  return found;
}

/** Makes an element. Strings become text and never markup, since they may come from a file. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  Object.assign(made, properties).append(...children);
  return made;
}

export const button = (label: string, onclick: () => void) => element("button", { onclick }, label);

/** Replaces the children, and gives the focus to the one that takes the focused one's place. */
export function refill(parent: HTMLElement, children: readonly HTMLElement[]): void {
  const focused = [...parent.children].findIndex((child) => child === document.activeElement);
  parent.replaceChildren(...children);
  if (focused >= 0) children.at(focused)?.focus({ preventScroll: true });
}
