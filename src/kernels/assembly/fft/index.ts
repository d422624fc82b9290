export { BATCH, transformColumns } from "./columns";
export { forwardRows, inverseRows } from "./rows";
