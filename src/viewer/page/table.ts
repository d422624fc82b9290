import type { Cell, Table } from "../messages.ts";
import { cellText } from "../text.ts";
import { button, byId, element, refill } from "./dom.ts";

const collator = new Intl.Collator("en", { numeric: true });
const isMissing = (cell: Cell) => cell === undefined || Number.isNaN(cell);

/** Missing values come last, whichever way the rest runs. */
function compare(a: Cell, b: Cell, direction: number): number {
  if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
  const isNumeric = typeof a === "number" && typeof b === "number";
  return direction * (isNumeric ? a - b : collator.compare(String(a), String(b)));
}

let sorting = { label: "", direction: 1 };

export function showTable(table: Table | undefined, choose: (key: string) => void): void {
  const parent = byId("table");
  if (table === undefined) {
    parent.replaceChildren();
    return;
  }
  if (parent.childElementCount === 0)
    parent.append(element("table", {}, element("thead", {}, element("tr")), element("tbody")));
  const { columns, rows, keys, chosen } = table;
  const classOf = (column: number) => (columns[column][1] === undefined ? "" : "numeric");
  const sorted = columns.findIndex(([label]) => label === sorting.label);
  const order = [...rows.keys()];
  if (sorted >= 0)
    order.sort((a, b) => compare(rows[a][sorted], rows[b][sorted], sorting.direction));

  const heads = columns.map(([label], column) => {
    const sort = button(label, () => {
      sorting = { label, direction: column === sorted ? -sorting.direction : 1 };
      showTable(table, choose);
      parent.querySelectorAll("button")[column].focus();
    });
    const direction = sorting.direction > 0 ? "ascending" : "descending";
    const ariaSort = column === sorted ? direction : null;
    return element("th", { scope: "col", className: classOf(column), ariaSort }, sort);
  });
  const lines = order.map((row) => {
    const cells = columns.map(([, decimals], column) =>
      element("td", { className: classOf(column) }, cellText(rows[row][column], decimals)),
    );
    const line = element("tr", {}, ...cells);
    if (keys) {
      line.tabIndex = 0;
      line.ariaCurrent = String(keys[row] === chosen);
      line.onclick = () => {
        choose(keys[row]);
      };
      line.onkeydown = (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        line.click();
      };
    }
    return line;
  });
  parent.querySelector("tr")?.replaceChildren(...heads);
  refill(parent.getElementsByTagName("tbody")[0], lines);
}
