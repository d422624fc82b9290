export {
  elementwise,
  maskOf,
  maskedValues,
  where,
  type ElementwiseOperation,
  type MaskLimits,
} from "./views/elementwise.ts";
export {
  fromNdarray,
  gridFromNdarray,
  toNdarray,
  type StridedView,
  type View,
} from "./views/views.ts";
