// The special points of the cubic, tetragonal, orthorhombic and hexagonal lattices.

import type { CellShape, Points } from "./zones.ts";

export function cubic(): Points {
  return { X: [0, 1 / 2, 0], M: [1 / 2, 1 / 2, 0], R: [1 / 2, 1 / 2, 1 / 2] };
}

export function faceCentredCubic(): Points {
  return {
    X: [1 / 2, 0, 1 / 2],
    L: [1 / 2, 1 / 2, 1 / 2],
    W: [1 / 2, 1 / 4, 3 / 4],
    K: [3 / 8, 3 / 8, 3 / 4],
    U: [5 / 8, 1 / 4, 5 / 8],
  };
}

export function bodyCentredCubic(): Points {
  return { H: [1 / 2, -1 / 2, 1 / 2], N: [0, 0, 1 / 2], P: [1 / 4, 1 / 4, 1 / 4] };
}

export function tetragonal(): Points {
  return {
    X: [0, 1 / 2, 0],
    M: [1 / 2, 1 / 2, 0],
    Z: [0, 0, 1 / 2],
    R: [0, 1 / 2, 1 / 2],
    A: [1 / 2, 1 / 2, 1 / 2],
  };
}

export function flatBodyCentredTetragonal({ a, c }: CellShape): Points {
  const eta = (1 + (c / a) ** 2) / 4;
  return {
    X: [0, 0, 1 / 2],
    M: [-1 / 2, 1 / 2, 1 / 2],
    N: [0, 1 / 2, 0],
    P: [1 / 4, 1 / 4, 1 / 4],
    Z: [eta, eta, -eta],
    Z1: [-eta, 1 - eta, eta],
  };
}

export function tallBodyCentredTetragonal({ a, c }: CellShape): Points {
  const eta = (1 + (a / c) ** 2) / 4;
  const zeta = (a / c) ** 2 / 2;
  return {
    X: [0, 0, 1 / 2],
    Z: [1 / 2, 1 / 2, -1 / 2],
    N: [0, 1 / 2, 0],
    P: [1 / 4, 1 / 4, 1 / 4],
    Σ: [-eta, eta, eta],
    Σ1: [eta, 1 - eta, -eta],
    Y: [-zeta, zeta, 1 / 2],
    Y1: [1 / 2, 1 / 2, -zeta],
  };
}

export function orthorhombic(): Points {
  return {
    X: [1 / 2, 0, 0],
    Y: [0, 1 / 2, 0],
    Z: [0, 0, 1 / 2],
    S: [1 / 2, 1 / 2, 0],
    T: [0, 1 / 2, 1 / 2],
    U: [1 / 2, 0, 1 / 2],
    R: [1 / 2, 1 / 2, 1 / 2],
  };
}

export function thinFaceCentredOrthorhombic({ a, b, c }: CellShape): Points {
  const zeta = (1 + (a / b) ** 2 - (a / c) ** 2) / 4;
  const eta = (1 + (a / b) ** 2 + (a / c) ** 2) / 4;
  return {
    Y: [1 / 2, 0, 1 / 2],
    Z: [1 / 2, 1 / 2, 0],
    L: [1 / 2, 1 / 2, 1 / 2],
    T: [1, 1 / 2, 1 / 2],
    A: [1 / 2, 1 / 2 + zeta, zeta],
    A1: [1 / 2, 1 / 2 - zeta, 1 - zeta],
    X: [0, eta, eta],
    X1: [1, 1 - eta, 1 - eta],
  };
}

export function thickFaceCentredOrthorhombic({ a, b, c }: CellShape): Points {
  const eta = (1 + (a / b) ** 2 - (a / c) ** 2) / 4;
  const delta = (1 + (b / a) ** 2 - (b / c) ** 2) / 4;
  const phi = (1 + (c / b) ** 2 - (c / a) ** 2) / 4;
  return {
    X: [0, 1 / 2, 1 / 2],
    Y: [1 / 2, 0, 1 / 2],
    Z: [1 / 2, 1 / 2, 0],
    L: [1 / 2, 1 / 2, 1 / 2],
    C: [1 / 2, 1 / 2 - eta, 1 - eta],
    C1: [1 / 2, 1 / 2 + eta, eta],
    D: [1 / 2 - delta, 1 / 2, 1 - delta],
    D1: [1 / 2 + delta, 1 / 2, delta],
    H: [1 - phi, 1 / 2 - phi, 1 / 2],
    H1: [phi, 1 / 2 + phi, 1 / 2],
  };
}

export function bodyCentredOrthorhombic({ a, b, c }: CellShape): Points {
  const zeta = (1 + (a / c) ** 2) / 4;
  const eta = (1 + (b / c) ** 2) / 4;
  const delta = eta - zeta;
  const mu = eta + zeta - 1 / 2;
  return {
    S: [1 / 2, 0, 0],
    R: [0, 1 / 2, 0],
    T: [0, 0, 1 / 2],
    W: [1 / 4, 1 / 4, 1 / 4],
    Z: [1 / 2, 1 / 2, -1 / 2],
    X: [-zeta, zeta, zeta],
    X1: [zeta, 1 - zeta, -zeta],
    Y: [eta, -eta, eta],
    Y1: [1 - eta, eta, -eta],
    L: [-mu, mu, 1 / 2 - delta],
    L1: [mu, -mu, 1 / 2 + delta],
    L2: [1 / 2 - delta, 1 / 2 + delta, -mu],
  };
}

export function baseCentredOrthorhombic({ a, b }: CellShape): Points {
  const zeta = (1 + (a / b) ** 2) / 4;
  return {
    S: [0, 1 / 2, 0],
    Y: [-1 / 2, 1 / 2, 0],
    X: [zeta, zeta, 0],
    X1: [-zeta, 1 - zeta, 0],
    Z: [0, 0, 1 / 2],
    R: [0, 1 / 2, 1 / 2],
    T: [-1 / 2, 1 / 2, 1 / 2],
    A: [zeta, zeta, 1 / 2],
    A1: [-zeta, 1 - zeta, 1 / 2],
  };
}

export function hexagonal(): Points {
  return {
    M: [1 / 2, 0, 0],
    K: [1 / 3, 1 / 3, 0],
    A: [0, 0, 1 / 2],
    L: [1 / 2, 0, 1 / 2],
    H: [1 / 3, 1 / 3, 1 / 2],
  };
}
